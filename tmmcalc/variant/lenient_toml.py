"""TOML as it is typed in Notepad. `tomllib` does the reading; this finds each key's line, and mends what it refuses."""

import dataclasses
import json
import re
import tomllib
from collections import Counter
from pathlib import Path
from typing import Any

from tmmcalc.common import limits
from tmmcalc.common.lookalikes import in_latin
from tmmcalc.common.messages import Message, located, message_of
from tmmcalc.common.text import decoded, read_bytes
from tmmcalc.errors import Fault, InputError

AMBIGUOUS_COMMA = Message('inside [ ] a decimal comma is ambiguous, since commas part the entries; write 0.5 or "0,5"')

_SPACE = re.compile(r"[^\S\n]*")
_GAP = re.compile(r"(?:\s+|#.*)*")
_LINE_END = re.compile(r"[^\S\n]*(?:#.*)?(?:\n|\Z)")
_NEXT_STATEMENT = re.compile(r"\n(?=[^\S\n]*(?:\[+[^\W\d]|[\w.]{1,99}[^\S\n]*=))|\Z")
_KEY = re.compile(r"""[^\S\n]*(?:["“„«]([^"”“»\n]*)["”“»]|'([^'\n]*)'|([\w\-][\w\-'′’″]*))[^\S\n]*""")
_LONG_STRING = re.compile(r'"""(?:[^\\]|\\.)*?"{3,5}|' + r"'''.*?'{3,5}", re.DOTALL)
_STRING = re.compile(r""""(?:[^"\\\n]|\\.)*"|'[^'\n]*'""")
_TYPESET_STRING = re.compile(r"""["“”„«]([^"”“»\n]*)["”“»]|[‘’'`]([^‘’'`\n]*)[‘’'`]""")
_LINE_OF_TEXT = re.compile(r"""["“”„«‘’'](.*)["”“»‘’'](?=[^\S\n]*(?:#[^"”»\n]*)?(?:\n|\Z))""")
_ESCAPE = re.compile(r'\\(?:[btnfr"\\]|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|[ \t]*\n)|(\\)')
_SCALAR = re.compile(r"[+-]?(?:(?:0|[1-9]\d*)(?:_\d+)*(?:\.\d+)?(?:[eE][+-]?\d+)?|nan|inf)|true|false", re.ASCII)
# A value without quotes, by where it stands. In a table, a comma between digits is a decimal one unless a key follows.
_BARE = {
    "line": re.compile(r"[^#\n]+"),
    "table": re.compile(r"(?:[^#\n,}]|(?<=\d),(?=\d)(?!\d+\s*=))+"),
    "list": re.compile(r"[^#\n,\]]+"),
}
_COMMA_BETWEEN_DIGITS = re.compile(r"(?<=\d),(\d\d?)")


@dataclasses.dataclass(frozen=True)
class Source:
    data: dict[str, Any]
    places: dict[str, str]
    strict: str  # the text itself, or as it was mended
    tight_lists: dict[str, bool]  # the lists with a comma between digits, and whether their other commas are spaced
    # By place: those on a statement's line and above it.
    comments: dict[str, str] = dataclasses.field(default_factory=dict)


def read_toml(path: Path, source: str) -> Source:
    return parse_toml(decoded(read_bytes(path, source, limits.VARIANT_BYTES), source), source)


def parse_toml(text: str, source: str) -> Source:
    """Valid TOML always means what the standard says."""
    scanner = _Scanner(text)
    try:
        mended = scanner.document()
    except _TooMuch as excess:
        raise InputError.at(source, Message("line {number}", number=scanner.line()), message_of(excess)) from None
    try:
        return Source(tomllib.loads(text), scanner.places, text, scanner.tight_lists, scanner.comments)
    except (ValueError, RecursionError):
        if scanner.faults:
            raise InputError.in_file(source, scanner.faults) from None
    try:
        return Source(tomllib.loads(mended), scanner.places, mended, scanner.tight_lists, scanner.comments)
    except (ValueError, RecursionError) as error:
        named = re.search(r"line (\d+)", str(error))
        line = int(named[1]) if named else scanner.line()
        raise InputError.at(
            source,
            Message("line {number}", number=line),
            Message(
                "this is not valid TOML; check that no key or section is given twice, "
                "and that the line has no stray characters"
            ),
        ) from None


class _Unreadable(Exception):
    pass


class _TooMuch(Exception):
    pass


def _place(line: int) -> str:
    return Message("line {number}", number=line)


def _quoted(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def _doubled_if_stray(escape: re.Match[str]) -> str:
    """A backslash that starts no escape of TOML's, as in a Windows path, stands for itself."""
    return escape[0] * 2 if escape[1] else escape[0]


class _Scanner:
    """Writes the text again as strict TOML, statement by statement."""

    def __init__(self, text: str) -> None:
        self._text, self._at, self._counted, self._line = text, 0, 0, 1
        self._table = self._field = ""
        self._entries: Counter[str] = Counter()  # of each [[list of tables]]
        self._defined: set[str] = set()
        self.places: dict[str, str] = {}
        self.tight_lists: dict[str, bool] = {}
        self.comments: dict[str, str] = {}
        self.faults: list[Fault] = []

    def line(self) -> int:
        self._line += self._text.count("\n", self._counted, self._at)
        self._counted = self._at
        return self._line

    def _take(self, pattern: re.Pattern[str]) -> re.Match[str] | None:
        if found := pattern.match(self._text, self._at):
            self._at = found.end()
        return found

    def _skip(self, sign: str, gap: re.Pattern[str] = _SPACE) -> bool:
        self._take(gap)
        if found := self._text.startswith(sign, self._at):
            self._at += len(sign)
        return found

    def document(self) -> str:
        written, lines = [], 1
        while (above := self._take(_GAP)) and self._at < len(self._text) and len(self.faults) <= limits.FAULTS_SHOWN:
            line, self._field = self.line(), ""
            try:
                statement = self._header() if self._skip("[") else self._pair(self._table, "line", 0)
                if not (beside := self._take(_LINE_END)):
                    raise _Unreadable(
                        Message("there is stray text after the value; remove it, or start a comment with #")
                    )
            except _Unreadable as fault:
                self.faults.append(
                    Fault(self._field, located(Message("line {number}", number=line), message_of(fault)))
                )
                resumed = _NEXT_STATEMENT.search(self._text, max(self._at - 1, self._counted))
                self._at = resumed.end() if resumed else len(self._text)
                continue
            if comments := re.findall("#+(.*)", beside[0] + above[0]):
                self.comments[_place(line)] = ";".join(comments)
            written.append("\n" * (line - lines) + statement)
            lines = line + statement.count("\n")
        return "".join(written)

    def _keys(self) -> list[str]:
        keys = []
        while key := self._take(_KEY):
            keys.append(key[1] or key[2] or key[3] or "")
            self._require_depth(len(keys))
            if not self._skip("."):
                return keys
        raise _Unreadable(Message("this line cannot be read; write key = value, or start a comment with #"))

    def _require_depth(self, depth: int) -> None:
        if depth > limits.NESTING:
            raise _TooMuch(
                Message("tables and lists are nested more than {limit} deep; close the brackets", limit=limits.NESTING)
            )

    def _define(self, field: str) -> None:
        self._field = field
        if field in self._defined:
            raise _Unreadable(
                Message("this is given already, on {place}; remove one of the two", place=self.places[field])
            )
        self._defined.add(field)
        if len(self._defined) > limits.KEYS:
            raise _TooMuch(
                Message("there are more than {limit} keys; check that the file is the right one", limit=limits.KEYS)
            )
        self._note(field)

    def _note(self, field: str) -> None:
        self.places[field] = place = _place(self.line())
        for spelling in (in_latin(field).lower(), field.replace("synthesis", "synthesis[1]", 1)):
            self.places.setdefault(spelling, place)

    def _header(self) -> str:
        is_list_entry = self._skip("[")
        opening, closing = ("[[", "]]") if is_list_entry else ("[", "]")
        keys, field = self._keys(), ""
        if not self._skip(closing):
            raise _Unreadable(Message("the section's name is not closed; end it with {closing}", closing=closing))
        for number, key in enumerate(keys, 1):
            field = f"{field}.{key}" if field else key
            if is_list_entry and number == len(keys):
                self._entries[field] += 1
            if self._entries[field]:
                field += f"[{self._entries[field]}]"
        self._table = field
        self._define(field)
        return opening + ".".join(map(_quoted, keys)) + closing

    def _pair(self, table: str, within: str, depth: int) -> str:
        keys = self._keys()
        if not self._skip("="):
            raise _Unreadable(Message("this line cannot be read; write key = value, or start a comment with #"))
        self._define(field := ".".join([table, *keys] if table else keys))
        return f"{'.'.join(map(_quoted, keys))} = {self._value(field, within, depth)}"

    def _value(self, field: str, within: str, depth: int) -> str:
        self._require_depth(depth)
        if self._skip("["):
            return self._list(field, depth + 1)
        if self._skip("{"):
            return self._inline_table(field, depth + 1)
        if self._text.startswith(tuple("\"'“”„«‘’`"), self._at):
            return self._string(within)
        if not (bare := self._take(_BARE[within])) or not (value := bare[0].strip()):
            raise _Unreadable(Message("the value is missing; add it, or remove the key"))
        if within == "list" and re.search(r"[=\[]", value):
            raise _Unreadable(Message("the list is not closed; part its entries with commas, and end it with ]"))
        return value if _SCALAR.fullmatch(value) else _quoted(value)

    def _string(self, within: str) -> str:
        is_long = self._text.startswith(('"""', "'''"), self._at)
        strict = (_LONG_STRING if is_long else _STRING).match(self._text, self._at)
        is_whole = strict and (is_long or within != "line" or _LINE_END.match(self._text, strict.end()))
        if strict and is_whole:
            self._at = strict.end()
            if strict[0][0] == "'":
                return strict[0]
            return _ESCAPE.sub(_doubled_if_stray, strict[0])
        if not is_long and (typed := self._take(_LINE_OF_TEXT if within == "line" else _TYPESET_STRING)):
            return _quoted(typed[typed.lastindex or 1])
        raise _Unreadable(Message("the quotes are not closed; add the closing one"))

    def _list(self, field: str, depth: int) -> str:
        entries: list[str] = []
        tight = spaced = False
        while not self._skip("]", _GAP):
            self._note(entry := f"{field}[{len(entries) + 1}]")
            entries.append(self._value(entry, "list", depth))
            if comma := _COMMA_BETWEEN_DIGITS.match(self._text, self._at):
                tight = True
                if re.fullmatch(r"0\d", comma[1]):
                    raise _Unreadable(AMBIGUOUS_COMMA)
            spaced |= self._text.startswith(", ", self._at)
            if not self._skip(",", _GAP) and not self._text.startswith("]", self._at):
                raise _Unreadable(Message("the list is not closed; part its entries with commas, and end it with ]"))
        if any(";" in entry for entry in entries if re.fullmatch(r'"[\d.; -]+"', entry)):
            raise _Unreadable(AMBIGUOUS_COMMA if tight else Message("the entries are parted by semicolons; use commas"))
        if tight:
            self.tight_lists[field] = spaced
        return f"[{', '.join(entries)}]"

    def _inline_table(self, field: str, depth: int) -> str:
        pairs = []
        while not self._skip("}", _GAP):
            pairs.append(self._pair(field, "table", depth))
            if not self._skip(",", _GAP) and not self._text.startswith("}", self._at):
                self._field = field
                raise _Unreadable(
                    Message("the braces are not closed; part the keys with commas, and add the closing brace")
                )
        return f"{{{', '.join(pairs)}}}"
