"""The choices that a build takes, checked before any work is done."""

from dataclasses import dataclass

from tmmcalc.common.messages import Message, one_of
from tmmcalc.common.resources import xelatex_program
from tmmcalc.common.vocabulary import languages
from tmmcalc.errors import InputError
from tmmcalc.project.profiles import load_profile

ENGINES = ("auto", "xelatex", "embedded")


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `build`."""

    engine: str = "auto"
    lang: str | None = None
    profile: str | None = None
    dxf: bool = False
    tiles: bool = False
    docx: bool = False

    def __post_init__(self) -> None:
        require_available(self.engine, self.lang)
        if self.profile is not None:
            load_profile(self.profile)

    @property
    def chosen_engine(self) -> str:
        return choose_engine(self.engine)


def require_available(engine: str, lang: str | None) -> None:
    for option, value, allowed in (("engine", engine, ENGINES), ("lang", lang, languages())):
        if value is not None and value not in allowed:
            message = Message('"{value}" is not available; use {choices}', value=value, choices=one_of(allowed))
            raise InputError.at(f"--{option}", message)


def choose_engine(asked: str) -> str:
    """Gives the engine asked for, or the one that "auto" stands for on this machine."""
    if asked != "auto":
        return asked
    return "xelatex" if xelatex_program() else "embedded"
