"""Reads a text file in whichever encoding Notepad or Excel has saved it."""

import codecs
import re
import unicodedata
from pathlib import Path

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
        raise InputError(f"{source}: cannot read the file ({error.strerror}); check its name and permissions") from None
    return within_limit(content, source, limit)


def within_limit(content: bytes, source: str, limit: int) -> bytes:
    if len(content) > limit:
        raise InputError(f"{source}: the file is over the limit of {limit // 1000} kB; check that it is the right one")
    return content


def decoded(content: bytes, source: str) -> str:
    """From UTF-8, UTF-16 or Windows-1251, with any line ends. Another encoding is refused, not guessed."""
    marked = next((encoding for mark, encoding in _MARKS.items() if content.startswith(mark)), None)
    if not marked and b"\0" in content:
        marked = "utf-16-be" if content[::2].count(0) > content[1::2].count(0) else "utf-16-le"
    line = 1
    for encoding in [marked] if marked else ["utf-8", "cp1251"]:
        try:
            text = re.sub(r"\r\r?\n|\r", "\n", content.decode(encoding)).lstrip("\ufeff").removesuffix("\x1a")
        except UnicodeDecodeError as error:
            line = content.count(b"\n", 0, error.start) + 1
            continue
        if not (garbled := (_GARBLED if encoding == "cp1251" else re.compile("\0")).search(text)):
            return unicodedata.normalize("NFC", text)
        line = text.count("\n", 0, garbled.start()) + 1
    raise InputError(f"{source}: line {line}: this is not text in UTF-8, UTF-16 or Windows-1251; save it as UTF-8")
