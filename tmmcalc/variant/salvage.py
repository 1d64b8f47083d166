"""What can still be learnt from a `[linkage]` that fails validation, so that its faults are reported together."""

import copy
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from pydantic import ValidationError

from tmmcalc.errors import Fault
from tmmcalc.variant.linkage_schema import HIGHER_CLASS, Linkage, spelt_kind
from tmmcalc.variant.measures import key_of, leaves, measure_of
from tmmcalc.variant.parameters import Parameters

_HIGHER_KIND = re.compile(r"[RP]{4,}|.*\b(3|III|IV|ІІІ)\b.*|tetrad", re.IGNORECASE)
_STAND_INS = {"rpm": 1}
_KEPT = (
    "rod",
    "phase",
    "range",
    "studied_angle",
    "travel",
    "studied_travel",
    "bore",
)  # these are judged against other numbers


def class_faults(linkage: Any) -> Iterator[Fault]:
    groups = linkage.get("groups") if isinstance(linkage, dict) else None
    for number, group in enumerate(groups if isinstance(groups, list) else (), 1):
        if isinstance(group, dict) and not spelt_kind(str(group.get("kind"))):
            has_more_links = isinstance(links := group.get("links"), list) and len(links) >= 4
            if has_more_links or _HIGHER_KIND.fullmatch(str(group.get("kind"))[:40]):
                yield Fault(f"linkage.groups[{number}]", HIGHER_CLASS)


def salvaged(raw: Any, parameters: Parameters) -> Linkage | None:
    """With 1 for every size and without unknown keys: enough to follow its names and link numbers."""
    if not isinstance(raw, dict):
        return None
    raw = copy.deepcopy(raw)
    for field, holder, key in leaves(raw, "linkage"):
        if measure_of(field) and key_of(field) not in _KEPT and holder[key] != 0:
            holder[key] = 1
    if isinstance(raw.get("crank"), dict):
        raw["crank"] |= _STAND_INS
        if raw["crank"].get("direction") not in ("ccw", "cw"):
            raw["crank"]["direction"] = "auto"
    # Faulty loads and masses are given up before the chain is.
    for dropped in ((), ("loads",), ("loads", "masses", "output")):
        with suppress(ValidationError):
            kept = {key: entry for key, entry in raw.items() if key not in dropped}
            return Linkage.model_validate(kept, context=parameters, extra="ignore")
    return None
