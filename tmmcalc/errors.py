"""The errors a user can meet. Each carries a message, whose `str()` is English, and the command's exit status."""

import difflib
from collections.abc import Iterable, Mapping
from decimal import ROUND_DOWN, Context
from typing import NamedTuple, Self

from tmmcalc.common.limits import FAULTS_SHOWN
from tmmcalc.common.messages import Joined, Message, located, message_of

Places = Mapping[str, str]  # where each field is written, as in "line 12"
ERROR = Message("error")
WARNING = Message("warning")
HINT = f"{WARNING}: "  # what a hint's line starts with in English
_HINTS_SHOWN = 3
_NAMES_SHOWN = 40
_LONGEST_COMPARED = 100  # characters of a misspelt word


class TmmError(Exception):
    """Base of the package's errors."""

    exit_status = 1

    @classmethod
    def at(cls, *parts: object) -> Self:
        """Makes the error from its places and then its message: `InputError.at(path, Message("…"))`."""
        return cls(located(*parts))

    @property
    def message(self) -> str:
        """The text of `str(error)`, with the ids and arguments that `translation.translate` needs."""
        return message_of(self)


class Fault(NamedTuple):
    """What is wrong with one field, and the cure."""

    field: str
    message: str

    def worded(self, places: Places) -> str:
        """Gives one line, as in `cam.law: line 7: this is required; add it`."""
        return located(self.field, place_of(self.field, places), self.message)


def place_of(field: str, places: Places) -> str:
    """Gives the place of the field, or else that of the nearest table that holds it."""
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
        found, hints = tuple(dict.fromkeys(faults)), tuple(hints)
        lines = [located(source, fault.worded(places or {})) for fault in found[:FAULTS_SHOWN]]
        if len(found) > FAULTS_SHOWN:
            lines.append(located(source, Message("there are more faults; mend these first")))
        lines += [located(WARNING, source, hint.worded(places or {})) for hint in hints[:_HINTS_SHOWN]]
        if rest := [hint.field for hint in hints[_HINTS_SHOWN:] if hint.field]:
            fields = ", ".join(rest[:FAULTS_SHOWN])
            lines.append(located(WARNING, source, Message("check these too: {fields}", fields=fields)))
        error = cls(Joined("\n", lines))
        error.faults, error.hints = found, hints
        return error


class OutputError(TmmError):
    """A typesetter or the file system failed."""

    exit_status = 3


def internal_error(error: Exception, source: str = "") -> TmmError:
    """Wraps a fault of the program itself, so that the user sees a request to report it and no traceback."""
    message = Message(
        "internal error: {kind}: {reason}; please report it, with the variant's file",
        kind=type(error).__name__,
        reason=message_of(error),
    )
    return TmmError.at(source, message)


def nearest(word: str, known: Iterable[str]) -> str | None:
    """Gives the known name that the word is a likely misspelling of, if there is one."""
    names = list(known)
    by_case = {name.lower(): name for name in names}
    if word.lower() in by_case:
        return by_case[word.lower()]
    alike = difflib.get_close_matches(word[:_LONGEST_COMPARED], names, n=1)
    return alike[0] if alike else None


def rounded_down(limit: float) -> str:
    """Gives a limit to advise, in four digits that are not above it."""
    rounded = Context(prec=4, rounding=ROUND_DOWN).create_decimal(f"{limit:.12g}")
    return f"{float(rounded):g}"


def suggestion(word: str, known: Iterable[str], otherwise: str = "") -> str:
    """Gives the cure for an unknown name: the nearest known one, or else `otherwise` or all of them."""
    names = list(known)
    if found := nearest(word, names):
        return Message('did you mean "{name}"?', name=found)
    if otherwise:
        return otherwise
    if names:
        return Message("use one of: {names}", names=", ".join(names[:_NAMES_SHOWN]))
    return Message("define it first")
