"""Checks whole projects as an instructor would. `make machines` and `make catalogue` run it.

    pytest tests/audit.py --build-into=FOLDER --each-machine
    pytest tests/audit.py --build-into=FOLDER --shard=1/4 --engine=xelatex --note-lang=ru
    pytest tests/audit.py --built=FOLDER

The first two build variants of the catalogue, and check what each build drew. The last checks projects that
`tmm-report build` has written, and so has to solve and draw each again.
"""

import re
from functools import cache, partial

import pypdfium2
import pytest

from tests.support.languages import foreign_words
from tests.support.layout_checks import assert_figures_fit, assert_laid_out
from tests.support.note_checks import assert_sound, last_printed
from tests.support.page_breaks import (
    content_boxes,
    figures_before_their_mention,
    figures_inside_tables,
    half_empty,
    read_pages,
)
from tests.support.primitives import overlapping_texts
from tests.support.projects import build_project, one_of_each_machine, redraw_project
from tmmcalc.apps.batch import shard_of
from tmmcalc.document.typeset.tails import with_tails
from tmmcalc.drawing.pdf import to_pdf
from tmmcalc.drawing.primitives import SHEET
from tmmcalc.project.export import to_json
from tmmcalc.variant.catalogue import catalogue

COURSE_TOLERANCE = 0.07  # between two graphical methods
PRINTED = 2e-3  # relative: a result has four digits, and may be a difference of two others that have four


@cache  # pytest keeps a project from check to check only if its parameter is the same object
def chosen_projects(config):
    """By name, a function that makes each."""
    options = config.option
    if options.built:
        folders = sorted(path.parent for path in options.built.glob("*/results.json"))
        return {folder.name: partial(redraw_project, folder) for folder in folders}
    if not options.build_into:
        return {}
    if options.each_machine:
        builds = one_of_each_machine()
    else:
        builds = [(entry.name, options.engine, options.note_lang) for entry in catalogue()]
    projects = {}
    for name, engine, lang in shard_of(builds, options.shard):
        projects[f"{name}-{engine}-{lang}"] = partial(build_project, name, options.build_into, engine, lang)
    return projects


def pytest_generate_tests(metafunc):
    projects = chosen_projects(metafunc.config)
    if not projects:
        raise pytest.UsageError("give --build-into=FOLDER, or --built=FOLDER with built projects in it")
    # Under `--dist loadgroup`, one process makes a project and runs all its checks.
    cases = [pytest.param(make, id=name, marks=pytest.mark.xdist_group(name)) for name, make in projects.items()]
    metafunc.parametrize("project", cases, indirect=True, scope="module")


@pytest.fixture(scope="module")
def project(request):
    return request.param()


def test_the_files_are_of_this_note_and_these_results(project):
    assert with_tails(project.body) in project.tex
    assert (project.folder / "results.json").read_text("utf-8") == to_json(project.results)


def test_the_files_are_of_these_sheets_and_the_note_counts_them(project):
    album, words = project.context.album, project.context.words
    names = [f"sheet{number}.pdf" for number in range(1, len(album.sheets) + 1)]
    assert {path.name for path in project.folder.glob("sheet*.pdf") if "-" not in path.name} == set(names)
    for name, sheet in zip(names, album.sheets, strict=True):
        drawn = to_pdf(sheet.drawing, SHEET, album.size, words.drawing[sheet.subject])
        is_same = (project.folder / name).read_bytes() == drawn
        assert is_same, name
    if "flywheel" in project.data:  # a short assignment has no abstract
        assert re.findall(r"(?:Графічна частина|Графическая часть): (\d+)~", project.tex) == [str(len(names))]


def test_the_printed_arithmetic_holds(project):
    assert_sound(project.tex)


def test_the_note_is_in_one_language(project):
    assert foreign_words(project.body, project.lang) == []


def test_the_note_prints_the_results(project):
    printed, data = last_printed(project.tex), project.data
    if cylinder := data["linkage"].get("cylinder"):
        expected = {r"p_{\text{max}}": cylinder["max_pressure"] / 1e6}
    else:
        expected = {"K": data["linkage"]["time_ratio"]}
    if "flywheel" in data:
        expected[r"J_{\text{м}}"] = data["flywheel"]["inertia"]
        printed[r"J_{\text{м}}"] = max(printed[r"J_{\text{м}}"], 0)  # less means that no flywheel is needed
    if "gear_pair" in data:
        expected["a_{w}"] = data["gear_pair"]["centre_distance_mm"]
        expected["ε_{α}"] = data["gear_pair"]["contact_ratio"]
    if "cam" in data:
        expected[r"R_{0\text{min}}"] = 1000 * data["cam"]["min_base_radius"]
    assert {symbol: printed.get(symbol) for symbol in expected} == pytest.approx(expected, rel=PRINTED)


def test_the_two_balancing_forces_agree(project):
    """As printed, within the course's tolerance; as computed, exactly."""
    if not project.results.variant.linkage.loads:
        pytest.skip("a short assignment has no forces")
    if "cylinder" in project.data["linkage"]:
        pytest.skip("a cylinder's force has its own check")
    printed, index = last_printed(project.tex), {"uk": r"_{\text{зр}}", "ru": r"_{\text{ур}}"}[project.lang]
    assert printed[f"F{index}"] == pytest.approx(printed[f"F{index}" + r"^{\text{Ж}}"], rel=COURSE_TOLERANCE)
    linkage = project.data["linkage"]
    by_groups = [position["drive_torque"] for position in linkage["positions"]]
    by_lever = [position["lever_torque"] for position in linkage["positions"]]
    assert by_groups == pytest.approx(by_lever, abs=1e-7 * max(map(abs, by_lever)))
    assert printed[f"M{index}"] == pytest.approx(by_groups[linkage["studied_position"]], rel=COURSE_TOLERANCE)


def test_a_cylinders_force_is_the_same_by_the_lever_and_by_the_groups(project):
    linkage = project.data["linkage"]
    if "cylinder" not in linkage:
        pytest.skip("a crank drives this machine")
    by_groups = [position["drive_force"] for position in linkage["positions"]]
    by_lever = [position["lever_force"] for position in linkage["positions"]]
    assert by_groups == pytest.approx(by_lever, abs=1e-7 * max(map(abs, by_lever)))
    symbol = {"uk": r"F_{\text{зр}}", "ru": r"F_{\text{ур}}"}[project.lang] + r"^{\text{Ж}}"
    printed = last_printed(project.tex)[symbol]
    assert printed == pytest.approx(by_groups[linkage["studied_position"]], rel=COURSE_TOLERANCE)


def test_the_notes_text_and_figures_stay_inside_the_frame(project):
    with pypdfium2.PdfDocument(project.folder / "note.pdf") as pdf:
        for number, page in enumerate(pdf, 1):
            content = content_boxes(page)
            assert content, f"page {number} is empty"
            outside = [box for box in content if box[0] < 22 or box[2] > 203 or box[1] < 26 or box[3] > 289]
            assert outside == [], f"page {number}"


def test_no_page_is_half_empty_and_no_figure_is_misplaced(project):
    pages = read_pages(project.folder / "note.pdf")
    captions = re.findall(r"Рисунок\s[\d.]+\s[—–]", "".join(text for text, _ in pages))
    assert len(captions) == project.tex.count("{Рисунок~") > 0
    assert half_empty(pages, project.tex) == []
    assert figures_inside_tables(pages) == []
    assert figures_before_their_mention(pages) == []


def test_nothing_drawn_overlaps_or_crosses_a_frame(project):
    figures = project.context.figures
    assert_laid_out(project.context.album)
    assert_figures_fit(figures)
    for key, figure in figures.items():
        assert overlapping_texts(figure.drawing) == [], key
