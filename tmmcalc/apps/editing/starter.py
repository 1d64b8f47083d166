"""One variant written out as a whole file of its own, with a comment on each line."""

import json
import re
from collections.abc import Iterator
from datetime import date
from typing import Any

from tmmcalc.apps.editing.labels import choices, is_text, label, unit_of, word
from tmmcalc.apps.editing.optional_keys import absent_keys
from tmmcalc.common.languages import DEFAULT_LANGUAGE, note_languages
from tmmcalc.common.resources import VARIANTS
from tmmcalc.common.tabular import number_in
from tmmcalc.variant.catalogue import Entry
from tmmcalc.variant.scheme import Raw
from tmmcalc.variant.units import measured

MAY_BE_EMPTY = ("transient", "balancing")  # sections that ask for something even so
BLANKS = ("student", "group", "supervisor", "ministry", "university", "department", "city", "year")
_ORDER = (
    "document",
    "params",
    "synthesis",
    "chain",
    "layout",
    "linkage",
    "flywheel",
    "transient",
    "friction",
    "balancing",
    "rotor",
    "plots",
    "gear_pair",
    "gear_train",
    "cam",
    "legend",
)
_HEADED = {"pivots", "crank", "cylinder", "points", "masses", "links", "output", "indicator", "legend"}
_LISTED = {"groups", "loads", "stages", "synthesis", "cam", "pairs", "sliders", "counterweights", "unbalances"}
_NAMED_BY_USER = ("pivots", "points", "masses", "links", "legend", "params")
_COMMENT_COLUMN = 30


def starter(entry: Entry, lang: str, file_name: str, note_lang: str | None = None) -> str:
    """Writes the file's text, with comments in `lang`. The note's language is the same, unless that is English."""
    raw = in_language(entry.raw(), note_lang or lang)
    document = raw.get("document", {})
    if entry.scheme.path.parent == VARIANTS and (note_lang or lang) in note_languages():
        document["lang"] = note_lang or lang  # even if the catalogue has no title and legend in it
    raw["document"] = {key: document.get(key, "") for key in ("title", *BLANKS)} | document
    raw["document"]["description"] = raw["document"].pop("description", "")
    if document.get("origin") == "generated":  # nothing could tell when that stops being true
        del raw["document"]["origin"]
    header = word("starter", "header", lang).format(file=file_name)
    sections = {
        key: raw[key] for key in (*_ORDER, "translations") if raw.get(key) or (key in MAY_BE_EMPTY and key in raw)
    }
    lines = [*(f"# {line}" for line in header.splitlines()), "format = 1"]
    writer = _Writer(lang, raw)
    return "\n".join([*lines, *writer.table(sections, "")]) + "\n"


def in_language(raw: Raw, lang: str) -> Raw:
    """Puts the translation in place of the file's own words, and those as the translation."""
    document, words = raw.get("document", {}), raw.get("translations", {}).get(lang)
    if not words:
        return {**raw, "document": {**document, "lang": document.get("lang", DEFAULT_LANGUAGE)}}
    own = {key: document[key] for key in ("title", "description") if key in document}
    swapped = {key: words[key] for key in ("title", "description") if key in words}
    others = {other: texts for other, texts in raw["translations"].items() if other != lang}
    return raw | {
        "document": document | swapped | {"lang": lang},
        "legend": raw.get("legend", {}) | words.get("legend", {}),
        "translations": others | {document.get("lang", DEFAULT_LANGUAGE): own | {"legend": raw.get("legend", {})}},
    }


def _key(key: str) -> str:
    return key if re.fullmatch(r"[\w-]+", key, re.ASCII) else json.dumps(key, ensure_ascii=False)


class _Writer:
    def __init__(self, lang: str, raw: Raw) -> None:
        self._lang, self._raw, self._legend = lang, raw, raw.get("legend", {})

    def table(self, table: Raw, path: str) -> Iterator[str]:
        """Its own lines, and then the tables in it."""
        below = []
        for key, entry in table.items():
            field = f"{path}.{key}".lstrip(".")
            is_free = path.endswith(("pivots", "points", "masses", "params", "results"))
            if isinstance(entry, dict) and not is_free and (path in ("", "translations") or key in _HEADED):
                below.append((f"[{field}]", field, entry))
            elif isinstance(entry, list) and key in _LISTED and not is_free:
                below += [(f"[[{field}]]", field, item) for item in entry]
            else:
                yield self._line(_key(key), entry, field)
        for key, example in absent_keys(path, table, self._raw).items():
            if key.partition(".")[0] not in table:  # TOML lets no dotted key add to an inline table
                yield self._line(f"# {key}", example, f"{path}.{key}")
        for header, field, entry in below:
            lines = list(self.table(entry, field))
            holds_only_tables = lines[:1] == [""] and not header.startswith("[[")
            if not holds_only_tables:
                yield from ("", header)
                # Below the header, the title goes when the form removes its table.
                if title := label(field, self._lang) or label(field.partition(".")[0], self._lang):
                    yield f"# {title}"
            yield from lines

    def _line(self, start: str, value: Any, field: str) -> str:
        line, comment = f"{start} = {self._value(value, field)}", self._comment(field, value)
        return f"{line:<{_COMMENT_COLUMN}}  # {comment}" if comment else line

    def _value(self, value: Any, field: str) -> str:
        if isinstance(value, dict):
            pairs = (f"{_key(key)} = {self._value(item, f'{field}.{key}')}" for key, item in value.items())
            return f"{{ {', '.join(pairs)} }}"
        if isinstance(value, list):
            return f"[{', '.join(self._value(item, field) for item in value)}]"
        if isinstance(value, date):
            return value.isoformat()
        if not isinstance(value, str):
            return json.dumps(value)
        if field.endswith(".description") and value:
            return _paragraphs(value)
        if not (field.startswith(("document", "legend", "translations")) or is_text(field)):
            if (number := number_in(value)) is not None:
                return f"{number:f}"
            if (found := measured(value)) and not found.has_minutes:
                value = f"{found.amount} {word('units', found.unit, self._lang, found.written)}".replace(" °", "°")
        return json.dumps(value, ensure_ascii=False)

    def _comment(self, field: str, value: object) -> str:
        holder, _, key = field.rpartition(".")
        if holder == "params":
            return " ".join(self._legend.get(key, "").split())
        if holder.endswith(_NAMED_BY_USER) or holder.startswith("translations.") or key == "description":
            return ""
        words = label(field, self._lang)
        if field != "linkage.groups.kind" and (options := choices(field, value)):
            explained = (f"{option} ({word('choices', option, self._lang)})" for option in options)
            return f"{words}: {', '.join(explained if len(options) < 4 and key != 'end' else options)}"
        values = value if isinstance(value, list) else [value]
        unit = "" if any(isinstance(each, str) for each in values) else unit_of(field)
        return f"{words}, {word('units', unit, self._lang)}" if unit else words


def _paragraphs(text: str) -> str:
    """A long text on short lines: in TOML a backslash joins them."""
    escaped = (json.dumps(paragraph, ensure_ascii=False)[1:-1] for paragraph in text.split("\n"))
    wrapped = ("\\\n".join(re.findall(r".{1,105}$|.{1,105} (?! )|.+", paragraph)) for paragraph in escaped)
    return '"""\n' + "\n".join(wrapped) + '"""'
