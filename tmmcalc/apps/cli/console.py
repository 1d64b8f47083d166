"""Prints in the user's language, on any console."""

import codecs
import io
import sys
from collections.abc import Iterable

import typer

from tmmcalc.common.languages import ENGLISH, interface_languages, language_named, users_language
from tmmcalc.common.messages import Joined, located
from tmmcalc.common.translation import translate
from tmmcalc.errors import ERROR, HINT, WARNING, TmmError

# For the letters and signs that old code pages lack.
_STAND_INS = dict(zip("іІ’′″«»“”–—−·", 'iI\'\'"""""---*', strict=True))
_STAND_INS |= {"°": " deg", "²": "^2", "…": "...", "→": "->"}
_asked: list[str] = []


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return _STAND_INS.get(error.object[error.start], "?"), error.start + 1


def prepare_streams() -> None:
    codecs.register_error("tmm-stand-in", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="tmm-stand-in")


def remember_language(lang: str | None) -> str | None:
    """`--lang` chooses the language of errors and warnings when the locale does not."""
    code = lang.lower() if lang else lang
    _asked.clear()
    if code and code in interface_languages():
        _asked.append(code)
    return code


def language(*, err: bool = False) -> str:
    """Gives the language for standard output, or for standard error. It is English if the console lacks the letters."""
    lang = users_language()
    if lang is None and err and _asked:
        lang = _asked[0]
    if lang is None or lang == ENGLISH:
        return ENGLISH
    encoding = getattr(sys.stderr if err else sys.stdout, "encoding", None) or "utf-8"
    letter = language_named(lang).name[0]
    return lang if letter.encode(encoding, "ignore") else ENGLISH


def worded(text: str) -> str:
    return translate(text, language())


def indented(text: str) -> str:
    return Joined("", ["  ", text])


def say(text: str, *, err: bool = False) -> None:
    typer.echo(translate(text, language(err=err)), err=err)


def complain(error: TmmError) -> int:
    """Prints each line of the error under its label, and gives the exit status."""
    said = translate(error.message, language(err=True))
    for english, line in zip(str(error).splitlines(), said.splitlines(), strict=False):
        say(line if english.startswith(HINT) else located(ERROR, line), err=True)
    return error.exit_status


def warn(variant: str, notices: Iterable[str]) -> None:
    for notice in notices:
        say(located(WARNING, variant, notice), err=True)
