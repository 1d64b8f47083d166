"""Renders sheets to pictures, and compares the pictures."""

import io

import ezdxf
import numpy as np
import pypdfium2
from PIL import ImageFilter

from tests.support.composing import album_of
from tests.support.mechanisms import results_of
from tmmcalc.drawing.dxf import to_dxf
from tmmcalc.drawing.frames import A1
from tmmcalc.drawing.primitives import SHEET

PIXELS = 3  # to a millimetre


def sheet_drawing(number):
    return album_of(results_of("gear-shaper")).sheets[number - 1].drawing


def read_dxf(drawing):
    return ezdxf.read(io.StringIO(to_dxf(drawing, SHEET, A1).decode()))


def rendered(pdf):
    return [page.render(scale=PIXELS * 25.4 / 72).to_pil().convert("L") for page in pypdfium2.PdfDocument(pdf)]


def unmatched(first, second, reach):
    """The larger share of either picture's ink that has none of the other's within `reach` pixels."""
    pictures = [picture.convert("L").crop((0, 0, 841 * PIXELS, 594 * PIXELS - 1)) for picture in (first, second)]
    inks = [np.asarray(picture) < 160 for picture in pictures]
    near = [np.asarray(picture.filter(ImageFilter.MinFilter(2 * reach + 1))) < 220 for picture in pictures]
    return max((ink & ~other).sum() / ink.sum() for ink, other in zip(inks, near[::-1], strict=True))
