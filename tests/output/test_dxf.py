"""DXF sheets in a real CAD system, LibreCAD, which goes by the names of text styles and line types."""

import cmath
import os
import string
import subprocess

import numpy as np
import pypdfium2
import pytest
from PIL import ImageOps

from tests.support.sheet_images import read_dxf, rendered, sheet_drawing, unmatched
from tmmcalc.drawing.dxf import to_dxf
from tmmcalc.drawing.frames import A1
from tmmcalc.drawing.lettering import set_text
from tmmcalc.drawing.pdf import to_pdf
from tmmcalc.drawing.primitives import SHEET, Arc, Box, Drawing, Line, Polyline, Text

PIXELS = 8  # to a millimetre
CARD = Box(0, 0, 297, 210)
CELL = 10  # millimetres
IN_NO_FONT = "中"
ALPHABETS = "абвгґдеёєжзиіїйклмнопрстуфхцчшщъыьэюяαβγδεζηθικλμνξοπρστυφχψωéłšü"
SIGNS = "−ϑϕʼ’′″№«»°·×²₁⁻℃→∫≈≤±Ø–—…әқ"


def printed_by_librecad(drawing, page, folder, *options):
    (folder / "sheet.dxf").write_bytes(to_dxf(drawing, SHEET, page))
    own_settings = dict.fromkeys(("HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"), str(folder))
    environment = {**os.environ, **own_settings, "QT_QPA_PLATFORM": "offscreen"}
    command = ["librecad", "dxf2pdf", "--monochrome", *options, "sheet.dxf"]
    subprocess.run(command, cwd=folder, env=environment, capture_output=True, check=True)
    return (folder / "sheet.pdf").read_bytes()


def ink_of_card(items, folder):
    """Where LibreCAD puts ink, by [y, x] from the card's lower left corner. The card's border gives the scale."""
    drawing = Drawing((Polyline(CARD.corners, Line.THIN, closed=True), *items))
    (page,) = pypdfium2.PdfDocument(printed_by_librecad(drawing, CARD, folder, "--fit", "--margins", "5,5,5,5"))
    picture = page.render(scale=4).to_pil().convert("L")
    picture = picture.crop(ImageOps.invert(picture).getbbox()).resize((297 * PIXELS, 210 * PIXELS))
    return np.asarray(picture)[::-1] < 160


def overlap(first, second):
    """The share of two glyphs' ink that is common, once their boxes are laid on each other."""
    glyphs = [ink[np.ix_(ink.any(axis=1), ink.any(axis=0))] for ink in (first, second)]
    size = np.max([glyph.shape for glyph in glyphs], axis=0)
    first, second = (np.pad(glyph, [(0, more) for more in size - glyph.shape]) for glyph in glyphs)
    return (first & second).sum() / (first | second).sum()


@pytest.mark.librecad
def test_librecad_has_every_character(tmp_path):
    from tmmcalc.drawing.dxf_text import CHARACTERS

    texts = [item for number in range(1, 6) for item in sheet_drawing(number).items if isinstance(item, Text)]
    used = "".join(run.text for text in texts for run in set_text(text.text, literal=text.literal).runs)
    wanted = {*used, *ALPHABETS, *ALPHABETS.upper(), *SIGNS, *string.punctuation, *CHARACTERS} - {" "}
    cells = {glyph: divmod(number, 27) for number, glyph in enumerate([IN_NO_FONT, *sorted(wanted)])}
    items = [Text(CELL * complex(x + 1.15, y + 1.3), glyph, 4.5, literal=True) for glyph, (y, x) in cells.items()]
    ink, side = ink_of_card(items, tmp_path), CELL * PIXELS
    seen = {
        glyph: ink[(y + 1) * side : (y + 2) * side, (x + 1) * side : (x + 2) * side] for glyph, (y, x) in cells.items()
    }
    diamond = seen.pop(IN_NO_FONT)
    assert diamond.any()
    assert "".join(glyph for glyph, cell in seen.items() if not cell.any() or overlap(cell, diamond) > 0.5) == ""


@pytest.mark.librecad
def test_librecad_breaks_every_dashed_and_chain_line(tmp_path):
    items = []
    for column, line in enumerate((Line.THIN, Line.DASHED, Line.AXIS, Line.PHANTOM)):
        centre = complex(40 + 72 * column, 60)
        curve = tuple(centre + cmath.rect(30, step / 100) for step in range(600))
        straight = (centre - 30 + 100j, centre + 30 + 130j)
        items += [
            Polyline(curve, line),
            Polyline(straight, line),
            Arc(centre, 15, line),
            Arc(centre, 22, line, sweep=300),
        ]
    ink = ink_of_card(items, tmp_path)
    for item in items:
        if isinstance(item, Arc):
            along = item.centre + item.radius * np.exp(1j * np.radians(np.linspace(1, item.sweep - 1, 2000)))
        else:
            along = np.interp(np.linspace(0, 1, 2000), np.linspace(0, 1, len(item.points)), item.points)[20:-20]
        pixels = zip((along.imag * PIXELS).astype(int), (along.real * PIXELS).astype(int), strict=True)
        inked = np.array([ink[y - 1 : y + 2, x - 1 : x + 2].any() for y, x in pixels])
        gaps = (inked[:-1] & ~inked[1:]).sum()
        assert inked.mean() > 0.5 and (gaps >= 5 if item.line.dashes else gaps == 0), (item.line, type(item), gaps)


@pytest.mark.librecad
@pytest.mark.parametrize("number", [2, 5])
def test_librecad_prints_a_sheet_true_to_scale_and_like_the_pdf(number, tmp_path):
    (theirs,) = rendered(printed_by_librecad(sheet_drawing(number), A1, tmp_path))
    (ours,) = rendered(to_pdf(sheet_drawing(number), SHEET, A1))
    assert theirs.size == pytest.approx(ours.size, abs=2)
    assert unmatched(ours, theirs, 3) < 0.01


def test_other_systems_are_given_a_font_file_and_our_own_dashes():
    document = read_dxf(sheet_drawing(5))
    assert {document.styles.get(text.dxf.style).dxf.font for text in document.query("TEXT")} == {"isocpeur.ttf"}
    chain = document.linetypes.get(document.layers.get("AXIS").dxf.linetype)
    assert chain.simplified_line_pattern() == pytest.approx(Line.AXIS.dashes)


def test_a_dashed_curve_is_kept_whole_on_a_hidden_layer():
    document = read_dxf(Drawing((Polyline((0j, 20 + 0j, 20 + 16.5j), Line.DASHED),)))
    (whole,), (dashes,) = (document.modelspace().query(kind) for kind in ("LWPOLYLINE", "INSERT"))
    assert list(whole.vertices()) == [(0, 0), (20, 0), (20, 16.5)]
    assert document.layers.get(whole.dxf.layer).is_frozen()
    lengths = [np.hypot(*np.diff(list(dash.vertices()), axis=0).T).sum() for dash in dashes.block()]
    assert lengths == pytest.approx([2.5] * 10)  # 36.5 mm of 2.5 mm dashes and 1.2 mm gaps
