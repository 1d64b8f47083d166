"""Finds and measures a drawing's recorded primitives."""

import re
from itertools import combinations

import numpy as np

from tmmcalc.common.vectors import cross
from tmmcalc.drawing.primitives import Box, Text


def inside(box, outer):
    return outer.left <= box.left and box.right <= outer.right and outer.bottom <= box.bottom and box.top <= outer.top


def overlapping_texts(drawing):
    texts = [(item.text, Box.around(item.outline())) for item in drawing.items if isinstance(item, Text)]
    return [(a, b) for (a, first), (b, second) in combinations(texts, 2) if first.overlaps(second)]


def gap(box, point):
    return np.hypot(
        max(box.left - point.real, 0, point.real - box.right), max(box.bottom - point.imag, 0, point.imag - box.top)
    )


def crosses(first, second):
    (a, b), (c, d) = first, second
    return cross(b - a, c - a) * cross(b - a, d - a) < -1e-9 and cross(d - c, a - c) * cross(d - c, b - c) < -1e-9


def of_kind(drawing, kind):
    return [item for item in drawing.items if isinstance(item, kind)]


def detail_factors(drawing):
    found = (re.match(r"(\w) \(μ_\{F\} = ([\d,]+) ", text.text) for text in of_kind(drawing, Text))
    return {match[1]: float(match[2].replace(",", ".")) for match in found if match}


def items(drawing, kind):
    return [item for item in drawing.items if isinstance(item, kind)]


def texts_of(drawing):
    return [item.text for item in drawing.items if isinstance(item, Text)]
