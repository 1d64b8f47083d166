"""The answer form: written blank, and read back filled."""

import hashlib
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from pydantic import BaseModel

from tmmcalc.apps.teaching.roster import Student
from tmmcalc.apps.teaching.steps import course_steps, unit_text
from tmmcalc.common.files import publish
from tmmcalc.common.messages import Message, located
from tmmcalc.common.tabular import Grid, read_grid, read_sheets, transposed
from tmmcalc.common.tabular.reading import OTHER_FORMATS
from tmmcalc.common.tabular.writing import Cell, Table, encoded, require_new
from tmmcalc.common.vocabulary import Vocabulary, vocabularies, vocabulary
from tmmcalc.errors import Fault, InputError
from tmmcalc.project.folder import is_kept_copy, replace_files
from tmmcalc.results import Results
from tmmcalc.solver import solve
from tmmcalc.variant import Variant, load
from tmmcalc.variant.table_layout import split_unit
from tmmcalc.variant.units import unit_named

_HEAD = ("variant", "student", "group", "position", "data")  # a row is known by its code, in any language
_NAMES: Any = {"loads": {"__all__": {"name"}}, "motor": {"name"}, "name": True}  # words, which change no answer
_CODE = re.compile("[A-Za-z]")  # the name of a point further on may be Cyrillic


@dataclass(frozen=True)
class Form:
    path: Path
    variant: str
    student: str
    group: str
    position: str
    data: str  # the code of the variant's numbers
    answers: Mapping[str, str]  # by the step's key, as typed
    units: Mapping[str, str] = field(default_factory=dict)  # those beside the answers


def data_code(variant: Variant) -> str:
    """Tells apart variants of one name, and a table that has changed since its forms were handed out."""
    sections: tuple[BaseModel | None, ...]
    sections = (variant.linkage, variant.flywheel, variant.gear_train, variant.gear_pair, variant.cam)
    sections += variant.further_cams
    later = (variant.chain, variant.transient, variant.friction, variant.balancing, variant.rotor)
    sections += tuple(filter(None, later))  # so that a variant without them keeps its code
    numbers = repr(
        [
            section.model_dump(exclude_defaults=True, exclude=_NAMES, warnings=False) if section else None
            for section in sections
        ]
    )
    rounded = re.sub(r"\d+\.\d+(e-?\d+)?", lambda number: f"{float(number[0]):.4g}", numbers)
    return "#" + hashlib.sha256(rounded.encode()).hexdigest()[:6]


def blank_form(results: Results, words: Vocabulary, student: str = "", group: str = "") -> Table:
    captions, document = words.teaching, results.variant.document
    head = {"variant": results.variant.name, "student": student or document.student, "group": group or document.group}
    if results.linkage:
        head["position"] = results.linkage.cycle.studied_position.label
    head["data"] = data_code(results.variant)
    rows: list[list[Cell]] = [[captions["form"]], [captions["form_hint"]], [captions["form_signs"]]]
    rows += [[words.steps[key], text, None, key] for key, text in head.items()]
    rows += [[], [captions[key] for key in ("quantity", "answer", "unit", "code")]]
    header = len(rows) - 1
    # The answers' cells are text, or Excel would take 1.5 for a date where the decimal sign is a comma.
    rows += [[step.name(words), "", unit_text(step.unit, words), step.key] for step in course_steps(results)]
    return Table(captions["form"], rows, header)


def write_blank(results: Results, path: Path, words: Vocabulary) -> None:
    """Never over a file with other content: it may be a filled form."""
    content = encoded(path, [blank_form(results, words)])
    # Translators: this ends "{path} exists and {reason}".
    require_new(path, content, Message("may hold answers"))
    publish({path.name: content}, path.parent)


def hand_out_forms(
    students: Iterable[Student], out: Path, lang: str | None, notify: Callable[[str], object] = lambda notice: None
) -> int:
    """A named blank form for each who has not begun to fill one in, and how many those were.

    `notify` is told of each file that was in the way, and of what became of it.
    """
    count = 0
    for student in students:
        path = out / student.folder / f"{student.file_name}.xlsx"
        try:
            results = solve(load(student.entry))
        except InputError:
            continue  # a faulty variant is reported by its own build
        try:
            earlier = read_form(path) if path.exists() else None
        except InputError:
            message = Message(
                "this file cannot be read as a form, and is left as it is; move it away to get a blank one"
            )
            notify(located(path, message))
            continue
        if earlier and any(earlier.answers.values()):
            if earlier.data not in ("", data_code(results.variant)):
                notify(
                    located(path, Message("this form has answers for other numbers; move it away to get a blank one"))
                )
            continue
        form = blank_form(results, vocabulary(lang or results.variant.document.lang), student.name, student.group)
        for notice in replace_files({path.name: encoded(path, [form])}, path.parent):
            notify(located(path, notice))
        count += 1
    return count


def report_headings() -> list[list[str]]:
    """What a file of marks opens with, in each language."""
    return [[words.teaching["file"], words.steps["student"]] for words in vocabularies()]


def _is_report(path: Path) -> bool:
    with suppress(InputError, IndexError):
        return read_grid(path)[0][:2] in report_headings()
    return False


def form_files(places: Iterable[Path]) -> list[Path]:
    """The files and patterns named, and the spreadsheets in the folders named but for our own marks and kept copies."""
    found: list[Path] = []
    for place in places:
        if not place.is_dir() and (place.exists() or not re.search(r"[*?]", place.name)):
            found.append(place)
            continue
        inside = [
            path
            for path in sorted(place.rglob("*") if place.is_dir() else place.parent.glob(place.name))
            if path.suffix.lower() in (".xlsx", ".csv", *OTHER_FORMATS) and not path.name.startswith(("~$", "."))
            if not _is_report(path) and (path.parent == place or not place.is_dir() or not is_kept_copy(path))
        ]
        if not inside:
            raise InputError.at(place, Message("there are no .xlsx or .csv forms here"))
        found += inside
    return found


def _either_way(grid: Grid) -> list[Grid]:
    """Turned, if the codes stand in a row."""
    return [transposed(grid)] if any({"variant", "student"} <= set(row) for row in grid) else [grid]


def read_form(path: Path) -> Form:
    """Of a workbook with copies of the form, the one that has answers."""
    grids = {title: grid for title, sheet in read_sheets(path).items() for grid in _either_way(sheet)}
    forms = {title: _form_on(grid, path) for title, grid in grids.items() if any("variant" in row[2:] for row in grid)}
    filled = [title for title, form in forms.items() if any(form.answers.values())] or list(forms)[:1]
    if rival := next((title for title in filled if forms[title] != forms[filled[0]]), None):
        message = Message(
            'the sheets "{first}" and "{second}" have different answers; keep only the one to be marked',
            first=filled[0],
            second=rival,
        )
        raise InputError.at(path, message)
    return forms[filled[0]] if filled else _form_on([], path)


def _form_on(grid: Grid, path: Path) -> Form:
    """The row that names the variant shows where the codes and the answers are, even after a column is inserted."""
    head = next((row for row in grid if "variant" in row[2:]), [])
    codes = head.index("variant", 2) if head else 0
    if len(filled := [index for index in range(codes) if head[index]]) < 2:
        raise InputError.at(
            path, Message("this is not an answer form, or its variant is erased; `check --blank` writes one")
        )
    answers, cells, units, faults = filled[-1], dict[str, str](), {}, []
    for number, row in enumerate(grid, 1):
        if row[answers + 1].isdigit() and any(row[codes + 1 : codes + 2]):
            faults.append(
                Fault(
                    row[codes + 1],
                    located(
                        Message("row {number}", number=number),
                        Message(
                            "the decimal comma has split the answer in two; put it in quotes, or use a decimal point"
                        ),
                    ),
                )
            )
        elif _CODE.match(code := row[codes]) and code != row[answers]:
            if code in cells:
                faults.append(
                    Fault(
                        code,
                        located(Message("row {number}", number=number), Message("this row is given twice; remove one")),
                    )
                )
            cells[code] = row[answers]
            units[code] = next(filter(unit_named, (*row[answers + 1 : codes], split_unit(row[filled[0]])[1])), "")
    if faults:
        raise InputError.in_file(str(path), faults)
    variant, student, group, position, data = (cells.pop(key, "") for key in _HEAD)
    return Form(path, variant, student, group, position, data, cells, units)
