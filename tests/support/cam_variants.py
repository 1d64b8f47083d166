"""Cams of every kind. They are made up for testing and model no machine."""

from functools import cache

from tests.support.solving import solved

FOLLOWERS = {
    "roller": {"lift": 0.03, "offset": 0.008, "pressure_angle": 30},
    "rocker": {"arm": 0.12, "swing": 22, "pressure_angle": 40},
    "flat": {"lift": 0.018},
}


def cam(follower, law="cycloidal", **options):
    return {"cam": {"follower": follower, "law": law, "phases": [110, 30, 85], **FOLLOWERS[follower], **options}}


CAMS = {
    "roller-ccw": cam("roller", "modified_sine", return_law="falling", rpm=300),
    "roller-cw": cam("roller", "trapezoidal", direction="cw"),
    "rocker-ccw": cam("rocker", "harmonic", return_law="parabolic", rpm=90),
    "rocker-cw": cam("rocker", "poly345", direction="cw", roller_radius=0.01),
    "flat-ccw": cam("flat", "triangular", rpm=600),
    "flat-cw": cam("flat", "harmonic", return_law="cycloidal", direction="cw"),
    "best-offset": cam("roller", "parabolic", offset="best", phases=[60, 0, 150]),
    "central": cam("roller", offset=0, phases=[180, 0, 180]),
    "linear": cam("roller", "linear", rpm=10),
    "linear-rocker": cam("rocker", "linear", return_law="cycloidal"),
}


@cache
def cam_results(name):
    return solved(**CAMS[name])
