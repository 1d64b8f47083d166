"""What the structural analyses of all the subjects share: Chebyshev's formula and the frame's picture."""

from tmmcalc.drawing import symbols
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import SKETCH, Drawing
from tmmcalc.formula import Quantity, define, given


def frame_sketch() -> Drawing:
    canvas = Canvas(SKETCH)
    symbols.ground(canvas, -10 + 0j, 10 + 0j, -1j)
    canvas.number((3 + 0j, 4 + 0j), 0, toward=2 + 2j)
    return canvas.finish()


def mobility(symbol: str, links: int, lower_pairs: int, higher_pairs: int = 0) -> Quantity:
    return define(symbol, 3 * given("n", links) - 2 * given("p_{5}", lower_pairs) - given("p_{4}", higher_pairs))
