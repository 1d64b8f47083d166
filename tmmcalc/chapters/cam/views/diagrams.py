"""A cam's numbered positions, and the diagrams of its follower's motion."""

import numpy as np

from tmmcalc.common.vectors import Scalars
from tmmcalc.drawing.graphs import Curve, Graph, Mark
from tmmcalc.drawing.primitives import Line
from tmmcalc.formula import format_number
from tmmcalc.mechanics.cams.design import CamDesign
from tmmcalc.mechanics.cams.geometry import Cam
from tmmcalc.mechanics.cams.programme import DIVISIONS as DIVISIONS
from tmmcalc.mechanics.cams.programme import RETURN, Travel

_MARK_GAP = 1.6  # mm between numbers in one row
_CLOSEST = 1.0  # mm between ordinates that do not merge


def numbered_positions(cam: Cam) -> Travel:
    """Positions 0–8 on the rise and 9–17 on the return."""
    return cam.programme.numbered_positions


def cam_graphs(design: CamDesign) -> dict[str, Graph]:
    """Over the rise, the far dwell and the return."""
    cam, span = design.cam, sum(design.cam.programme.phases)
    travel = cam.programme.sampled(160, 30, jumps=True)
    travel = travel[travel.phase <= RETURN]
    turned = np.concatenate([[0], np.degrees(travel.angle), [span]])

    def graph(symbol: str, unit: str, values: Scalars, *others: Curve) -> Graph:
        return Graph(symbol, unit, (Curve(turned, np.pad(values, 1)), *others), span=span, mark_gap=_MARK_GAP)

    letter, unit, scale = ("ψ", "rad", 1) if cam.arm else ("s", "mm", 1000)
    graphs = {
        "lift": graph(letter, "deg" if cam.arm else unit, np.degrees(travel.lift) if cam.arm else scale * travel.lift),
        "speed": graph(f"{letter}′", "" if cam.arm else unit, scale * travel.speed),
        "acceleration": graph(f"{letter}′′", "" if cam.arm else unit, scale * travel.acceleration),
    }
    if cam.follower != "flat":
        limit = design.demands.pressure_angle
        names = {1: f"[ϑ] = {format_number(limit)}°", -1: ""}
        limits = (Curve(np.array([0, span]), np.full(2, side * limit), names[side], Line.DASHED) for side in names)
        graphs["pressure"] = Graph(
            "ϑ", "deg", (Curve(turned[1:-1], cam.pressure_angle(travel)), *limits), span=span, mark_gap=_MARK_GAP
        )
    return graphs


def cam_marks(cam: Cam, base: float) -> list[Mark]:
    """All numbered positions; only a phase whose ordinates would merge on a base of `base` mm has fewer."""
    angles = np.degrees(numbered_positions(cam).angle).tolist()
    marks = []
    for first in (0, DIVISIONS + 1):
        apart = (angles[first + 1] - angles[first]) * base / angles[-1]
        step = next((step for step in (1, 2, 4) if step * apart >= _CLOSEST), DIVISIONS)
        marks += [(angles[number], str(number)) for number in range(first, first + DIVISIONS + 1, step)]
    return marks
