"""Reads a text file in whichever encoding Notepad or Excel has saved it."""

import codecs
import re
import unicodedata
from pathlib import Path

from tmmcalc.common.messages import Message
from tmmcalc.common.system_reasons import reason_of
from tmmcalc.errors import InputError

# What DOS, KOI8 or damaged UTF-8 text turns into when it is read as Windows-1251.
_GARBLED = re.compile(r"[ЂЃѓЉЊЌЋЏђљњќћџЎЈ¤¦]|\b[а-я][А-Я]{3}")
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}


def read_bytes(path: Path, source: str, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(min(path.stat().st_size or limit, limit) + 1)
    except OSError as error:
        raise InputError.at(
            source, Message("cannot read the file ({reason}); check its name and permissions", reason=reason_of(error))
        ) from None
    return within_limit(content, source, limit)


def within_limit(content: bytes, source: str, limit: int) -> bytes:
    if len(content) > limit:
        message = Message(
            "the file is over the limit of {limit} kB; check that it is the right one", limit=limit // 1000
        )
        raise InputError.at(source, message)
    return content


def _evident_encoding(content: bytes) -> str | None:
    """Tells the encoding by its mark, or UTF-16 by the zeros that it has in every other byte."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    if b"\0" not in content:
        return None
    return "utf-16-be" if content[::2].count(0) > content[1::2].count(0) else "utf-16-le"


def decoded(content: bytes, source: str) -> str:
    """Decodes UTF-8, UTF-16 or Windows-1251, with any line ends. Another encoding is refused, not guessed."""
    marked = _evident_encoding(content)
    line = 1
    for encoding in [marked] if marked else ["utf-8", "cp1251"]:
        try:
            text = re.sub(r"\r\r?\n|\r", "\n", content.decode(encoding)).lstrip("\ufeff").removesuffix("\x1a")
        except UnicodeDecodeError as error:
            line = content.count(b"\n", 0, error.start) + 1
            continue
        garbled = _GARBLED.search(text) if encoding == "cp1251" else re.search("\0", text)
        if not garbled:
            return unicodedata.normalize("NFC", text)
        line = text.count("\n", 0, garbled.start()) + 1
    raise InputError.at(
        source,
        Message("line {number}", number=line),
        Message("this is not text in UTF-8, UTF-16 or Windows-1251; save it as UTF-8"),
    )
