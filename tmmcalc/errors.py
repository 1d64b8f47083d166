"""The errors a user can meet. Each carries a finished message and the command line's exit status."""

import difflib
from collections.abc import Iterable, Mapping
from decimal import ROUND_DOWN, Context
from typing import NamedTuple

from tmmcalc.common.limits import FAULTS_SHOWN

Places = Mapping[str, str]  # where each field is written, as in "line 12"
HINT = "warning: "
_HINTS_SHOWN = 3


class TmmError(Exception):
    """Base of the package's errors."""

    exit_status = 1


class Fault(NamedTuple):
    """What is wrong with one field, and the cure."""

    field: str
    message: str

    def worded(self, places: Places) -> str:
        return ": ".join(filter(None, (self.field, place_of(self.field, places), self.message)))


def place_of(field: str, places: Places) -> str:
    """That of the field, or else of the nearest table that holds it."""
    while field:
        if place := places.get(field) or places.get(field.lower()):
            return place
        field = field.rpartition("[" if field.endswith("]") else ".")[0]
    return ""


class InputError(TmmError):
    """The variant, or an argument, cannot be used as it is."""

    exit_status = 2
    faults: tuple[Fault, ...] = ()
    hints: tuple[Fault, ...] = ()  # likely slips, which may be the faults' cause

    @classmethod
    def in_file(
        cls, source: str, faults: Iterable[Fault], places: Places | None = None, hints: Iterable[Fault] = ()
    ) -> "InputError":
        """The message has a line for each fault, and after them a line that starts with HINT for each hint."""
        found = tuple(dict.fromkeys(faults))
        lines = [fault.worded(places or {}) for fault in found[:FAULTS_SHOWN]]
        lines += ["there are more faults; mend these first"] * (len(found) > FAULTS_SHOWN)
        lines = [f"{source}: {line}" for line in lines]
        hints = tuple(hints)
        lines += [f"{HINT}{source}: {hint.worded(places or {})}" for hint in hints[:_HINTS_SHOWN]]
        if rest := [hint.field for hint in hints[_HINTS_SHOWN:] if hint.field]:
            lines.append(f"{HINT}{source}: check these too: {', '.join(rest[:FAULTS_SHOWN])}")
        error = cls("\n".join(lines))
        error.faults, error.hints = found, hints
        return error


class OutputError(TmmError):
    """A typesetter or the file system failed."""

    exit_status = 3


def internal_error(error: Exception, source: str = "") -> TmmError:
    message = f"internal error: {type(error).__name__}: {error}; please report it, with the variant's file"
    return TmmError(f"{source}: {message}" if source else message)


def nearest(word: str, known: Iterable[str]) -> str | None:
    names = list(known)
    by_case = {name.lower(): name for name in names}
    return by_case.get(word.lower()) or next(iter(difflib.get_close_matches(word[:100], names, n=1)), None)


def rounded_down(limit: float) -> str:
    """A limit to advise, in four digits that are not above it."""
    return f"{float(Context(prec=4, rounding=ROUND_DOWN).create_decimal(f'{limit:.12g}')):g}"


def suggestion(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """The cure for an unknown name: the nearest known one, or else `otherwise` or all of them."""
    names = list(known)
    if found := nearest(word, names):
        return f'did you mean "{found}"?'
    return otherwise or (f"use one of: {', '.join(names[:40])}" if names else "define it first")
