"""note.docx: its structure, and its pages as LibreOffice sets them."""

import re
import subprocess

import docx
import pypdfium2
import pytest

import tmmcalc
from tests.support.pdf_pages import MM
from tests.support.samples import SLIDER_CRANK


@pytest.fixture(scope="module")
def shaper(built):
    folder = built("variant13_3", "embedded", docx=True).folder
    return docx.Document(folder / "note.docx"), (folder / "note.tex").read_text("utf-8")


def text_of(element):
    return "".join(node.text or "" for node in element.iter("{*}t"))


def test_every_formula_is_an_equation_and_keeps_its_number(shaper):
    document, tex = shaper
    body = document.element.body
    formulas = re.findall(r"(?s)\\tmmformula\{([^}]*)\}(.*?)\}\n(?!\{\})", tex)
    assert len(body.xpath(".//m:oMathPara")) >= len(formulas) > 300
    numbered = [table for table in document.tables if table._tbl.xpath(".//m:oMathPara")]
    assert [table.cell(0, 2).text for table in numbered] == [f"({number})" for number, _ in formulas if number]
    assert not re.search(r"[\\$]|\d\.\d", " ".join(node.text or "" for node in body.xpath(".//m:t")))
    assert "\\" not in text_of(body) and not body.xpath(".//m:rPr[m:nor][m:sty]")


def test_headings_have_styles_and_the_contents_are_a_field_of_them(shaper):
    document, tex = shaper
    for style, commands in (("Heading 1", "chapter|part|appendix"), ("Heading 2", "section")):
        count = sum(paragraph.style.name == style for paragraph in document.paragraphs)
        assert count == len(re.findall(rf"\\tmm(?:{commands})\{{", tex)) > 10
    fields = [node.text.split() for node in document.element.body.xpath(".//w:instrText")]
    assert sum(field[0] == "TOC" for field in fields) == 1
    marks = set(document.element.body.xpath(".//w:bookmarkStart/@w:name"))
    assert {field[1] for field in fields if field[0] == "PAGEREF"} == marks


def test_tables_repeat_their_heads_and_figures_are_png(shaper):
    document, tex = shaper
    ruled = [table for table in document.tables if table._tbl.xpath("w:tblPr/w:tblBorders")]
    assert len(ruled) == tex.count(r"\tmmtable")
    assert all(len(table._tbl.xpath("w:tr[1]/w:trPr/w:tblHeader")) == 1 for table in ruled)
    assert len(document.inline_shapes) == tex.count("{figures/") > 48
    assert {part.content_type for part in document.part.package.image_parts} == {"image/png"}
    assert max(shape.width.mm for shape in document.inline_shapes) <= 175


def test_users_words_stay_text_and_the_bytes_repeat(write, tmp_path):
    name = 'R&D_100% #1 $x^2$ \\input{a} @b <c> "q" </w:t>'
    variant = write(f"{SLIDER_CRANK}[document]\nprofile = 'rgr'\nstudent = '{name}'\ndescription = '{name}'")
    first, second = (tmmcalc.build(variant, tmp_path / n, engine="embedded", docx=True).folder for n in "ab")
    assert (first / "note.docx").read_bytes() == (second / "note.docx").read_bytes()
    assert text_of(docx.Document(first / "note.docx").element.body).count(name) >= 2


@pytest.mark.soffice
@pytest.mark.parametrize(
    ("variant", "options", "contents", "word"),
    [("variant13_3", {}, "ЗМІСТ", "Аркушів"), ("rgr2_1", {"lang": "ru"}, "Содержание", "Листов")],
)
def test_libreoffice_sets_it_with_frames_and_live_numbers(built, tmp_path, variant, options, contents, word):
    folder = built(variant, "embedded", docx=True, **options).folder
    command = ["soffice", f"-env:UserInstallation={(tmp_path / 'user').as_uri()}", "--headless", "--convert-to", "pdf"]
    subprocess.run([*command, "--outdir", tmp_path, folder / "note.docx"], check=True, capture_output=True, timeout=600)
    with pypdfium2.PdfDocument(tmp_path / "note.pdf") as pdf, pypdfium2.PdfDocument(folder / "note.pdf") as ours:
        assert len(pdf) == pytest.approx(len(ours), rel=0.15)
        pages = [page.get_textpage() for page in pdf]

        def within(page, *box):
            return " ".join(page.get_text_bounded(*(edge * MM for edge in box)).split())

        texts = [within(page, 20, 22, 205, 292) for page in pages]
        assert [text for text in texts if "¿" in text] == [], "LibreOffice's mark of a broken formula"
        first = next(number for number, page in enumerate(pages) if word in within(page, 185, 25, 205, 30))
        assert contents in texts[first]
        assert within(pages[first], 170, 20, 205, 25).split() == [str(first + 1), str(len(pdf))]
        for number, page in enumerate(pages[first + 1 :], first + 2):
            assert within(page, 195, 5, 205, 13) == str(number)
            assert within(page, 85, 5, 195, 20).endswith("ПЗ")
            assert within(page, 205.5, 0, 210, 297) == "", f"page {number}"
        entries = re.findall(r"(\d [^.\d]+)\.{4,} ?(\d+)", texts[first].partition(contents)[2])
        assert len(entries) > 9
        for title, number in entries:
            # Converting, LibreOffice reads a heading's page before the layout has settled.
            assert title.strip() in "".join(texts[max(int(number) - 3, first + 1) : int(number) + 3])
