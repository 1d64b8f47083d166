"""The instructor's commands. Heavy modules are imported when a command runs."""

from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import tmmcalc
from tmmcalc.apps.cli import app as shared
from tmmcalc.apps.cli.app import command, finish
from tmmcalc.apps.cli.console import complain, indented, language, say, warn
from tmmcalc.apps.cli.progress import show_batch, with_bar
from tmmcalc.common import conventions
from tmmcalc.common.languages import DEFAULT_LANGUAGE
from tmmcalc.common.messages import Message, all_of, located, with_cure
from tmmcalc.common.translation import translate
from tmmcalc.errors import WARNING, InputError, TmmError

if TYPE_CHECKING:
    from tmmcalc.apps.teaching.marking import Mark, MarkedForm
    from tmmcalc.common.vocabulary import Vocabulary
    from tmmcalc.results import Results

_SLIPS = {
    "sign": Message("the sign is wrong"),
    "millimetres": Message("millimetres and metres are mixed up"),
    "rpm": Message("rpm was used for rad/s"),
    "kilo": Message("it is in thousands, such as kN for N"),
    "decimal": Message("the decimal point has slipped"),
    "radians": Message("radians were used for degrees"),
    "no_coriolis": Message("the Coriolis term is missing"),
    "half_coriolis": Message("the Coriolis term lacks its factor 2"),
    "reversed_coriolis": Message("the Coriolis term points the wrong way"),
}


def _words(lang: str | None) -> "Vocabulary":
    from tmmcalc.common.vocabulary import vocabulary
    from tmmcalc.project.options import Options

    return vocabulary(Options(lang=lang).lang or DEFAULT_LANGUAGE)


def _notify(notice: str) -> None:
    """For a notice that names its own file."""
    say(located(WARNING, notice), err=True)


@command()
def answers(
    variants: shared.Variants = None,
    everything: shared.Everything = False,
    out: Annotated[Path, typer.Option(help="An .xlsx or a .csv file.")] = Path("answers.xlsx"),
    lang: shared.Lang = None,
) -> None:
    """Write an answer key: a row for each variant, and its table of positions."""
    from tmmcalc.apps.batch import select
    from tmmcalc.apps.teaching.answers import key_files, write_answers
    from tmmcalc.project.folder import require_not_input
    from tmmcalc.solver.findings import require_agreement, warnings

    words, (entries, refused) = _words(lang), select(variants or [], everything=everything)
    failed = {name: complain(error) for name, error in refused.items()}
    for file in key_files(out):
        require_not_input(file, (entry.scheme.table.path for entry in entries if entry.scheme.table))

    def solved() -> Iterator["Results"]:
        for entry in with_bar(entries, len(entries), Message("Solving")):
            try:
                results = tmmcalc.solve(tmmcalc.load(entry))
                require_agreement(results)
            except TmmError as error:
                failed[entry.address] = complain(error)
                continue
            warn(entry.address, warnings(results))
            yield results

    if files := write_answers(solved(), out, words, lambda notice: warn(str(out), [notice])):
        written = Message("wrote {path}", path=all_of(files))
        say(with_cure(written, Message("left out: {names}", names=", ".join(failed))) if failed else written)
    finish(list(failed.values()), len(entries) + len(refused))


@command()
def generate(
    scheme: Annotated[
        str,
        typer.Argument(
            metavar="SCHEME", help="A machine of the catalogue, or a variant file.", autocompletion=shared.variant_names
        ),
    ],
    out: Annotated[Path, typer.Option(help="A .csv or an .xlsx file. A copy of the scheme is put beside it.")],
    count: Annotated[int, typer.Option(min=1, max=1000, help="How many variants.")] = 10,
    seed: Annotated[int, typer.Option(help="The same seed gives the same table.")] = 1,
    ranges: Annotated[
        list[str] | None,
        typer.Option("--range", metavar="NAME=LOW:HIGH[:STEP]", help="In the table's units; or NAME=A|B|C."),
    ] = None,
    lang: shared.Lang = None,
) -> None:
    """Write a table of new variants that pass every check."""
    from tmmcalc.apps.teaching import generate as generator
    from tmmcalc.common.tabular.writing import require_spreadsheet
    from tmmcalc.variant.catalogue import find_scheme

    words, found = _words(lang), find_scheme(scheme)
    require_spreadsheet(out)
    generator.check_destination(found, out)
    drawn = generator.generate(found, dict(map(generator.parse_range, ranges or [])), count, seed)
    copy = generator.write_variants(found, list(with_bar(drawn, count, Message("Drawing"))), out, words)
    message = Message(
        "wrote {count} variants in {path}; `tmm-report build {scheme}` builds them", count=count, path=out, scheme=copy
    )
    say(message)


@command()
def roster(
    file: Annotated[Path, typer.Argument(metavar="ROSTER", help="CSV or XLSX with name, group and variant.")],
    scheme: Annotated[str | None, typer.Option(help="The machine of variants given by numbers.")] = None,
    projects: Annotated[bool, typer.Option("--projects", help="Whole projects, instead of assignment sheets.")] = False,
    forms: Annotated[bool, typer.Option("--forms", help="Also a blank answer form for each.")] = False,
    out: shared.OutFolder = Path("build"),
    engine: shared.Engine = "auto",
    lang: shared.Lang = None,
    profile: shared.Profile = None,
    docx: shared.Docx = False,
    dxf: shared.Dxf = False,
    tiles: shared.Tiles = False,
    jobs: shared.Jobs = None,
    force: shared.Force = False,
) -> None:
    """Give each student of a list an assignment sheet, or a project in their name."""
    from tmmcalc.apps.batch import run_jobs
    from tmmcalc.apps.teaching.roster import read_roster
    from tmmcalc.project.options import Options

    options = Options(engine.lower(), lang, profile, dxf, tiles, docx)
    students = read_roster(file, scheme, _notify)
    if forms:
        from tmmcalc.apps.teaching.forms import hand_out_forms

        count = hand_out_forms(students, out, lang, _notify)
        say(Message("wrote {count} answer forms; any with answers in them are kept", count=count))
    work = [student.job(out, options, assignment_only=not projects) for student in students]
    show_batch(run_jobs(work, jobs, force=force), len(work))


def percent(text: str) -> float:
    value = shared.number(str(text).removesuffix("%").strip())
    if not 0 <= value <= 100:
        raise typer.BadParameter(translate(Message("give a number from 0 to 100"), language(err=True)))
    return value


Percent = Annotated[float, typer.Option(parser=percent, metavar="PERCENT", help="The tolerance.")]


@command()
def check(
    forms: Annotated[
        list[Path] | None, typer.Argument(metavar="FORM...", help="Filled forms, or folders of them.")
    ] = None,
    blank: Annotated[str | None, typer.Option(metavar="VARIANT", help="Write this variant's blank form.")] = None,
    out: Annotated[Path | None, typer.Option(help="An .xlsx or a .csv file: the marks, or the blank form.")] = None,
    variants: Annotated[
        list[str] | None, typer.Option("--variant", help="Your own scheme or variant file that the forms name.")
    ] = None,
    kinematics: Percent = conventions.KINEMATICS_TOLERANCE,
    forces: Percent = conventions.FORCES_TOLERANCE,
    gears: Percent = conventions.GEARS_TOLERANCE,
    lang: shared.Lang = None,
) -> None:
    """Mark filled answer forms, or write a blank one."""
    from tmmcalc.apps.teaching.forms import form_files, report_headings, write_blank
    from tmmcalc.apps.teaching.marking import Examiner, Tolerances, report
    from tmmcalc.common.tabular.writing import encoded, require_replaceable, require_spreadsheet
    from tmmcalc.project.folder import replace_files, require_not_input

    words = _words(lang)
    if bool(blank) == bool(forms):
        raise InputError(Message("give filled forms to mark, or --blank VARIANT to write one, but not both"))
    if blank:
        results = tmmcalc.solve(blank)
        path = out or Path(f"{results.variant.name}-form.xlsx")
        write_blank(results, path, _words(lang or results.variant.document.lang))
        say(Message("wrote {path}", path=path))
        return
    if out:
        require_spreadsheet(out)
        require_not_input(out, forms or [])
        require_replaceable(out, *report_headings())
    examiner, files = Examiner(variants or [], Tolerances(kinematics, forces, gears)), form_files(forms or [])
    marked, unread, statuses = [], [], []
    for file in files:
        try:
            marked.append(examiner.mark(file))
        except TmmError as error:
            statuses.append(complain(error))
            unread.append(file)
            continue
        _print_marks(marked[-1], words, in_full=len(files) == 1)
        if not marked[-1].passed:
            statuses.append(1)
    if out and marked:
        warn(str(out), replace_files({out.name: encoded(out, report(marked, unread, words))}, out.parent))
        say(Message("wrote {path}", path=out))
    finish(statuses, len(files))


def _unreadable(answer: str) -> str:
    from tmmcalc.common.tabular.dates import is_date
    from tmmcalc.variant.units import measured

    if is_date(answer):
        return Message("Excel has turned it into a date")
    return Message("its unit does not suit this quantity") if measured(answer) else Message("it is not a number")


def _print_marks(marked: "MarkedForm", words: "Vocabulary", *, in_full: bool) -> None:
    from tmmcalc.apps.teaching.steps import unit_text

    form, wrong = marked.form, [mark for mark in marked.marks if mark.is_wrong]
    who = ", ".join(filter(None, (form.student, form.group, form.variant)))
    counts = Message(
        "{right} right, {wrong} wrong, {blank} blank",
        right=marked.count("right"),
        wrong=len(wrong),
        blank=marked.count("blank"),
    )
    say(located(f"{form.path} ({who})", counts))
    for mark in wrong if in_full else wrong[:1]:
        step = mark.step
        opening = Message("first wrong step") if mark is wrong[0] else Message("then")
        exact = f"{step.value:.4g} {unit_text(step.unit, words)}".strip()
        verdict = with_cure(Message("{answer} for {exact}", answer=mark.answer, exact=exact), _cause(mark))
        say(indented(located(opening, f"{step.key} ({step.name(words)})", verdict)))


def _cause(mark: "Mark") -> str:
    if mark.verdict == "unreadable":
        return _unreadable(mark.answer)
    if mark.slip in _SLIPS:
        return _SLIPS[mark.slip]
    return Message("{percent:.1f} % off", percent=mark.percent) if mark.percent else Message("it should be zero")
