"""Marks a filled form against the exact results."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from tmmcalc.apps.teaching.forms import Form, data_code, read_form
from tmmcalc.apps.teaching.slips import carried_slips, slipped_values
from tmmcalc.apps.teaching.steps import Kind, Step, course_steps, unit_text
from tmmcalc.common import conventions
from tmmcalc.common.messages import Message, with_cure
from tmmcalc.common.tabular import number_in
from tmmcalc.common.tabular.writing import Cell, Table
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.errors import Fault, InputError
from tmmcalc.results import Results
from tmmcalc.solver import solve
from tmmcalc.solver.findings import require_agreement
from tmmcalc.solver.linkage import cycle_angle_deg
from tmmcalc.variant import Variant, load
from tmmcalc.variant.catalogue import catalogue, expand
from tmmcalc.variant.cycle_checks import beyond_range
from tmmcalc.variant.units import MEASURES, measured, unit_named, unit_size

# A value is judged as if it were at least this share of the largest on its plan: 5 % of that is 0.1 mm in 100.
SMALLEST_SHARE = 0.02
# A direction is the same after whole turns, and its error is a share of a right angle wherever it points.
_DIRECTIONS, _RIGHT_ANGLE = ("correction_angle",), 90


@dataclass(frozen=True)
class Tolerances:
    """Per cent."""

    kinematics: float = conventions.KINEMATICS_TOLERANCE
    forces: float = conventions.FORCES_TOLERANCE
    gears: float = conventions.GEARS_TOLERANCE
    exact: float = 0.0


@dataclass(frozen=True)
class Mark:
    step: Step
    answer: str
    verdict: str  # "right", "wrong", "blank" or "unreadable"
    percent: float | None = None  # how far off
    slip: str = ""

    @property
    def is_wrong(self) -> bool:
        return self.verdict in ("wrong", "unreadable")


@dataclass(frozen=True)
class MarkedForm:
    form: Form
    marks: tuple[Mark, ...]

    def count(self, *verdicts: str) -> int:
        return sum(mark.verdict in verdicts for mark in self.marks)

    @property
    def first_wrong(self) -> Mark | None:
        return next((mark for mark in self.marks if mark.is_wrong), None)

    @property
    def passed(self) -> bool:
        return self.count("right") == len(self.marks)


class Examiner:
    """A form's variant is looked up by name in the catalogue and the instructor's files, never by a path."""

    def __init__(self, own: Sequence[str], tolerances: Tolerances) -> None:
        self._entries = [*(entry for name in own for entry in expand(name)), *catalogue()]
        self._tolerances = tolerances
        self._solved: dict[tuple[str, str], Results] = {}

    def mark(self, path: Path) -> MarkedForm:
        form = read_form(path)
        if (key := (form.variant, form.data)) not in self._solved:
            self._solved[key] = solve(self._variant_of(form))
        return mark_form(form, self._solved[key], self._tolerances)

    def _variant_of(self, form: Form) -> Variant:
        named = [load(entry) for entry in self._entries if entry.name in (form.variant, f"variant{form.variant}")]
        if variant := next((variant for variant in named if form.data in ("", data_code(variant))), None):
            return variant
        if named:
            trouble = Message('"{variant}" had other numbers when this form was written', variant=form.variant)
        else:
            trouble = Message('"{variant}" is not in the catalogue', variant=form.variant)
        fault = Fault("variant", with_cure(trouble, Message("name its file or scheme with --variant")))
        raise InputError.in_file(str(form.path), [fault])


def _crank_angle(form: Form, results: Results) -> float | None:
    """The form's position is a number, or an angle from +x with a degree sign."""
    if not ((linkage := results.linkage) and form.position):
        return None
    found = measured(form.position)
    if linkage.mechanism.crank.cylinder:
        found = None  # its positions are told by their numbers alone
    if found and found.unit == "deg" and (angle := number_in(found.amount)) is not None and abs(angle) < 1e4:
        if refusal := beyond_range(float(angle), linkage.mechanism.crank.range):
            raise InputError.in_file(str(form.path), [Fault("position", refusal)])
        return float(angle)
    positions = {position.label: position for position in linkage.cycle.positions}
    if (label := re.sub("['’`]", "′", form.position)) not in positions:
        message = Message(
            'there is no "{label}"; use {choices}, or a crank angle as in 40°',
            label=label,
            choices=", ".join(positions),
        )
        if linkage.mechanism.crank.cylinder:
            message = Message('there is no "{label}"; use {choices}', label=label, choices=", ".join(positions))
        fault = Fault("position", message)
        raise InputError.in_file(str(form.path), [fault])
    return cycle_angle_deg(linkage.mechanism, positions[label])


def mark_form(form: Form, results: Results, tolerances: Tolerances) -> MarkedForm:
    require_agreement(results)
    crank_deg = _crank_angle(form, results)
    steps = course_steps(results, crank_deg)
    keys = [step.key for step in steps]
    if strays := [key for key, answer in form.answers.items() if key not in keys and number_in(answer) is not None]:
        message = Message("{variant} has no such step; check that the form is this variant's", variant=form.variant)
        fault = Fault(strays[0], message)
        raise InputError.in_file(str(form.path), [fault])
    carried = carried_slips(results, crank_deg)
    marks = (_mark(step, form, _floor(step, steps), getattr(tolerances, step.kind), carried) for step in steps)
    return MarkedForm(form, tuple(marks))


def _floor(step: Step, steps: Sequence[Step]) -> float:
    """Only what is read from a plan beside larger values has one."""
    if step.kind in (Kind.EXACT, Kind.GEARS) or step.unit not in ("m/s", "m/s2", "1/s", "1/s2", "N", "N*m"):
        return 0.0
    return SMALLEST_SHARE * max(abs(other.value) for other in steps if other.unit == step.unit)


def _in_steps_unit(answer: str, unit_beside: str, step: Step) -> Decimal | None:
    """A unit typed with the answer wins over the one beside it."""
    text = answer.lstrip("≈~= ")
    amount, unit = (found.amount, found.unit) if (found := measured(text)) else (text, unit_named(unit_beside))
    above, stroke, below = amount.partition("/")
    number, divisor = number_in(above.strip()), number_in(below.strip()) if stroke else 1
    if number is None or not divisor or (unit and MEASURES[unit] != MEASURES.get(step.unit)):
        return None
    return number / divisor * (unit_size(unit) / unit_size(step.unit) if unit else 1)


def _mark(step: Step, form: Form, floor: float, limit: float, carried: Mapping[str, Mapping[str, float]]) -> Mark:
    answer = form.answers.get(step.key, "")
    if (number := _in_steps_unit(answer, form.units.get(step.key, ""), step)) is None or not abs(number) < 1e100:
        return Mark(step, answer, "unreadable" if answer.strip("-–— ") else "blank")

    def off(value: float, least: float = 0.0) -> float:
        if step.term in _DIRECTIONS:
            return round(100 * abs(math.remainder(float(number) - value, 360)) / _RIGHT_ANGLE, 9)
        return round(100 * abs(float(number) - value) / max(abs(value), least, 1e-9), 9)

    percent = off(step.value) if step.value else None
    if off(step.value, floor) <= limit:
        return Mark(step, answer, "right", percent)
    near = [(off(value), slip) for slip, value in slipped_values(step, carried) if off(value) <= limit]
    return Mark(step, answer, "wrong", percent, min(near, key=lambda found: found[0])[1] if near else "")


def report(marked: Sequence[MarkedForm], unread: Sequence[Path], words: Vocabulary) -> list[Table]:
    """A row for each form, and then each form's marks."""
    captions = words.teaching
    headings = [captions["file"], *(words.steps[key] for key in ("student", "group", "variant"))]
    rows: list[list[Cell]] = [
        [*headings, *(captions[key] for key in ("right", "wrong", "blank", "first_wrong", "slip"))]
    ]
    details = []
    for each in marked:
        form, first = each.form, each.first_wrong
        counts = each.count("right"), each.count("wrong", "unreadable"), each.count("blank")
        cause = [first.step.name(words), captions.get(first.slip)] if first else []
        rows.append([form.path.name, form.student, form.group, form.variant, *counts, *cause])
        details.append(Table(form.student or form.path.stem, _details(each, words)))
    rows += [[path.name, *[None] * 6, captions["unread"]] for path in unread]
    return [Table(captions["marks"], rows), *details]


def _details(marked: MarkedForm, words: Vocabulary) -> list[list[Cell]]:
    captions = words.teaching
    rows: list[list[Cell]] = [
        [captions[k] for k in ("quantity", "answer", "key", "unit", "percent", "verdict", "slip")]
    ]
    for mark in marked.marks:
        step = mark.step
        percent = None if mark.percent is None else round(mark.percent, 1)
        exact, unit = float(f"{step.value:.4g}"), unit_text(step.unit, words)
        rows.append(
            [step.name(words), mark.answer, exact, unit, percent, captions[mark.verdict], captions.get(mark.slip)]
        )
    return rows
