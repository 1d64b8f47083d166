"""Prints in the user's language, on any console."""

import codecs
import io
import sys
from collections.abc import Iterable

import typer

from tmmcalc.common.messages import LANGUAGES, translate, users_language
from tmmcalc.errors import HINT, TmmError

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
    _asked[:] = [lang.lower()] if lang and lang.lower() in LANGUAGES else []
    return lang and lang.lower()


def language(*, err: bool = False) -> str:
    encoding = getattr(sys.stderr if err else sys.stdout, "encoding", None) or "utf-8"
    if not "я".encode(encoding, "ignore"):
        return "en"
    return users_language() or (_asked[0] if err and _asked else "en")


def worded(text: str) -> str:
    return translate(text, language())


def say(text: str, *, err: bool = False) -> None:
    typer.echo(translate(text, language(err=err)), err=err)


def complain(error: TmmError) -> int:
    for line in str(error).splitlines():
        say(line if line.startswith(HINT) else f"error: {line}", err=True)
    return error.exit_status


def warn(variant: str, notices: Iterable[str]) -> None:
    for notice in notices:
        say(f"warning: {variant}: {notice}", err=True)
