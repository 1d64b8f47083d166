"""The linkage that a recipe has found, for a file that has `[synthesis]` and no `[linkage]` of its own."""

import copy
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from tmmcalc.formula.parser import NAME
from tmmcalc.mechanics.recipes import RECIPES

Raw = dict[str, Any]
SPEED = "n1"  # the parameter that gives the crank's speed, unless the recipe has one
ASSUMED_RPM = 60


def _slider(start: str, joint: str, links: list[int], rod: str, through: object, angle: float) -> Raw:
    guide = {"through": through, "angle": angle}
    return {
        "kind": "RRP",
        "links": links,
        "from": start,
        "joint": joint,
        "length": rod,
        "guide": guide,
        "side": "ahead",
    }


def _slider_crank(sizes: dict[str, str]) -> Raw:
    through = [0, sizes["offset"]] if "offset" in sizes else "O"
    return {"pivots": {"O": [0, 0]}, "groups": [_slider("A", "B", [2, 3], sizes["rod"], through, 0)]}


def _crank_rocker(sizes: dict[str, str]) -> Raw:
    lengths = [sizes["coupler"], sizes["rocker"]]
    group = {"kind": "RRR", "links": [2, 3], "from": ["A", "C"], "joint": "B", "lengths": lengths, "side": "left"}
    return {"pivots": {"O": [0, 0], "C": [sizes["centre_distance"], 0]}, "groups": [group]}


def _slotted_link(sizes: dict[str, str]) -> Raw:
    through = [f"-{sizes['guide']}", 0] if "guide" in sizes else "D"
    block = {"kind": "RPR", "links": [2, 3], "from": ["A", "D"]}
    return {
        "pivots": {"O": [sizes["centre_distance"], 0], "D": [0, 0]},
        "groups": [block, _slider("B", "C", [4, 5], sizes["rod"], through, -90)],
        "points": {"B": {"link": 3, "along": f"-{sizes['arm']}"}},
    }


@dataclass(frozen=True)
class _Layout:
    linkage: Callable[[dict[str, str]], Raw]
    names: dict[str, str]  # of the parameter for each size, unless the file has named it


_ROCKER_NAMES = {"crank": "l_OA", "coupler": "l_AB", "rocker": "l_CB", "centre_distance": "l_OC"}
_SLOTTED_NAMES = {"crank": "l_OA", "centre_distance": "l_OD", "arm": "l_DB", "rod": "l_BC"}
_LAYOUTS = {
    "slider_crank": _Layout(_slider_crank, {"crank": "l_OA", "rod": "l_AB"}),
    "offset_slider_crank": _Layout(_slider_crank, {"crank": "l_OA", "rod": "l_AB", "offset": "e"}),
    "crank_rocker_by_extremes": _Layout(_crank_rocker, _ROCKER_NAMES),
    "crank_rocker_by_time_ratio": _Layout(_crank_rocker, _ROCKER_NAMES),
    "swinging_slotted_link": _Layout(_slotted_link, _SLOTTED_NAMES | {"guide": "b"}),
    "rotating_slotted_link": _Layout(_slotted_link, _SLOTTED_NAMES),
}


def with_found_linkage(raw: Raw) -> tuple[Raw, bool]:
    """A copy of a valid file that has one recipe, and whether the crank's speed had to be assumed."""
    raw = copy.deepcopy(raw)
    (recipe,), params = raw["synthesis"], raw.setdefault("params", {})
    layout, roles = _LAYOUTS[recipe["recipe"]], RECIPES[recipe["recipe"]].results
    named = recipe.get("results", {})
    sizes = {}
    for role, name in layout.names.items():
        while name in params or name in named.values():
            name += "'"
        if role in named:
            sizes[role] = named[role]
        elif role in recipe:
            sizes[role] = _as_parameter(recipe, role, name, params)
        elif role in roles and not named and _is_used(role, params):
            sizes[role] = role
        else:
            sizes[role] = name
    recipe["results"] = named | {role: name for role, name in sizes.items() if role not in recipe}
    speed = _as_parameter(recipe, "rpm", "n" if SPEED in params else SPEED, params) if "rpm" in recipe else None
    speed = speed or (SPEED if SPEED in params else None)
    crank = {"pivot": "O", "pin": "A", "length": sizes["crank"], "rpm": speed or ASSUMED_RPM, "direction": "auto"}
    raw["linkage"] = layout.linkage(sizes) | {"crank": crank}
    return raw, speed is None


def _as_parameter(recipe: Raw, key: str, name: str, params: Raw) -> str:
    """A demand that the linkage uses too is made a parameter, so that the assignment lists it once."""
    if isinstance(recipe[key], str) and NAME.fullmatch(recipe[key]):
        return str(recipe[key])
    params[name], recipe[key] = recipe[key], name
    return name


def _is_used(name: str, params: Raw) -> bool:
    return any(name in NAME.findall(text) for text in params.values() if isinstance(text, str))
