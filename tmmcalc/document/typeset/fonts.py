"""The spare fonts that go with a note, for the characters that its text font lacks; and what none of them has."""

import unicodedata
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cache

from reportlab.pdfbase.ttfonts import TTFontFile

from tmmcalc.common.messages import Message
from tmmcalc.common.resources import fallback_fonts
from tmmcalc.document.note import Note
from tmmcalc.errors import Fault
from tmmcalc.variant import Variant

_MOST_SHOWN = 10  # characters in a warning


@dataclass(frozen=True)
class _Family:
    regular: str
    bold: str
    other_files: tuple[str, ...]

    @property
    def files(self) -> tuple[str, ...]:
        return (self.regular, self.bold, *self.other_files)


# In the order in which tmmnote.sty and tmmnote.typ try them.
_STIX, *_DEJAVU = _FAMILIES = (
    _Family(
        "STIXGeneral.ttf", "STIXGeneralBol.ttf", ("STIXGeneralItalic.ttf", "STIXGeneralBolIta.ttf", "LICENSE_STIX")
    ),
    _Family("DejaVuSerif.ttf", "DejaVuSerif-Bold.ttf", ("LICENSE_DEJAVU",)),
    _Family("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", ("LICENSE_DEJAVU",)),
)


@cache
def _repertoire(file: str) -> frozenset[str]:
    glyphs = TTFontFile(str(fallback_fonts() / file)).charToGlyph
    return frozenset(chr(code) for code, glyph in glyphs.items() if glyph)


def beyond_ascii(text: str) -> list[str]:
    """Each such character once, in order."""
    return sorted(glyph for glyph in set(text) if not glyph.isascii() and not glyph.isspace())


def font_files(text: str) -> dict[str, bytes]:
    """By path. STIX always goes, for a machine with no Times; a DejaVu family only if the text needs it."""
    names, wanted = list(_STIX.files), set(beyond_ascii(text))
    for family in _FAMILIES:
        if wanted and family in _DEJAVU and wanted & _repertoire(family.regular):
            names += family.files
        if wanted:
            wanted -= _repertoire(family.regular) & _repertoire(family.bold)
    return {f"fonts/{name}": (fallback_fonts() / name).read_bytes() for name in names}


def unprintable(text: str) -> list[str]:
    """The characters that none of our fonts has. Private ones, as Word's Symbol font gives, mean nothing in any."""

    def is_printed(glyph: str) -> bool:
        category = unicodedata.category(glyph)
        if category.startswith("C"):
            return category in ("Cc", "Cf")  # these have no shape
        return any(glyph in _repertoire(family.regular) for family in _FAMILIES)

    return [glyph for glyph in beyond_ascii(unicodedata.normalize("NFC", text)) if not is_printed(glyph)]


def glyph_warnings(variant: Variant, note: Note) -> list[str]:
    """One for each field with a character that no font has. `variant` is in the note's language."""
    texts = dict(_users_texts(variant, note))
    missing = {field: unprintable(text) for field, text in texts.items()}
    named = {glyph for glyphs in missing.values() for glyph in glyphs}
    # What is left has come from a department's templates.
    missing[str(note.profile.folder or "note.tex")] = [glyph for glyph in unprintable(note.body) if glyph not in named]
    warnings = []
    for field, glyphs in missing.items():
        if glyphs:
            listed = ", ".join(
                f"{glyph if glyph.isprintable() else '?'} (U+{ord(glyph):04X})" for glyph in glyphs[:_MOST_SHOWN]
            )
            message = Message(
                "none of our fonts has {listed}; expect a box or a gap there, or type something else", listed=listed
            )
            fault = Fault(field, message)
            warnings.append(fault.worded(variant.places))
    return warnings


def _users_texts(variant: Variant, note: Note) -> Iterator[tuple[str, str]]:
    """Each with the name of its field."""
    translated = variant.translations.get(note.lang)
    prefix = f"translations.{note.lang}"
    for key, text in variant.document:
        if isinstance(text, str) and key != "profile":
            yield f"{prefix if text == getattr(translated, key, None) else 'document'}.{key}", text
    for name, text in variant.legend.items():
        is_translated = translated and translated.legend.get(name) == text
        yield f"{prefix}.legend.{name}" if is_translated else f"legend.{name}", text
    for name in variant.params:
        yield f"params.{name}", name
    yield "profile: designation", note.profile.designation
    captions: Mapping[str, str]
    for table, captions in note.profile.captions(note.lang):
        for key, text in captions.items():
            yield f"profile: {note.lang}.{table}.{key}", text
