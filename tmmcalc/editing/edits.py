"""Changes to a variant file's text that keep its comments and layout."""

import json
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

import tomlkit

from tmmcalc.editing.labels import SIDES
from tmmcalc.editing.new_group import new_group
from tmmcalc.errors import InputError
from tmmcalc.linkage.mechanism import Mechanism
from tmmcalc.tabular import number_in
from tmmcalc.variant import Variant
from tmmcalc.variant.lenient_toml import Source
from tmmcalc.variant.measures import Uses
from tmmcalc.variant.schema import FieldPath, field_name
from tmmcalc.variant.spelling import respelt


class Editor:
    """A file that is not in plain TOML and plain spelling is first rewritten so, and loses its comments."""

    def __init__(self, source: Source) -> None:
        plain = respelt(source.data)
        try:
            self._document: Any = tomlkit.parse(source.strict if plain == source.data else tomlkit.dumps(plain))
        except tomlkit.exceptions.TOMLKitError:  # it is stricter than tomllib in rare layouts
            self._document = tomlkit.parse(tomlkit.dumps(plain))

    @property
    def text(self) -> str:
        return tomlkit.dumps(self._document)

    @contextmanager
    def _changing(self, field: str) -> Iterator[Any]:
        try:
            yield self._document
        except (LookupError, TypeError, AttributeError, ValueError, tomlkit.exceptions.TOMLKitError):
            raise InputError(f"{field}: the form cannot change this; edit the text instead") from None
        if not field.startswith("document."):  # the numbers are no longer the sample's
            with suppress(LookupError, TypeError):
                del self._document["document"]["origin"]

    def put(self, path: FieldPath, typed: str, unit: str = "") -> None:
        """A bare number gets the `unit`."""
        with self._changing(field_name(path)) as place:
            if path[0] == "document":
                place.setdefault("document", tomlkit.table())
            for step in path[:-1]:
                place = place[step]
            place[path[-1]] = typed if path[0] == "document" else _value(typed.strip(), unit)
            if path in (("document", "title"), ("document", "description")):
                for words in self._document.get("translations", {}).values():
                    words.pop(path[1], None)

    def flip(self, index: int) -> None:
        with self._changing(f"linkage.groups[{index + 1}]") as document:
            group = document["linkage"]["groups"][index]
            (pair,) = (pair for pair in SIDES if group["side"] in pair)
            group["side"] = pair[1 - pair.index(group["side"])]

    def drop_synthesis(self, variant: Variant) -> None:
        """Its results become plain parameters, and its demands go."""
        with self._changing("synthesis") as document:
            demands = Uses({"synthesis": document.unwrap()["synthesis"]}).names
            del document["synthesis"]
            params, used = document.setdefault("params", tomlkit.table()), Uses(document.unwrap()).names
            for name in sorted(variant.synthesised & used):
                found = variant.params[name]
                params[name] = f"{1000 * found.value:.6g} мм" if found.unit == "m" else float(f"{found.value:.6g}")
            legends = [words.get("legend", {}) for words in (document, *document.get("translations", {}).values())]
            for name in (demands | variant.synthesised) - used:
                for table in (params, *legends):
                    table.pop(name, None)

    def add_group(self, kind: str, mechanism: Mechanism) -> None:
        """With sizes that let it turn, and with masses of zero to fill in."""
        with self._changing("linkage.groups") as document:
            linkage, (group, tables) = document["linkage"], new_group(kind, mechanism)
            is_inline = isinstance(linkage["groups"], tomlkit.items.Array)
            linkage["groups"].append(_inline(group) if is_inline else _block(group))
            for key, entries in tables.items():
                for name, entry in entries.items():
                    linkage.setdefault(key, tomlkit.table())[name] = _inline(entry)

    def remove_group(self, index: int) -> None:
        """With its links' points, masses and loads, and the pivots that only it used."""
        with self._changing(f"linkage.groups[{index + 1}]") as document:
            linkage = document["linkage"]
            group = linkage["groups"][index].unwrap()
            links = group["links"]
            del linkage["groups"][index]
            for name, point in list(linkage.get("points", {}).items()):
                if point["link"] in links:
                    del linkage["points"][name]
            for link in links:
                linkage.get("masses", {}).pop(str(link), None)
            for number, load in reversed(list(enumerate(linkage.get("loads", [])))):
                if load["link"] in links:
                    del linkage["loads"][number]
            output = linkage.get("output", {})
            if output.get("link") in links or output.get("count_from", {}).get("link") in links:
                del linkage["output"]
            rest = json.dumps({key: entry for key, entry in linkage.unwrap().items() if key != "pivots"})
            for name in list(linkage["pivots"]):
                if json.dumps(name) in json.dumps(group) and json.dumps(name) not in rest:
                    del linkage["pivots"][name]


def _value(typed: str, unit: str) -> Any:
    if (number := number_in(typed)) is not None and abs(number) < 1e15:
        return f"{typed} {unit}" if unit else int(number) if number == int(number) else float(number)
    if typed.startswith("["):
        with suppress(ValueError, RecursionError):
            return json.loads(typed)
    return typed


def _inline(entry: Any) -> Any:
    if not isinstance(entry, dict):
        return entry
    table = tomlkit.inline_table()
    table.update({key: _inline(item) for key, item in entry.items()})
    return table


def _block(entry: dict[str, Any]) -> Any:
    table = tomlkit.table()
    table.update({key: _inline(item) for key, item in entry.items()})
    return table.add(tomlkit.nl())
