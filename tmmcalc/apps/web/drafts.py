"""The text that the page is editing. Each request brings the text with it; the server only caches."""

import tempfile
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import cached_property, lru_cache
from pathlib import Path
from typing import NamedTuple

from tmmcalc.apps.editing.edits import Editor
from tmmcalc.apps.editing.starter import starter
from tmmcalc.apps.editing.toml_text import with_comments
from tmmcalc.apps.preview.scene import Scene
from tmmcalc.common import limits
from tmmcalc.common.files import safe_name
from tmmcalc.common.languages import DEFAULT_LANGUAGE
from tmmcalc.common.messages import Message, replaced
from tmmcalc.common.text import decoded, within_limit
from tmmcalc.common.translation import translate
from tmmcalc.document.profile import PROFILES
from tmmcalc.errors import Fault, InputError
from tmmcalc.variant import Variant, load
from tmmcalc.variant.catalogue import Entry
from tmmcalc.variant.lenient_toml import Source, parse_toml
from tmmcalc.variant.scheme import Scheme

SOURCE = "variant.toml"


def parsed(text: str) -> Source:
    return parse_toml(within_limit(text.encode(errors="replace"), SOURCE, limits.VARIANT_BYTES).decode(), SOURCE)


class Draft:
    """It can name no file of this computer: neither a table nor a profile's folder."""

    def __init__(self, text: str, lang: str = DEFAULT_LANGUAGE) -> None:
        self.lang = lang
        self.scheme = Scheme.of(parsed(text), Path(SOURCE), SOURCE)

    @cached_property
    def variant(self) -> Variant:
        raw, faults = self.scheme.raw, []
        if "table" in raw:
            faults.append(
                Fault("table", Message("the page reads no other files; open the scheme and its table together"))
            )
        if isinstance(document := raw.get("document"), dict) and document.get("profile", "full") not in PROFILES:
            message = Message(
                "the page reads no other files; use {profiles}, or build from the command line",
                profiles=", ".join(PROFILES),
            )
            faults.append(Fault("document.profile", message))
        if faults:
            raise InputError.in_file(SOURCE, faults, self.scheme.lines)
        return load(Entry(self.scheme))

    @cached_property
    def scene(self) -> Scene:
        return Scene(self.variant, self.lang)


@lru_cache(maxsize=8)
def draft(text: str, lang: str) -> Draft:
    return Draft(text, lang)


_editors: dict[str, Editor] = {}  # the last one, by its text: to parse a text for editing takes longer than to solve it


def take_editor(text: str) -> Editor:
    if editor := _editors.pop(text, None):
        return editor
    source = parsed(text)
    return Editor(source if source.strict == text else replace(source, strict=with_comments(source.strict, text)))


def keep_editor(editor: Editor) -> str:
    _editors.clear()
    _editors[editor.text] = editor
    return editor.text


def prepare_editor(text: str) -> None:
    with suppress(InputError):
        keep_editor(take_editor(text))


class OpenedFile(NamedTuple):
    name: str
    text: str
    labels: tuple[str, ...] = ()  # of a table's variants
    warnings: tuple[str, ...] = ()  # of how the table was read, which the text cannot show


def opened(files: Mapping[str, bytes], label: str, lang: str) -> tuple[str, str, tuple[str, ...]]:
    """The name, the text and the labels that `open_files` gives."""
    return open_files(files, label, lang)[:3]


def open_files(files: Mapping[str, bytes], label: str, lang: str) -> OpenedFile:
    """A variant file as it is; of a scheme with its table, one variant written out."""
    name = next((name for name in files if not name.lower().endswith((".csv", ".xlsx"))), None)
    if name is None:
        raise InputError(Message("choose a variant file, or a scheme together with its table"))
    text, stem = decoded(files[name], name), Path(name).stem
    if not text.strip():
        raise InputError.at(name, Message("the file is empty; check that it is the right one"))
    within_limit(text.encode(), name, limits.VARIANT_BYTES)
    tables = [content for other, content in files.items() if other != name]
    if not tables:
        return OpenedFile(stem, text)
    with tempfile.TemporaryDirectory(prefix="tmm-report-") as scratch:
        table = safe_name(next(other for other in files if other != name))
        (Path(scratch) / table).write_bytes(tables[0])
        found = Draft(text).scheme
        scheme = replace(found, path=Path(scratch) / SOURCE, source=name, raw=found.raw | {"table": table})
        try:
            assert scheme.table
            entry = Entry(scheme, scheme.table.label_for(label) or scheme.table.labels[0])
            own = load(entry).document.lang
        except InputError as error:
            raise InputError(replaced(error.message, str(Path(scratch) / table), table)) from None
        stem = f"{stem}_{entry.label}"
        warnings = tuple(translate(warning.message, lang) for warning in scheme.warnings)
        return OpenedFile(stem, starter(entry, lang, f"{stem}.toml", own), scheme.table.labels, warnings)
