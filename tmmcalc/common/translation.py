"""Says messages in a language, from its gettext catalogue, templates/<lang>/messages.po.

The .po file is read as it stands, so an edit shows at once and nothing has to be compiled. Whatever it lacks stays
English.
"""

import io
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from tmmcalc.common.languages import ENGLISH
from tmmcalc.common.messages import Joined, Message
from tmmcalc.common.resources import TEMPLATES

if TYPE_CHECKING:
    from gettext import NullTranslations

    from babel.messages import Catalog

COUNT = "count"  # the argument that chooses a plural form


def catalogue_path(lang: str) -> Path:
    return TEMPLATES / lang / "messages.po"


def read_catalogue(lang: str) -> "Catalog":
    """Reads a language's .po file with Babel. A language without one has an empty catalogue."""
    from babel.messages.pofile import read_po  # slow to import, and English needs no catalogue

    path = catalogue_path(lang)
    return read_po(io.BytesIO(path.read_bytes() if path.is_file() else b""))


@cache
def _translations(lang: str) -> "NullTranslations":
    from gettext import GNUTranslations

    from babel.messages.mofile import write_mo

    catalogue = read_catalogue(lang)
    for entry in list(catalogue):
        if entry.id and entry.pluralizable and not all(entry.string or [""]):
            catalogue.delete(entry.id, entry.context)
    compiled = io.BytesIO()
    write_mo(compiled, catalogue)
    return GNUTranslations(io.BytesIO(compiled.getvalue()))


def translate(text: str, lang: str) -> str:
    """Says a message in the language. A plain `str` is somebody's own text, and is left as it is.

    >>> translate(Message("line {number}", number=7), "uk")
    'рядок 7'
    """
    if lang == ENGLISH:
        return text
    if isinstance(text, Joined):
        return text.separator.join(translate(part, lang) for part in text.parts)
    if not isinstance(text, Message):
        return text
    arguments = dict(text.arguments)
    for name, value in arguments.items():
        if isinstance(value, str):
            arguments[name] = translate(value, lang)
    if COUNT in arguments:
        words = _translations(lang).ngettext(text.id, text.id, int(arguments[COUNT]))
    else:
        words = _translations(lang).gettext(text.id)
    try:
        return words.format_map(arguments)
    except (LookupError, ValueError, AttributeError, TypeError):  # a mistyped gap must not hide the message
        return text


def translate_word(context: str, english: str, lang: str) -> str:
    """Translates a caption of the form, the page or the help. `context` is its key in the catalogue."""
    if lang == ENGLISH:
        return english
    return _translations(lang).pgettext(context, english)
