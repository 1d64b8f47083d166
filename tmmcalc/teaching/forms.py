"""The answer form: written blank, and read back filled."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from tmmcalc.errors import Fault, InputError
from tmmcalc.files import file_errors, publish
from tmmcalc.results import Results
from tmmcalc.solver import solve
from tmmcalc.tabular import read_grid
from tmmcalc.tabular.writing import Cell, Table, encoded, save
from tmmcalc.teaching.roster import Student
from tmmcalc.teaching.steps import course_steps, unit_text
from tmmcalc.variant import load
from tmmcalc.vocabulary import Vocabulary

_NAME, _ANSWER, _UNIT, _CODE = range(4)  # the columns. A row is known by its code, in any language
_HEAD = ("variant", "student", "group", "position")


@dataclass(frozen=True)
class Form:
    path: Path
    variant: str
    student: str
    group: str
    position: str
    answers: Mapping[str, str]  # by the step's key, as typed


def blank_form(results: Results, words: Vocabulary, student: str = "", group: str = "") -> Table:
    captions, document = words.teaching, results.variant.document
    head = {"variant": results.variant.name, "student": student or document.student, "group": group or document.group}
    if results.linkage:
        head["position"] = results.linkage.cycle.studied_position.label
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
    with file_errors(path):
        if path.exists() and path.read_bytes() != content:
            raise InputError(f"--out: {path} exists and may hold answers; choose another name, or remove it")
    publish({path.name: content}, path.parent)


def hand_out_forms(students: Iterable[Student], out: Path, words: Vocabulary) -> int:
    """A named blank form for each who has none yet, and how many those were."""
    count = 0
    for student in students:
        if not (path := out / student.folder / f"{student.file_name}.xlsx").exists():
            with suppress(InputError):  # the variant's own build reports it
                save(path, blank_form(solve(load(student.entry)), words, student.name, student.group))
                count += 1
    return count


def form_files(places: Iterable[Path], report: Path | None) -> list[Path]:
    """The files named, and those in the folders named but for the report and Excel's lock files."""
    found: list[Path] = []
    for place in places:
        if not place.is_dir():
            if report and place.resolve() == report.resolve():
                raise InputError(f"--out: {report} is a form that is being marked; choose another name")
            found.append(place)
            continue
        inside = [
            path
            for path in sorted(place.rglob("*"))
            if path.suffix.lower() in (".xlsx", ".csv") and not path.name.startswith(("~$", "."))
            if not (report and path.resolve() == report.resolve())
        ]
        if not inside:
            raise InputError(f"{place}: this folder has no .xlsx or .csv forms")
        found += inside
    return found


def read_form(path: Path) -> Form:
    cells: dict[str, str] = {}
    for row in read_grid(path):
        if len(row) > _CODE + 1 and row[_CODE + 1] and row[_UNIT].isdigit():
            cure = "the decimal comma has split the answer in two; put it in quotes, or use a decimal point"
            raise InputError.in_file(str(path), [Fault(row[_CODE + 1], cure)])
        if len(row) > _CODE and row[_CODE]:
            if row[_CODE] in cells:
                raise InputError.in_file(str(path), [Fault(row[_CODE], "this row is given twice; remove one")])
            cells[row[_CODE]] = row[_ANSWER]
    if not cells.get("variant"):
        raise InputError(f"{path}: this is not an answer form, or its variant is erased; `check --blank` writes one")
    variant, student, group, position = (cells.pop(key, "") for key in _HEAD)
    return Form(path, variant, student, group, position, cells)
