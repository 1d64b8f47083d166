"""Brings keys, keywords and points' names to their one spelling, whatever case or keyboard they were typed in."""

import re
from collections import Counter
from collections.abc import Iterator
from typing import Any, get_args

from tmmcalc.common.lookalikes import in_latin
from tmmcalc.variant.gear_schema import ShiftRule
from tmmcalc.variant.linkage_schema import spelt_kind
from tmmcalc.variant.schema import ProfileName

KEYWORD_KEYS = {"kind", "side", "direction", "working", "end", "recipe", "follower", "law", "return_law", "input"}
KEYWORD_KEYS |= {
    "forces",
    "kinds",
    "shaft",
    "head",
    "against",
    "lang",
    "origin",
    "scheme_origin",
    "sense",
    "fixed",
    "hand",
    "worm",
    "wheel",
    "measure",
}
POINT_KEYS = {"from", "joint", "joints", "pivot", "pin", "centre", "point"}
_USERS_KEYS = {"params", "legend", "pivots", "points"}  # tables whose keys are the user's own names
# Where a keyword is one choice beside numbers, a point or a folder.
_CHOICES = {
    "shifts": set(get_args(ShiftRule)),
    "offset": {"best"},
    "torque": {"motor"},
    "profile": set(get_args(ProfileName)),
}
_PAIRS = str.maketrans({"B": "R", "O": "R", "П": "P"})  # обертальна or вращательная, and поступальна


def respelt(raw: dict[str, Any]) -> dict[str, Any]:
    """A copy. Two spellings that the file tells apart are left as they are."""
    spelt: dict[str, Any] = _with_keywords(raw, "")
    tables = {key: table for key in ("linkage", "layout") if isinstance(table := spelt.get(key), dict)}
    named = {name for table in tables.values() for name in _point_names(table)}
    uses = Counter(map(_point, named))
    for key, table in tables.items():
        spelt[key] = _with_points(table, "", {name for name in named if uses[_point(name)] > 1})
    return spelt


def _word(text: str) -> str:
    word = in_latin(text.strip()).lower()
    return word if word.isascii() else text


def _with_plain_keys(table: dict[str, Any]) -> dict[str, Any]:
    """[Linkage] and [linkage.crank] are one table. A key in two spellings keeps them, and so is reported."""
    plain = {key: entry for key, entry in table.items() if key == _word(key)}
    for own, entry in ((key, entry) for key, entry in table.items() if key != _word(key)):
        twin = plain.get(key := _word(own))
        if isinstance(twin, dict) and isinstance(entry, dict) and not twin.keys() & entry.keys():
            plain[key] = twin | entry
        else:
            plain[own if key in plain else key] = entry
    return plain


def _with_keywords(entry: Any, key: str, parent: str = "") -> Any:
    if isinstance(entry, list):
        return [_with_keywords(item, key, parent) for item in entry]
    if isinstance(entry, dict):
        if key in ("params", "legend"):
            return dict(entry)
        table = entry if key in _USERS_KEYS else _with_plain_keys(entry)
        return {own: _with_keywords(item, own, key) for own, item in table.items()}
    if not isinstance(entry, str) or parent == "results":
        return entry
    if (parent, key) == ("pairs", "kind"):
        letter = in_latin(entry.strip().upper()).translate(_PAIRS)
        return {"R": "revolute", "P": "prismatic"}.get(letter, _word(entry))
    if (parent, key) == ("groups", "kind"):
        if named := spelt_kind(entry):
            return named
        kind = in_latin(entry.strip().upper()).translate(_PAIRS)
        return kind if re.fullmatch("[RP]+", kind) else entry
    is_keyword = key in KEYWORD_KEYS or parent == "closing" or _word(entry) in _CHOICES.get(key, ())
    return _word(entry) if is_keyword and (parent, key) not in (("closing", "teeth"), ("closing", "scheme")) else entry


def _point(name: str) -> str:
    name = re.sub("[′’ʼ`]", "'", name.strip()).replace("″", "''")
    return latin if (latin := in_latin(name)).isascii() else name


def _point_names(linkage: dict[str, Any]) -> Iterator[str]:
    for key in ("pivots", "points"):
        yield from table if isinstance(table := linkage.get(key), dict) else ()
    groups = linkage.get("groups")
    for table in (linkage.get("crank"), *(groups if isinstance(groups, list) else ())):
        if isinstance(table, dict) and isinstance(name := table.get("pin", table.get("joint")), str):
            yield name
        elif isinstance(table, dict) and isinstance(names := table.get("joints"), list):
            yield from (name for name in names if isinstance(name, str))


def _with_points(entry: Any, key: str, kept: set[str]) -> Any:
    def point(name: str) -> str:
        return name if name in kept else _point(name)

    if isinstance(entry, list):
        return entry if key == "through" else [_with_points(item, key, kept) for item in entry]
    if isinstance(entry, dict):
        if key == "near":
            return entry
        if key == "links":  # of a layout
            return {link: _with_points(names, "point", kept) for link, names in entry.items()}
        if key in ("pivots", "points"):
            return {point(name): item for name, item in entry.items()}
        return {own: _with_points(item, own, kept) for own, item in entry.items()}
    return point(entry) if isinstance(entry, str) and (key in POINT_KEYS or key == "through") else entry
