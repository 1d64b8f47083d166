"""The lettering of a DXF sheet. A DXF holds no fonts, so it names those that CAD systems come with."""

import math
import re
import string
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from typing import Any

from ezdxf.document import Drawing as Document
from ezdxf.enums import TextEntityAlignment
from ezdxf.fonts.ttfonts import PathPen
from ezdxf.layouts.layout import Modelspace
from fontTools.ttLib import TTFont
from reportlab.pdfbase import pdfmetrics

from tmmcalc.common.vectors import direction
from tmmcalc.drawing.lettering import SLANT, Face, Run, set_text
from tmmcalc.drawing.primitives import Text

LAYER = "TEXT"
# LibreCAD takes a style's name for its font's; this is its ГОСТ 2.304 font. Other systems read the style's font file.
STYLE = "lc_opengost-br"
_FONT_FILE, _FONT_FAMILY = "isocpeur.ttf", "ISOCPEUR"
_OBLIQUE = round(math.degrees(math.atan(SLANT)))
_LINEWEIGHT = 25  # hundredths of a millimetre, for a font of strokes
# What LibreCAD's font has, of the characters that are usual in a TrueType one. Any other is drawn as a shape.
CHARACTERS = frozenset(
    f"{string.ascii_letters}{string.digits}{string.punctuation} "
    "АБВГҐДЕЁЄЖЗИІЇЙКЛМНОПРСТУЎФХЦЧШЩЪЫЬЭЮЯабвгґдеёєжзиіїйклмнопрстуўфхцчшщъыьэюя"
    "ΑΒΓΔΕΖΗΘΙΚΛΜΝΞΟΠΡΣΤΥΦΧΨΩαβγδεζηθικλμνξοπρςστυφχψω"
    "ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏÑÒÓÔÕÖØÙÚÛÜÝßàáâãäåæçèéêëìíîïñòóôõöøùúûüýÿ"
    "ĂăĄąĆćČčĎďĘęĚěŁłŃńŇňŐőŘřŚśŠšŤťŮůŰűŹźŻżŽž"
    "§©«®°±²³µ·¹»¼½¾×÷–—‘’“”„•…‰€№™"
)
# Signs that a font may lack, as their twins that every font has.
_TWINS = {"−": "–", "ʼ": "’", "″": '"', "‐": "-", "‑": "-", "∙": "·", "⋅": "·"}
_FITTED = 3  # a text of so many glyphs keeps its length, whatever font a CAD system puts in
_BEARING = 0.1  # in heights; a font of strokes leaves no room of its own beside a text, and would touch its index
# CAD systems read %% and \U+ as codes, so a text is cut between their characters.
_BEFORE_CODE = re.compile(r"(?<=%)(?=[%<])|(?<=\\)")
_FLATNESS = 0.004  # in em: how far a shape's polygon may stray from the glyph's curve


@dataclass(frozen=True)
class _Glyph:
    """One character in its place; `start` and `end` are on its baseline, in millimetres of paper."""

    character: str
    run: Run
    start: complex
    end: complex

    @property
    def is_shape(self) -> bool:
        """One that our own fonts lack too stays a character, since the CAD system may have it."""
        return self.character not in CHARACTERS and self.run.face.has(self.character)


def add_lettering_style(document: Document) -> None:
    document.layers.add(LAYER, lineweight=_LINEWEIGHT)
    style = document.styles.add(STYLE, font=_FONT_FILE, dxfattribs={"oblique": _OBLIQUE})
    style.set_extended_font_data(_FONT_FAMILY)


def add_text(space: Modelspace, text: Text) -> None:
    """One entity for each stretch of glyphs on one line and of one size, so an index is an entity of its own."""
    stretches = groupby(_glyphs(text), lambda glyph: (glyph.run.y, glyph.run.height, glyph.is_shape))
    for (_, _, is_shape), glyphs in stretches:
        if is_shape:
            for glyph in glyphs:
                _add_shape(space, text, glyph)
        else:
            for piece in _pieces(list(glyphs)):
                _add_characters(space, text, piece)


def _glyphs(text: Text) -> Iterator[_Glyph]:
    """Each where the PDF has it."""
    turn = direction(text.angle)
    for run in set_text(text.text, literal=text.literal).runs:
        x = run.x * text.height * text.squeeze - text.align * text.width
        start = text.at + turn * complex(x, run.y * text.height)
        for character in run.text:
            end = start + turn * run.face.width(character, run.height * text.height) * text.squeeze
            yield _Glyph(" " if character.isspace() else _TWINS.get(character, character), run, start, end)
            start = end


def _pieces(glyphs: Sequence[_Glyph]) -> Iterator[Sequence[_Glyph]]:
    """With no code inside, and no space at either end."""
    offset = 0
    for piece in _BEFORE_CODE.split("".join(glyph.character for glyph in glyphs)):
        first = offset + len(piece) - len(piece.lstrip())
        if piece.strip():
            yield glyphs[first : first + len(piece.strip())]
        offset += len(piece)


def _add_characters(space: Modelspace, text: Text, glyphs: Sequence[_Glyph]) -> None:
    characters = "".join(glyph.character for glyph in glyphs).replace("^", "^ ")
    height = glyphs[0].run.height * text.height
    form = {"layer": LAYER, "style": STYLE, "oblique": _OBLIQUE, "width": text.squeeze}
    entity = space.add_text(characters, height=height, rotation=text.angle, dxfattribs=form)
    bearing = _BEARING * height * text.squeeze * direction(text.angle)
    start, end = _xy(glyphs[0].start + bearing), _xy(glyphs[-1].end - bearing)
    if len(glyphs) >= _FITTED:
        entity.set_placement(start, end, TextEntityAlignment.FIT)
    else:
        entity.set_placement(start)


def _add_shape(space: Modelspace, text: Text, glyph: _Glyph) -> None:
    """A solid hatch in the outline that the PDF has."""
    face = glyph.run.face
    contours = _contours(face, glyph.character)
    if not contours:
        return
    em = glyph.run.height * text.height / face.cap_height * direction(text.angle)
    right, up = em * face.narrowing * text.squeeze, em * complex(face.shear, 1) * glyph.run.stretch
    hatch = space.add_hatch(256, dxfattribs={"layer": LAYER, "lineweight": 0})
    hatch.dxf.hatch_style = 0  # an inner contour is a hole
    for contour in contours:
        hatch.paths.add_polyline_path([_xy(glyph.start + point.real * right + point.imag * up) for point in contour])


@cache
def _contours(face: Face, character: str) -> list[list[complex]]:
    """The glyph's outline as polygons, in em."""
    with TTFont(pdfmetrics.getFont(face.name).face.filename) as font:
        outlines, em = font.getGlyphSet(), font["head"].unitsPerEm
        pen: Any = PathPen(outlines)
        outlines[font.getBestCmap()[ord(character)]].draw(pen)
    polygons = [list(path.flattening(_FLATNESS * em, segments=2)) for path in pen.path.sub_paths()]
    return [[complex(point.x, point.y) / em for point in polygon[:-1]] for polygon in polygons if len(polygon) > 3]


def _xy(point: complex) -> tuple[float, float]:
    return float(point.real), float(point.imag)
