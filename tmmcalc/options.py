"""The choices that a build takes, checked before any work is done."""

from dataclasses import dataclass

from tmmcalc.errors import InputError
from tmmcalc.vocabulary import languages

ENGINES = ("auto", "xelatex", "embedded")
PROFILES = ("full",)


def check_options(engine: str, lang: str | None, profile: str | None) -> None:
    for option, value, allowed in (
        ("engine", engine, ENGINES),
        ("lang", lang, languages()),
        ("profile", profile, PROFILES),
    ):
        if value is not None and value not in allowed:
            raise InputError(f'--{option}: "{value}" is not available; use {" or ".join(allowed)}')


@dataclass(frozen=True)
class Options:
    """The keyword arguments of `build`."""

    engine: str = "auto"
    lang: str | None = None
    profile: str | None = None
    dxf: bool = False
    tiles: bool = False

    def __post_init__(self) -> None:
        check_options(self.engine, self.lang, self.profile)
