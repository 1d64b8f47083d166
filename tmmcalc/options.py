"""The choices that a build takes, checked before any work is done."""

from dataclasses import dataclass

from tmmcalc.errors import InputError
from tmmcalc.profile import load_profile
from tmmcalc.vocabulary import languages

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
        for option, value, allowed in (("engine", self.engine, ENGINES), ("lang", self.lang, languages())):
            if value is not None and value not in allowed:
                raise InputError(f'--{option}: "{value}" is not available; use {" or ".join(allowed)}')
        if self.profile is not None:
            load_profile(self.profile)
