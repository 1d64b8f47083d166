"""Writes changed data into the TOML text that it was read from, so that the comments and the layout stay."""

import json
import re
import tomllib
from contextlib import suppress
from itertools import zip_longest
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError
from tomlkit.items import AoT, Array, InlineTable

_ONE_LINE_ENTRIES = ("pivots", "points", "masses")
_COMMENT = re.compile(r"""^\s*#.*|\s+#[^"]*$""")
_FAILURES = (TOMLKitError, LookupError, TypeError, AttributeError, ValueError)


class TomlText:
    """A text and its data. What is written is read back, since tomlkit misplaces keys in some layouts."""

    def __init__(self, text: str, data: dict[str, Any]) -> None:
        """If the text does not spell the data, it is written anew."""
        self.text, self.data = text, data
        with suppress(*_FAILURES):
            if _reads_as(text, data):
                self._document = tomlkit.parse(text)
                return
        self._write_anew(data)

    def update(self, data: dict[str, Any]) -> None:
        """Raises ValueError if TOML cannot hold the data."""
        with suppress(*_FAILURES):
            _patch_table(self._document, self.data, data, "")
            text = tomlkit.dumps(self._document)
            if _reads_as(text, data):
                self.text, self.data = text, data
                return
        self._write_anew(data)

    def _write_anew(self, data: dict[str, Any]) -> None:
        text = tomlkit.dumps(data)
        if not _reads_as(text, data):
            raise ValueError(text)
        self.text, self.data, self._document = text, data, tomlkit.parse(text)


def with_comments(mended: str, typed: str) -> str:
    """A text that was mended into plain TOML, line for line, with the comments of the text as it was typed."""
    lines = []
    for plain, own in zip_longest(mended.split("\n"), typed.split("\n"), fillvalue=""):
        if plain == own or _mean_the_same(plain, own):
            lines.append(own)
        else:
            comment = _COMMENT.search(own)
            lines.append(plain + (comment[0] if comment else ""))
    commented = "\n".join(lines)
    return commented if _mean_the_same(mended, commented) else mended


def _mean_the_same(first: str, second: str) -> bool:
    try:
        return _reads_as(second, tomllib.loads(first))
    except ValueError:
        return False


def _reads_as(text: str, data: dict[str, Any]) -> bool:
    try:
        return _same(tomllib.loads(text), data)
    except ValueError:
        return False


def _same(first: object, second: object) -> bool:
    """Unlike ==, this tells 1 from true, and takes nan for nan."""
    return json.dumps(first, sort_keys=True, default=str) == json.dumps(second, sort_keys=True, default=str)


def _patch_table(table: Any, old: dict[str, Any], new: dict[str, Any], name: str) -> None:
    takes_headers = name not in _ONE_LINE_ENTRIES and not isinstance(table, InlineTable)
    for key, value in new.items():
        if key not in old or not _patched(table, key, old[key], value):
            table[key] = _headed(value, key) if takes_headers else _inline(value)
    for key in old.keys() - new.keys():
        del table[key]


def _patch_list(items: Array | AoT, old: list[Any], new: list[Any]) -> None:
    if len(new) < len(old):
        kept = list(new)
        for index in reversed(range(len(old))):
            if kept and _same(old[index], kept[-1]):
                kept.pop()
            else:
                del items[index]
        old = new[len(kept) :]
    for index, value in enumerate(new):
        if index >= len(old):
            items.append(_list_entry(value) if isinstance(items, AoT) else _inline(value))
        elif not _patched(items, index, old[index], value):
            items[index] = _inline(value)


def _patched(holder: Any, key: str | int, old: object, new: object) -> bool:
    """Changes a table or a list in place. False if the value has to be replaced whole."""
    if _same(old, new):
        return True
    if isinstance(old, dict) and isinstance(new, dict):
        _patch_table(holder[key], old, new, str(key))
        return True
    if isinstance(old, list) and isinstance(new, list):
        _patch_list(holder[key], old, new)
        return True
    return False


def _inline(value: Any) -> Any:
    if not isinstance(value, dict):
        return value
    table = tomlkit.inline_table()
    table.update({key: _inline(item) for key, item in value.items()})
    return table


def _headed(value: Any, name: str) -> Any:
    if not isinstance(value, dict):
        return value
    table = tomlkit.table()
    _patch_table(table, {}, value, name)
    return table


def _list_entry(value: dict[str, Any]) -> Any:
    table = tomlkit.table()
    table.update({key: _inline(item) for key, item in value.items()})
    return table.add(tomlkit.nl())
