"""The finished note.pdf, from both engines."""

import re
import shutil
import subprocess
from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pdfplumber
import pytest
import typst

import tmmcalc
from tests.support.page_breaks import (
    figures_before_their_mention,
    figures_inside_tables,
    half_empty,
    read_pages,
    strayed_figures,
)
from tests.support.paths import case_path
from tests.support.pdf_pages import assert_inside_the_frame, pages_of
from tests.support.programs import ENGINES
from tests.support.random_linkages import random_variant
from tests.support.samples import SLIDER_CRANK
from tmmcalc.common.files import write_all
from tmmcalc.document.typeset import embedded, xelatex
from tmmcalc.document.typeset.source import source_files
from tmmcalc.drawing.pdf import to_pdf
from tmmcalc.drawing.primitives import NOTE, Drawing, Line, Polyline
from tmmcalc.project.compose import compose_assignment
from tmmcalc.project.scope import select_for_profile

VARIANTS = ["variant13_3", case_path("six-bar"), case_path("shaper-yoke"), case_path("tangent")]
each_variant = pytest.mark.parametrize("variant", VARIANTS, ids=["variant13_3", "six-bar", "shaper-yoke", "tangent"])
each_engine = pytest.mark.parametrize("engine", ENGINES)


def breaks_of(project):
    return read_pages(project.folder / "note.pdf"), (project.folder / "note.tex").read_text("utf-8")


@each_engine
@each_variant
def test_frames_sheet_numbers_and_margins(built, variant, engine):
    pages = pages_of(built(variant, engine).folder / "note.pdf")
    (first,) = (index for index, page in enumerate(pages) if page.has_form_2)
    assert pages[first].text.startswith("ЗМІСТ")
    assert pages[first].count == str(len(pages))
    assert [page.number for page in pages[first:]] == [str(number) for number in range(first + 1, len(pages) + 1)]
    assert all("ПЗ" in page.block for page in pages[first + 1 :])
    assert f"записка: {len(pages)} с." in " ".join(pages[first - 1].text.split())
    assert not any(page.images for page in pages)
    assert_inside_the_frame(pages)


@each_engine
@each_variant
def test_the_contents_point_to_the_right_pages(built, variant, engine):
    pages = pages_of(built(variant, engine).folder / "note.pdf")
    start, end = (
        next(n for n, page in enumerate(pages) if page.text.split("\n")[0] == word) for word in ("ЗМІСТ", "ВСТУП")
    )
    entries = re.findall(r"^(.+?)[ .]{4,}(\d+)$", "\n".join(page.text for page in pages[start:end]), re.MULTILINE)
    assert len(entries) > 25
    for title, number in entries:
        assert title.split(". ")[0].replace(" ", "") in pages[int(number) - 1].text.replace(" ", "")


@each_engine
@each_variant
def test_a_split_table_says_that_it_is_continued(built, variant, engine):
    pages = pages_of(built(variant, engine).folder / "note.pdf")
    current, continued = None, 0
    for page in pages[4:]:
        captions = re.findall(r"^(Таблиця|Продовження\sтаблиці)\s(А?\.?\d+)(?:\s—|$)", page.text, re.MULTILINE)
        assert len(re.findall(r"^(?:\S+ )?Положення\b(?! \d)", page.text, re.MULTILINE)) <= len(captions), (
            "a head without a caption"
        )
        for word, number in captions:
            assert (number == current) == (word != "Таблиця")
            current, continued = number, continued + (word != "Таблиця")
    assert continued


@each_engine
@each_variant
def test_no_page_is_half_empty_but_a_chapters_last(built, variant, engine):
    pages, tex = breaks_of(built(variant, engine))
    assert half_empty(pages, tex) == []
    assert figures_inside_tables(pages) == []


@each_variant
def test_the_embedded_engine_keeps_every_figure_in_its_section(built, variant):
    assert strayed_figures(*breaks_of(built(variant, "embedded"))) == []


def set_body(body, engine, tmp_path):
    """The pages of a body in the note's commands. Its figure `tall` is 120 mm high."""
    results = tmmcalc.solve(case_path("tangent"))
    note = compose_assignment(*select_for_profile(results, "uk", None))
    tall = to_pdf(Drawing((Polyline((0j, 60 + 120j), Line.THIN),)), NOTE)
    note = replace(note, body=body, files={**note.files, "figures/tall.pdf": tall})
    write_all(source_files(note), tmp_path)
    (tmp_path / "set.pdf").write_bytes(
        xelatex.typeset(tmp_path) if engine == "xelatex" else embedded.typeset(note, tmp_path)
    )
    return read_pages(tmp_path / "set.pdf")


@each_engine
def test_wherever_a_page_ends_things_stay_together_and_inside_the_frame(engine, tmp_path):
    """The same section is set after 0, 1, 2… lines of filler, so that a page ends at every point of it."""
    rows = "".join(f"row{number} & x \\tmm{'tied' * (number in (0, 1, 37, 38))}row\n" for number in range(40))
    chapters = [
        "\n\n".join(
            [
                rf"\tmmchapter{{Chapter {lines}}}",
                *["Filler."] * lines,
                "Lead\n" + r"\tmmformula{}{x = 77,}",
                r"\tmmflush{legend.}",
                rf"\tmmfigure{{figures/tall.pdf}}{{Рисунок~{lines}~— tall}}",
                rf"\tmmtable{{Таблиця~1}}{{Продовження таблиці~1}}{{C{{90}}C{{85}}}}{{head & a}}{{{rows}}}",
                rf"\tmmsection{{Section {lines}.}}",
                "Opening.",
            ]
        )
        for lines in range(30)
    ]
    pages = set_body("\n\n".join(chapters), engine, tmp_path)
    assert figures_inside_tables(pages) == []
    assert min(empty for _, empty in pages) > -0.01
    texts = [text for text, _ in pages]
    assert re.findall(r"row(\d+)", "".join(texts)) == [str(number) for number in range(40)] * 30
    assert "".join(texts).count("tall") == 30
    for text in texts:
        assert ("Lead" in text) == ("77" in text) == ("legend" in text)
        assert ("Section" in text) == ("Opening" in text)
        assert ("head" in text) == ("аблиц" in text) == (text.count("row") >= 3) == ("row" in text)


@pytest.mark.xelatex
@each_variant
def test_both_engines_print_the_same_content(built, variant):
    def letters(engine):
        pages = pages_of(built(variant, engine).folder / "note.pdf")
        start = next(number for number, page in enumerate(pages) if page.text.startswith("ВСТУП"))
        return sum((page.letters for page in pages[start:]), Counter())

    ours, theirs = letters("embedded"), letters("xelatex")
    assert (built(variant, "embedded").folder / "note.tex").read_bytes() == (
        built(variant, "xelatex").folder / "note.tex"
    ).read_bytes()
    # Only the repeated heads of tables, which split in other places, may differ.
    assert ((ours - theirs) + (theirs - ours)).total() < 0.005 * ours.total()


@pytest.mark.xelatex
@pytest.mark.parametrize("fonts", ["system", "shipped"])
def test_note_tex_compiles_by_itself_with_no_glyph_missing(built, tmp_path, fonts):
    folder = shutil.copytree(built("variant13_3", "embedded").folder, tmp_path / "копія проєкту")
    (folder / "note.pdf").unlink()
    if fonts == "shipped":
        style = folder / "tmmnote.sty"
        style.write_text(style.read_text("utf-8").replace("IfFontExistsTF{", "IfFontExistsTF{No "), "utf-8")
    subprocess.run(["xelatex", "-no-shell-escape", "-interaction=batchmode", "note.tex"], cwd=folder, check=True)
    log = (folder / "note.log").read_text("utf-8", "replace")
    assert "Missing character" not in log
    assert not re.search(r"Overfull \\[hv]box \(\d\d", log)
    assert (folder / "note.pdf").stat().st_size > 100_000


@each_engine
@pytest.mark.parametrize("seed", [10, 13, 14])
def test_a_larger_mechanism_stays_inside_the_frame(tmp_path, seed, engine):
    assert_inside_the_frame(
        pages_of(tmmcalc.build(random_variant(seed)[1], tmp_path, engine=engine).folder / "note.pdf")
    )


@each_engine
def test_users_words_print_as_typed(write, tmp_path, engine):
    name = 'R&D_100% #1 $x^2$ \\input{a} @b <c> -- "q" `t\' ~ *s* [l] // 1. = + ...'
    fields = "\n".join(f"{key} = '''{name} '''" for key in ("student", "description", "title", "university"))
    project = tmmcalc.build(write(f"{SLIDER_CRANK}[document]\n{fields}\n"), tmp_path, engine=engine)
    pages, squeezed = pages_of(project.folder / "note.pdf"), name.replace(" ", "")
    assert "".join(pages[0].text.split()).count(squeezed) == 2
    assert any(page.text.startswith("ВСТУП") and squeezed in "".join(page.text.split()) for page in pages)
    with pdfplumber.open(project.folder / "sheet1.pdf") as sheet:
        assert squeezed in "".join(char["text"] for char in sheet.pages[0].chars).replace(" ", "")


@each_engine
@each_variant
def test_every_figure_stands_after_its_first_mention(built, variant, engine):
    pages, tex = breaks_of(built(variant, engine))
    captions = re.findall(r"Рисунок\s(\d+)\s—", "".join(text for text, _ in pages))
    assert captions == [str(number + 1) for number in range(tex.count("{Рисунок~"))]
    assert figures_before_their_mention(pages) == []


@each_engine
def test_a_sign_repeated_after_a_break_is_spaced_as_between_two_terms(engine, tmp_path):
    set_body(r"\tmmformula{}{1 - 7 + {} \\ {} - 8.}", engine, tmp_path)
    with pdfplumber.open(tmp_path / "set.pdf") as pdf:
        chars = pdf.pages[0].chars
    gaps = [after["x0"] - sign["x1"] for sign, after in pairwise(chars) if after["text"] in "78"]
    assert gaps[1] == pytest.approx(gaps[0], abs=0.3)


def test_the_typst_source_breaks_its_pages_by_itself(tmp_path):
    note = compose_assignment(*select_for_profile(tmmcalc.solve(case_path("six-bar")), "uk", None))
    write_all(source_files(note), tmp_path)
    inputs = {"lang": "uk", "title": "", "font": note.font, "size": "14", "pitch": "24"}
    source = embedded.to_typst(note).encode()
    typst.compile(source, tmp_path / "own.pdf", str(tmp_path), [str(tmp_path / "fonts")], sys_inputs=inputs)
    pages = read_pages(tmp_path / "own.pdf")
    assert len(pages) > 1
    assert min(empty for _, empty in pages) > -0.01
    assert "Завдання видано" in pages[-1][0]
    assert "м/мм" not in "".join(text for text, _ in pages), "a handed-out scheme gives no size away"


@each_engine
def test_a_chapter_does_not_leave_a_line_or_two_for_its_last_page(engine, tmp_path):
    chapters = ("\n\n".join([rf"\tmmchapter{{Chapter {lines}}}", *["Filler."] * lines]) for lines in range(26, 38))
    counts = [text.count("Filler") for text, _ in set_body("\n\n".join(chapters) + "\n", engine, tmp_path)]
    assert sum(counts) == sum(range(26, 38))
    assert len(counts) > 12
    assert min(counts) >= 5


@pytest.fixture
def xelatex_runs(monkeypatch):
    runs, popen = [], subprocess.Popen

    def recorded(command, **options):
        runs.append(popen(command, **options))
        return runs[-1]

    monkeypatch.setattr(xelatex.subprocess, "Popen", recorded)
    return runs


@pytest.mark.xelatex
def test_the_draft_that_is_started_early_leaves_one_more_pass(write, tmp_path, xelatex_runs):
    tmmcalc.build(write(SLIDER_CRANK), tmp_path, engine="xelatex")
    assert [run.returncode for run in xelatex_runs] == [0, 0]


@pytest.mark.xelatex
def test_a_waiting_draft_does_not_outlive_a_failed_build(write, tmp_path, xelatex_runs):
    with pytest.raises(ZeroDivisionError):
        tmmcalc.build(write(SLIDER_CRANK), tmp_path, engine="xelatex", progress=lambda stage: 1 / 0)
    assert [run.returncode is None for run in xelatex_runs] == [False]
