"""The errors a user can meet. Each carries a finished message and the command line's exit status."""

import difflib
from collections.abc import Iterable
from typing import NamedTuple


class TmmError(Exception):
    """Base of the package's errors."""

    exit_status = 1


class Fault(NamedTuple):
    """What is wrong with one field, and the cure."""

    field: str
    message: str


class InputError(TmmError):
    """The variant, or an argument, cannot be used as it is."""

    exit_status = 2

    @classmethod
    def in_file(cls, source: str, faults: Iterable[Fault]) -> "InputError":
        return cls("\n".join(f"{source}: {fault.field}: {fault.message}" for fault in faults))


class OutputError(TmmError):
    """A typesetter or the file system failed."""

    exit_status = 3


def suggestion(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """The cure for an unknown name: the nearest known one, or else `otherwise` or all of them."""
    names = list(known)
    if nearest := difflib.get_close_matches(word, names, n=1):
        return f'did you mean "{nearest[0]}"?'
    return otherwise or (f"use one of: {', '.join(names)}" if names else "define it first")
