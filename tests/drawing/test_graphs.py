"""Graphs' axes and the names of their curves, measured on the recorded primitives."""

import numpy as np
import pytest
from shapely import LineString, Point, Polygon

from tmmcalc.common.vocabulary import vocabulary
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.graphs import Curve, Graph, draw_graph, value_axis
from tmmcalc.drawing.primitives import NOTE, Arc, Line, Polyline, Text

TURNED = np.linspace(0, 720, 145)
MARKS = [(30.0 * number, str(number)) for number in range(25)]


def axis_texts(low, high, factor):
    canvas = Canvas(NOTE)
    value_axis(canvas, low, high, factor, "F")
    return [item.text for item in canvas.finish().items if isinstance(item, Text) and item.text != "F"]


def axis_values(low, high, factor):
    return sorted(float(text.replace("−", "-").replace(",", ".")) for text in axis_texts(low, high, factor))


@pytest.mark.parametrize(("low", "high", "factor"), [(0, 56000, 1000), (-1400, 357, 30), (4.26, 4.52, 0.005)])
def test_an_axis_is_divided_evenly(low, high, factor):
    steps = np.diff(axis_values(low, high, factor))
    assert len(steps) > 1
    assert steps == pytest.approx(steps[0])


def test_an_axis_takes_a_round_value_just_above_the_curve():
    assert axis_values(-2424, 411, 50) == [-2000, -1500, -1000, -500, 0, 500]


def test_an_axis_with_two_values_gets_those_between():
    assert axis_values(0, 750, 40) == [0, 250, 500, 750]


def test_an_axis_writes_all_its_numbers_in_one_notation():
    assert axis_texts(-5e-5, 1.5e-4, 4e-6) == ["−5·10^{−5}", "0", "5·10^{−5}", "10·10^{−5}", "15·10^{−5}"]
    assert axis_texts(0, 1.5e7, 4e5) == ["0", "5·10^{6}", "10·10^{6}", "15·10^{6}"]


def drawn(*curves, **options):
    graph = Graph("ω", "1/s", curves, span=720, **options)
    items = draw_graph(graph, MARKS, 144 + 50j, NOTE, vocabulary("uk")).drawing.items
    return items, {item.text: Polygon(xy(item.outline())) for item in items if isinstance(item, Text)}


def xy(points):
    return [(point.real, point.imag) for point in points]


def test_a_name_wider_than_the_ordinates_gaps_stands_at_its_line_and_no_ordinate_crosses_it():
    lowest = Curve(TURNED, np.full(145, 218.0), "ω_{min}", Line.DASHED)
    items, texts = drawn(Curve(TURNED, 220 + 2 * np.cos(np.radians(TURNED))), lowest, from_zero=False)
    lines = [(item.line, LineString(xy(item.points))) for item in items if isinstance(item, Polyline)]
    assert not any(line.intersects(texts["ω_{min}"]) for _, line in lines)
    assert min(line.distance(texts["ω_{min}"]) for kind, line in lines if kind == Line.DASHED) < 2


def test_a_curve_is_named_where_it_is_away_from_the_axis():
    _, texts = drawn(Curve(TURNED, np.interp(TURNED, [0, 120, 180, 240], [0, 50, 50, 0]), "M"))
    assert texts["M"].centroid.x < 240 / 5


def test_a_name_keeps_off_the_graphs_dots():
    level = Curve(TURNED, np.full(145, 20.0), "M"), Curve(TURNED, np.full(145, 50.0))
    spot = drawn(*level)[1]["M"].centroid
    items, texts = drawn(*level, dots=(complex(5 * spot.x, spot.y),))
    (dot,) = (item.centre for item in items if isinstance(item, Arc))
    assert dot == pytest.approx(complex(spot.x, spot.y))
    assert texts["M"].distance(Point(dot.real, dot.imag)) > 0.5
