"""Completes a file that gives its linkage as a `[layout]`."""

import copy
from typing import Any

from tmmcalc.common.messages import Message, with_cure
from tmmcalc.errors import Fault
from tmmcalc.mechanics.chains.assur import AssurGroup, split
from tmmcalc.mechanics.chains.chain import Chain
from tmmcalc.mechanics.chains.formula import numeral
from tmmcalc.variant.layout_groups import BadlyDrawn, LinkageTables, Unsolved
from tmmcalc.variant.layout_schema import Layout
from tmmcalc.variant.schema import OF_LINKAGE

Raw = dict[str, Any]
_FOUND_KEYS = ("pivot", "pin", "length")  # of the crank


def with_layout(raw: Raw, layout: Layout) -> tuple[Raw, Fault | None]:
    """A copy of the file with its `[linkage]` filled in. It raises `BadlyDrawn`.

    A mechanism that cannot be solved gets a `[chain]` instead, and the warning that says so.
    """
    raw, chain = copy.deepcopy(raw), layout.chain
    linkage = raw.setdefault("linkage", {})
    crank = linkage.setdefault("crank", {}) if isinstance(linkage, dict) else None
    if not isinstance(crank, dict) or not isinstance(linkage.setdefault("points", {}), dict):
        return raw, None  # validation tells what these should be
    _require_no_twins(linkage, layout)
    found = split(chain, [1]) if chain.mobility == 1 else None
    if found is None:
        raise BadlyDrawn("layout.links", _not_a_mechanism(chain))
    try:
        tables = LinkageTables(layout, found)
    except Unsolved as unsolved:
        return _with_chain(raw, chain), Fault("layout", _refusal(chain, unsolved.group))
    linkage["pivots"] = {name: copy.copy(raw["layout"]["points"][name]) for name in layout.links[0]}
    linkage |= {"crank": crank | tables.crank, "groups": tables.groups, "points": tables.points | linkage["points"]}
    if isinstance(linkage.get("cylinder"), dict):
        linkage["cylinder"].setdefault("start_angle", tables.crank_angle)
    return raw, None


def _require_no_twins(linkage: Raw, layout: Layout) -> None:
    given: list[str] = [key for key in ("pivots", "groups") if key in linkage]
    given += [f"crank.{key}" for key in _FOUND_KEYS if key in linkage["crank"]]
    given += [f"points.{name}" for name in linkage["points"] if name in layout.points]
    if given:
        raise BadlyDrawn(f"linkage.{given[0]}", Message("this is found from [layout]; remove one of the two"))


def _not_a_mechanism(chain: Chain) -> str:
    sizes = {"links": len(chain.links), "pairs": chain.lower_pairs, "mobility": chain.mobility}
    count = Message("{links} moving links and {pairs} pairs give a mobility of {mobility}", **sizes)
    if chain.mobility > 1:
        return with_cure(count, Message("add the missing hinge or slider, so that it comes to 1"))
    if chain.mobility < 1:
        return with_cure(count, Message("remove any link or pair that only repeats another, so that it comes to 1"))
    return with_cure(count, Message("but a part of the linkage is rigid; count that as one link, or check the pairs"))


def _refusal(chain: Chain, group: AssurGroup) -> str:
    sizes = {"links": ", ".join(map(str, sorted(group.links))), "number": numeral(group.assur_class)}
    fault = Message(
        "links {links} make a group of class {number} that is not solved, so the note has the structure alone, "
        "with no kinematics, forces or flywheel",
        **sizes,
    )
    if group.code:
        return with_cure(fault, Message("let one of them slide along the axis of a moving link"))
    classes = {link: found.mechanism_class for link in chain.on_frame if (found := split(chain, [link]))}
    best = min(classes, key=lambda link: classes[link])
    if classes[best] < min(classes[1], 4):
        cure = Message(
            "with link {link} as the input the class is {number}, so number that link 1 if it can drive",
            link=best,
            number=numeral(classes[best]),
        )
        return with_cure(fault, cure)
    return with_cure(fault, Message("those solved are the dyads, and a base link on three hinged leads"))


def _with_chain(raw: Raw, chain: Chain) -> Raw:
    pairs = []
    for joint in chain.joints:
        assert joint.at is not None
        pair = {
            "links": list(joint.links),
            "kind": str(joint.kind),
            "name": joint.name,
            "at": [joint.at.real, joint.at.imag],
        }
        pairs.append(pair if joint.angle is None else pair | {"angle": joint.angle})
    kept = {key: entry for key, entry in raw.items() if key not in (*OF_LINKAGE, "synthesis")}
    return kept | {"synthesis": [], "chain": {"pairs": pairs, "inputs": 1}}
