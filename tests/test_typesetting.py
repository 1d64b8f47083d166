"""The finished note.pdf, from both engines."""

import re
import shutil
import subprocess
import unicodedata
from collections import Counter
from functools import cache
from itertools import pairwise

import pdfplumber
import pytest
from conftest import ENGINES, SLIDER_CRANK, case_path
from random_linkages import random_variant

import tmmcalc

MM = 72 / 25.4
VARIANTS = ["variant13_3", case_path("six-bar"), case_path("shaper-yoke"), case_path("tangent")]
each_variant = pytest.mark.parametrize("variant", VARIANTS, ids=["variant13_3", "six-bar", "shaper-yoke", "tangent"])
each_engine = pytest.mark.parametrize("engine", ENGINES)


class Page:
    """What is on a page, in millimetres from its top left corner."""

    def __init__(self, page):
        def within(left, top, right, bottom):
            return page.within_bbox((left * MM, top * MM, right * MM, bottom * MM))

        self.block = within(20, 277, 205, 292).extract_text()
        self.has_form_2 = bool(re.search("Аркушів|Листов", "".join(c["text"] for c in within(20, 252, 205, 292).chars)))
        self.number = within(170, 272, 185, 277.5) if self.has_form_2 else within(195, 284, 205, 292)
        self.number, self.count = self.number.extract_text(), within(185, 272, 205, 277.5).extract_text()
        floor = 252 if self.has_form_2 else 277
        body = [c for c in page.chars if c["x1"] > 20 * MM and c["top"] < floor * MM and c["text"].strip()]
        self.margins = min(c["x0"] for c in body) / MM, max(c["x1"] for c in body) / MM
        self.lowest, self.floor = max(c["bottom"] for c in body) / MM, floor
        # XeTeX can label a font's semicolon as the Greek question mark, its canonical equivalent.
        self.text = unicodedata.normalize("NFC", within(20, 5, 205, floor).extract_text(x_tolerance=1.5))
        self.letters = Counter(c["text"] for c in body if re.fullmatch(r"[А-яІіЇїЄєҐґ\d]", c["text"]))
        self.images = len(page.images)


@cache
def pages_of(path):
    with pdfplumber.open(path) as pdf:
        return [Page(page) for page in pdf.pages]


def assert_inside_the_frame(pages):
    for number, page in enumerate(pages, 1):
        assert 23 <= page.margins[0] <= page.margins[1] <= 202, f"page {number}"
        assert page.lowest <= page.floor - 8, f"page {number}"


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
    pages = pages_of(built(variant, engine).folder / "note.pdf")
    for number, (page, following) in enumerate(pairwise(pages[4:]), 5):
        if not following.text.split("\n")[0].isupper():
            assert page.lowest > 160, f"page {number}"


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
    pages = pages_of(built(variant, engine).folder / "note.pdf")
    text = " ".join(" ".join(page.text for page in pages).replace("-\n", "").replace("\xad\n", "").split())
    captions = list(re.finditer(r"Рисунок (\d+) —", text))
    assert [int(caption[1]) for caption in captions] == list(range(1, len(captions) + 1))
    for caption in captions:
        assert re.search(rf"рисун\w+ (\d+(,| і) )*{caption[1]}\b", text[: caption.start()]), caption[0]
