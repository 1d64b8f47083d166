"""The shipped variants, and the way from a name or a path to a file."""

import difflib
import os
from collections.abc import Iterable
from pathlib import Path

from tmmcalc.errors import InputError
from tmmcalc.resources import VARIANTS


def catalogue_names() -> list[str]:
    return sorted(path.stem for path in VARIANTS.glob("*.toml"))


def suggestion(word: str, known: Iterable[str]) -> str:
    """The cure for an unknown name: the nearest known one, or else all of them."""
    names = list(known)
    if nearest := difflib.get_close_matches(word, names, n=1):
        return f'did you mean "{nearest[0]}"?'
    return f"use one of: {', '.join(names)}" if names else "define it first"


def locate(variant: str | os.PathLike[str]) -> Path:
    """A catalogue name wins over a file of the same bare name; `./name` means the file."""
    if isinstance(variant, str) and variant in catalogue_names():
        return VARIANTS / f"{variant}.toml"
    path = Path(variant)
    if os.path.isfile(path):  # noqa: PTH113 - Path.is_file raises on an overlong name
        return path
    raise InputError(f"{variant}: no such file or catalogue variant; {suggestion(path.stem, catalogue_names())}")
