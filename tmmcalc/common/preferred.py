"""Preferred linear sizes, in metres."""

import math

# ГОСТ 6636, series Ra40, in millimetres.
RA40 = (
    *(10, 10.5, 11, 11.5, 12, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 24, 25, 26, 28, 30, 32, 34, 36, 38, 40, 42, 45),
    *(48, 50, 53, 56, 60, 63, 67, 71, 75, 80, 85, 90, 95, 100, 105, 110, 120, 125, 130, 140, 150, 160, 170, 180, 190),
    *(200, 210, 220, 240, 250, 260, 280, 300, 320, 340, 360, 380, 400, 420, 450, 480, 500, 530, 560, 600, 630, 670),
    *(710, 750, 800, 850, 900, 950, 1000),
)


def preferred_size(metres: float) -> float:
    """The next size up in Ra40; beyond the series, the next whole millimetre or 50 mm."""
    size = metres * 1000 - 1e-9
    if size <= RA40[0] - 1:
        return math.ceil(size) / 1000
    return next((step for step in RA40 if step >= size), math.ceil(size / 50) * 50) / 1000


def preferred_below(metres: float) -> float:
    """The next size down in Ra40; under the series, the next half millimetre, or else the size itself."""
    size = metres * 1000 + 1e-9
    if size < 0.5:
        return metres
    return next((step for step in reversed(RA40) if step <= size), math.floor(2 * size) / 2) / 1000
