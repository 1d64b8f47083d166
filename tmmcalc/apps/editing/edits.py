"""The changes that the form makes to a variant file. Each is made to the data, and then written into the text."""

import copy
import json
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from tmmcalc.apps.editing.field_units import value_for
from tmmcalc.apps.editing.labels import SIDES, is_text
from tmmcalc.apps.editing.new_group import new_group
from tmmcalc.apps.editing.optional_keys import INLINE_TABLES, is_optional
from tmmcalc.apps.editing.starter import in_language
from tmmcalc.apps.editing.toml_text import TomlText
from tmmcalc.common.languages import DEFAULT_LANGUAGE
from tmmcalc.common.messages import Message
from tmmcalc.errors import InputError
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.variant import Variant
from tmmcalc.variant.lenient_toml import Source
from tmmcalc.variant.recipe_linkage import with_found_linkage
from tmmcalc.variant.schema import FieldPath, field_name
from tmmcalc.variant.scheme import Raw
from tmmcalc.variant.spelling import respelt
from tmmcalc.variant.synthesis import offered_roles, recipe_tables
from tmmcalc.variant.usage import names_in, needed_names, parameters_of, plain_name, unused_parameters, with_sources


class Editor:
    """A change takes away the parameters that it leaves unused, since the note would print them as given data.

    A file that is not in plain TOML and plain spelling is first rewritten so, and loses its comments.
    """

    def __init__(self, source: Source) -> None:
        try:
            self._file = TomlText(source.strict, respelt(source.data))
        except ValueError:
            raise InputError(Message("the form cannot change this; edit the text instead")) from None
        self.removed: list[str] = []  # the parameters that the last change took away

    @property
    def text(self) -> str:
        return self._file.text

    @property
    def data(self) -> Raw:
        return self._file.data

    @contextmanager
    def _changing(self, field: str) -> Iterator[Raw]:
        raw = copy.deepcopy(self.data)
        try:
            yield raw
            self.removed = unused_parameters(raw, kept=unused_parameters(self.data))
            _forget(raw, self.removed)
            if not field.startswith("document.") and isinstance(raw.get("document"), dict):
                raw["document"].pop("origin", None)  # the numbers are no longer the sample's
            self._file.update(raw)
        except (LookupError, TypeError, AttributeError, ValueError, RecursionError):
            raise InputError.at(field, Message("the form cannot change this; edit the text instead")) from None

    def put(self, path: FieldPath, typed: str, unit: str = "", earlier: Iterable[Raw] = ()) -> None:
        """A number gets the `unit`. A formula brings back the parameters that only `earlier` states have."""
        with self._changing(field_name(path)) as raw:
            if path[0] == "document":
                _put_words(raw, str(path[1]), typed)
                return
            if is_optional(field_name(path)) and not typed.strip():
                _take_out(raw, path)
                return
            place = raw
            for step in path[:-1]:
                if step in INLINE_TABLES:  # they hold only optional keys
                    place.setdefault(str(step), {})
                place = place[step]  # type: ignore[index]
            place[path[-1]] = value = typed if is_text(field_name(path)) else value_for(typed.strip(), unit)  # type: ignore[index]
            if names := names_in({str(path[-1]): value}):
                for state in earlier:
                    _bring_back(raw, state, with_sources(names, parameters_of(raw)))

    def remove_unused(self) -> None:
        """Takes away the parameters that no section needs, as an edit of the text may leave them."""
        unused = unused_parameters(self.data)
        with self._changing("params") as raw:
            _forget(raw, unused)
        self.removed = unused

    def flip(self, index: int) -> None:
        with self._changing(f"linkage.groups[{index + 1}]") as raw:
            group = raw["linkage"]["groups"][index]
            (pair,) = (pair for pair in SIDES if group["side"] in pair)
            group["side"] = pair[1 - pair.index(group["side"])]

    def drop_synthesis(self, variant: Variant) -> None:
        """Its results become plain parameters, and its demands go."""
        with self._changing("synthesis") as raw:
            if "linkage" not in raw:
                raw.update(
                    with_found_linkage(raw | {"synthesis": recipe_tables(raw["synthesis"])}, variant.synthesis[0][1])[0]
                )
            del raw["synthesis"]
            used = needed_names(raw, kept=unused_parameters(self.data))
            for name in sorted(variant.synthesised):
                found = variant.params[name]
                if plain_name(name) not in used:
                    _forget(raw, [name])
                elif found.unit == "m":
                    raw.setdefault("params", {})[name] = f"{1000 * found.value:.6g} мм"
                else:
                    raw.setdefault("params", {})[name] = float(f"{found.value:.6g}")

    def add_group(self, kind: str, mechanism: Mechanism) -> None:
        """With sizes that let it turn, and masses of zero. An unloaded output on the last link moves to it."""
        if "layout" in self.data:
            raise InputError.at(
                "linkage.groups", Message("the groups are found from [layout]; add points and links there")
            )
        with self._changing("linkage.groups") as raw:
            linkage = raw["linkage"]
            group, tables = new_group(kind, mechanism)
            last = _last_link(linkage)
            linkage.setdefault("groups", []).append(group)
            for key, entries in tables.items():
                if entries:
                    linkage.setdefault(key, {}).update(entries)
            is_loaded = any(load["link"] == last for load in linkage.get("loads", []))
            if linkage.get("output", {}).get("link") == last and not is_loaded:
                linkage["output"]["link"] = _last_link(linkage)

    def remove_group(self, index: int) -> None:
        """With its links' points, masses and loads, and what only it used. The last link left becomes the output."""
        with self._changing(f"linkage.groups[{index + 1}]") as raw:
            linkage = raw["linkage"]
            group = linkage["groups"].pop(index)
            _remove_links(linkage, group["links"])
            rest = json.dumps({key: entry for key, entry in linkage.items() if key != "pivots"})
            for name in list(linkage["pivots"]):
                if json.dumps(name) in json.dumps(group) and json.dumps(name) not in rest:
                    del linkage["pivots"][name]
            _remove_idle_recipes(raw, self.data)


def _take_out(holder: Any, path: FieldPath) -> None:
    """Removes a key, and an inline table that this leaves empty."""
    first, *rest = path
    if not rest:
        holder.pop(first, None)
    elif isinstance(first, int) or first in holder:
        _take_out(holder[first], tuple(rest))
        if first in INLINE_TABLES and not holder[first]:
            del holder[first]


def _put_words(raw: Raw, key: str, typed: str) -> None:
    document = raw.setdefault("document", {})
    if key == "lang" and typed != document.get("lang", DEFAULT_LANGUAGE):
        raw.update(in_language(raw, typed))
    raw["document"][key] = typed
    if key in ("title", "description"):
        for words in raw.get("translations", {}).values():
            words.pop(key, None)


def _last_link(linkage: Raw) -> int:
    groups = linkage.get("groups")
    link: int = groups[-1]["links"][1] if groups else 1
    return link


def _remove_links(linkage: Raw, links: list[int]) -> None:
    """Takes away what stands on these links. An emptied list goes too: TOML lets no [[entry]] follow `loads = []`."""
    left = {
        "points": {name: point for name, point in linkage.get("points", {}).items() if point["link"] not in links},
        "masses": {link: mass for link, mass in linkage.get("masses", {}).items() if link not in map(str, links)},
        "loads": [load for load in linkage.get("loads", []) if load["link"] not in links],
    }
    for key, entries in left.items():
        if entries:
            linkage[key] = entries
        else:
            linkage.pop(key, None)
    output = linkage.get("output", {})
    if output.get("count_from", {}).get("link") in links:
        del output["count_from"]
    if output.get("link") in links:
        output["link"] = _last_link(linkage)


def _remove_idle_recipes(raw: Raw, before: Raw) -> None:
    """Takes away each recipe whose results were needed before, and are not now."""
    recipes = recipe_tables(raw.get("synthesis", []))
    for recipe in recipes[::-1]:
        named = recipe.get("results")
        results = list(named.values() if named else offered_roles(recipe))
        spellings = set(map(plain_name, results))
        if spellings & needed_names(before) and not spellings & needed_names(raw):
            recipes.remove(recipe)
            _forget(raw, results)
    if not recipes:
        raw.pop("synthesis", None)


def _legends(raw: Raw) -> dict[str, Raw]:
    """By their languages."""
    found = {lang: words.get("legend", {}) for lang, words in raw.get("translations", {}).items()}
    return found | {raw.get("document", {}).get("lang", DEFAULT_LANGUAGE): raw.get("legend", {})}


def _forget(raw: Raw, names: Iterable[str]) -> None:
    for name in names:
        for table in (parameters_of(raw), *_legends(raw).values()):
            table.pop(name, None)


def _bring_back(raw: Raw, earlier: Raw, names: set[str]) -> None:
    """Copies those of these parameters that the file lacks, with their sources and their legends."""
    missing = names - set(map(plain_name, parameters_of(raw)))
    wanted = with_sources(missing, parameters_of(earlier))
    for name, value in parameters_of(earlier).items():
        if plain_name(name) in wanted and name not in parameters_of(raw):
            raw.setdefault("params", {})[name] = value
            for lang, legend in _legends(earlier).items():
                if name in legend:
                    _legends(raw).get(lang, {})[name] = legend[name]
