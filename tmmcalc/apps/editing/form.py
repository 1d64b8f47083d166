"""A variant's data as the sections and fields of a form."""

import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from tmmcalc.apps.editing.field_units import FieldUnits
from tmmcalc.apps.editing.labels import choices, is_text, label, word
from tmmcalc.apps.editing.optional_keys import absent_keys, as_typed
from tmmcalc.apps.editing.starter import BLANKS, MAY_BE_EMPTY
from tmmcalc.common.languages import DEFAULT_LANGUAGE
from tmmcalc.variant.schema import FieldPath
from tmmcalc.variant.schema import field_name as field_name
from tmmcalc.variant.scheme import Raw

Path = FieldPath  # kept for compatibility
_DOCUMENT = {
    **dict.fromkeys(("title", *BLANKS, "task", "variant", "designation", "description"), ""),
    "lang": DEFAULT_LANGUAGE,
}
# The lists whose length is the user's choice, or that may be absent.
_WHOLE_LISTS = (
    "diagram",
    "by_angle",
    "by_position",
    "acceleration",
    "displacement",
    "range",
    "kinds",
    "cam_starts",
    "inputs",
    "rollers",
    "passive",
    "studied_angle",
    "studied_travel",
    "studied_position",
)
_USUAL = {"flywheel.forces": "mean_speed", "transient.loaded": True}  # choices that are shown even if absent
_PAIRS = ("pivots", "points", "through", "at")  # of x and y
_NOT_SHOWN = ("format", "legend", "translations", "results", "table", "sheet", "document", "params")


@dataclass(frozen=True)
class Field:
    name: str  # as faults name it
    path: FieldPath
    label: str
    symbol: str
    value: str
    unit: str = ""
    adds_unit: bool = False  # the file has the unit written out, so a bare number typed here gets it too
    choices: tuple[tuple[str, str], ...] = ()
    keeps_unit: bool = False  # the value has no unit of its own, so the page may keep the one that it showed before


@dataclass(frozen=True)
class Section:
    name: str
    title: str
    fields: tuple[Field, ...]
    group: int | None = None  # the index of an Assur group
    can_flip: bool = False


def form_of(raw: Raw, lang: str) -> list[Section]:
    return list(_Form(raw, lang).sections())


def _table(entry: object) -> Raw:
    return entry if isinstance(entry, dict) else {}


class _Form:
    def __init__(self, raw: Raw, lang: str) -> None:
        self._raw, self._lang, self._units = raw, lang, FieldUnits(raw, lang)
        self._own = _table(raw.get("document"))
        translated = _table(_table(_table(raw.get("translations")).get(lang)).get("legend"))
        self._legend = _table(raw.get("legend")) | translated

    def sections(self) -> Iterator[Section]:
        if params := _table(self._raw.get("params")):
            yield Section("params", label("params", self._lang), tuple(map(self._parameter, params.items())))
        document = {key: self._own.get(key, usual) for key, usual in (_DOCUMENT | {"profile": "full"}).items()}
        document |= {key: as_typed(self._own[key]) for key in absent_keys("document", {}) if key in self._own}
        yield from self._sections(document, ("document",))
        for key, entry in self._raw.items():
            if key not in _NOT_SHOWN:
                yield from self._sections(entry, (key,))

    def _sections(self, entry: Any, path: FieldPath) -> Iterator[Section]:
        if isinstance(entry, list):
            for index, item in enumerate(entry):
                yield from self._sections(_table(item), (*path, index))
            return
        below = {key: item for key, item in _table(entry).items() if _is_section((*path, key), item)}
        own = {key: item for key, item in _table(entry).items() if key not in below}
        is_group, name = path[1:2] == ("groups",), field_name(path)
        fields = tuple(self._fields({k: v for k, v in own.items() if not (is_group and k == "kind")}, path, ""))
        if (fields or name in (*MAY_BE_EMPTY, "friction")) and (fields := self._with_absent(fields, own, path)):
            number = path[-1] if isinstance(path[-1], int) else None
            title = f"{label(name, self._lang) or name} {'' if number is None else number + 1}".strip()
            yield Section(
                name,
                f"{title}: {own.get('kind')}" if is_group else title,
                fields,
                number if is_group else None,
                "side" in own,
            )
        for key, item in below.items():
            yield from self._sections(item, (*path, key))

    def _with_absent(self, fields: tuple[Field, ...], table: Raw, path: FieldPath) -> tuple[Field, ...]:
        """The optional keys come last, and keep their places whether or not the file has them."""
        found = {field.path: field for field in fields}
        bare = {"follower": table.get("follower")}
        optional = []
        for key in absent_keys(field_name(path), bare, self._raw):
            own = (*path, *key.split("."))
            if any(other[:-1] == own for other in found):  # a name in each language has a field for each
                continue
            empty = self._field(own, label(field_name(own), self._lang), "", _USUAL.get(field_name(own), ""))
            optional.append(found.pop(own, empty))
        return (*found.values(), *optional)

    def _fields(self, table: Raw, path: FieldPath, symbol: str) -> Iterator[Field]:
        is_named = path[-1] in ("pivots", "points", "masses", "links")
        for key, entry in table.items():
            own, name = (*path, key), key if is_named else symbol
            words = "" if is_named else label(field_name(own), self._lang) or key
            if isinstance(entry, dict):
                yield from self._fields(entry, own, name) if key != "results" else ()
            elif _has_a_field_an_entry(own, entry):
                marks = "xy" if len(entry) == 2 and {key, path[-1]} & set(_PAIRS) else range(1, len(entry) + 1)
                for index, (mark, item) in enumerate(zip(marks, entry, strict=True)):
                    yield self._field((*own, index), f"{words} ({mark})" if words else str(mark), name, item)
            else:
                yield self._field(own, words, name, entry)

    def _parameter(self, parameter: tuple[str, Any]) -> Field:
        name, value = parameter
        return self._field(("params", name), str(self._legend.get(name, "")), name, value)

    def _field(self, path: FieldPath, words: str, symbol: str, value: Any) -> Field:
        name = field_name(path)
        text = json.dumps(value, ensure_ascii=False, default=str) if isinstance(value, list | bool) else str(value)
        if path[0] != "params" and text in (options := choices(name, value)):
            listed = tuple((option, word("choices", option, self._lang)) for option in options)
            return Field(name, path, words, symbol, text, choices=listed)
        if path[0] == "document" or is_text(name):
            return Field(name, path, words, symbol, text)
        shown = self._units.shown(name, text)
        return Field(name, path, words, symbol, shown.amount, shown.unit, shown.adds_unit, keeps_unit=shown.keeps_unit)


def _has_a_field_an_entry(path: FieldPath, entry: object) -> bool:
    """A list of plain values has; a diagram is one field, even while it is half typed."""
    if not isinstance(entry, list) or str(path[-1]).endswith(_WHOLE_LISTS) or path[-2] == "indicator":
        return False
    return bool(entry) and not any(isinstance(item, list | dict) for item in entry)


def _is_section(path: FieldPath, entry: object) -> bool:
    is_table = isinstance(entry, dict) or (isinstance(entry, list) and any(isinstance(item, dict) for item in entry))
    return (
        is_table
        and len(path) == 2
        and (path[0] in ("linkage", "layout", "chain", "rotor") or path[1] in ("stages", "counterweights"))
    )
