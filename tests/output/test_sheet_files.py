"""Sheets as DXF and as A4 tiles, each rendered and compared with the PDF."""

import ezdxf
import pytest
from ezdxf.addons.drawing import Frontend, RenderContext, config
from ezdxf.addons.drawing.matplotlib import MatplotlibBackend
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from tests.support.composing import album_of
from tests.support.mechanisms import results_of
from tests.support.programs import run
from tests.support.samples import SLIDER_CRANK
from tests.support.sheet_images import PIXELS, read_dxf, rendered, sheet_drawing, unmatched
from tmmcalc.common.vocabulary import vocabulary
from tmmcalc.drawing.frames import A1
from tmmcalc.drawing.lettering import faces
from tmmcalc.drawing.pdf import to_pdf
from tmmcalc.drawing.primitives import SHEET, Drawing, Text
from tmmcalc.drawing.tiles import to_tiles


def rendered_dxf(document):
    figure = Figure((841 * PIXELS / 100, 594 * PIXELS / 100), dpi=100)
    axes = figure.add_axes((0, 0, 1, 1))
    look = config.Configuration(background_policy=config.BackgroundPolicy.WHITE, min_lineweight=3)
    Frontend(RenderContext(document), MatplotlibBackend(axes, adjust_figure=False), look).draw_layout(
        document.modelspace(), finalize=False
    )
    axes.set(xlim=(0, 841), ylim=(0, 594))
    pixels, size = FigureCanvasAgg(figure).print_to_buffer()
    return Image.frombytes("RGBA", size, pixels)


@pytest.mark.parametrize("number", range(1, 6))
def test_a_dxf_passes_the_audit_and_looks_like_the_pdf(number):
    document = read_dxf(sheet_drawing(number))
    audit = document.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    assert (document.dxfversion, document.units) == ("AC1024", ezdxf.units.MM)
    assert "Розроб." in [t.dxf.text for t in document.query("TEXT")]
    for style in document.styles:  # the font that it names comes with CAD systems
        style.dxf.font = faces()[0].file
    (page,) = rendered(to_pdf(sheet_drawing(number), SHEET, A1))
    assert unmatched(page, rendered_dxf(document), 3) < 0.01


def test_circles_are_real_arcs_on_layers_with_their_line_types():
    document = read_dxf(sheet_drawing(4))
    factor = 1000 * album_of(results_of("gear-shaper")).factors["mesh"]
    radii = {round(arc.dxf.radius * factor, 6) for arc in document.modelspace().query('ARC[layer=="AXIS"]')}
    assert {39, 54} <= radii  # m·z/2
    assert document.layers.get("AXIS").dxf.linetype == "DASHDOT2"
    assert [document.layers.get(name).dxf.lineweight for name in ("THICK", "THIN")] == [80, 30]


@pytest.mark.parametrize("words", ["Їжак %%c 50%%", r"a\U+0041 \P{x}", "x^J^", "%<field>%"])
def test_a_users_text_is_not_read_as_codes(words):
    texts = read_dxf(Drawing((Text(0j, words, 5, literal=True),))).modelspace().query("TEXT")
    assert not any(code in text.dxf.text for text in texts for code in ("%%", "\\U+", "^J", "%<"))
    assert "".join(text.dxf.text for text in texts).replace(" ", "") == words.replace(" ", "")


def test_tiles_glued_by_their_marks_give_the_sheet():
    tiles = rendered(to_tiles(sheet_drawing(4), SHEET, A1, 4, vocabulary("uk")))
    assert len(tiles) == 15
    glued = Image.new("L", (841 * PIXELS, 594 * PIXELS), 255)
    for index, tile in enumerate(tiles):
        assert tile.size == pytest.approx((210 * PIXELS, 297 * PIXELS), abs=1)
        cut = tile.crop((10 * PIXELS, 10 * PIXELS, 200 * PIXELS, 287 * PIXELS))
        glued.paste(cut, (index % 5 * 180 * PIXELS, index // 5 * 267 * PIXELS))
    assert unmatched(rendered(to_pdf(sheet_drawing(4), SHEET, A1))[0], glued, 1) < 0.01


def test_the_options_add_files_and_a_later_build_says_that_they_are_stale(write, tmp_path):
    command = ("build", write(SLIDER_CRANK), "--out", tmp_path, "--engine", "embedded")
    run(*command, "--dxf", "--tiles")
    names = {f"sheet{number}{ending}" for number in (1, 2, 3) for ending in (".pdf", ".dxf", "-a4.pdf")}
    assert {path.name for path in (tmp_path / "variant").glob("sheet*")} == names
    again = run(*command)
    assert "out of date: sheet1-a4.pdf, sheet1.dxf" in again.stdout + again.stderr
