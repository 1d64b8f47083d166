"""Small linkages with each kind of load. The numbers are ours."""

from functools import cache

from tests.support.solving import solved

R, L, RPM = 0.1, 0.4, 120
PRESSING = [[0, 0], [0.3, 0], [0.3, 0.2], [0.8, 1], [0.8, 0.5], [1, 0.1]]
RETURNING = [[0, 1], [0.25, 0.4], [1, 0.4]]
COMPRESSOR = {
    "suction": [[0, 1], [0.05, 0.3], [0.15, -0.02], [1, -0.02]],
    "compression": [[0, 1], [0.25, 1], [0.4, 0.5], [0.7, 0.13], [1, -0.02]],
}
FOUR_STROKE = {
    "suction": [[0, -0.005], [1, -0.005]],
    "compression": [[0, 0.6], [0.05, 0.27], [0.1, 0.16], [0.2, 0.07], [0.4, 0.025], [1, -0.005]],
    "expansion": [[0, 0.6], [0.025, 1], [0.1, 0.68], [0.2, 0.36], [0.4, 0.16], [0.9, 0.06], [1, 0.01]],
    "exhaust": [[0, 0.005], [1, 0.005]],
}


def slider(links, start, joint, angle=0):
    guide = {"through": "O", "angle": angle}
    return {"kind": "RRP", "links": links, "from": start, "joint": joint, "length": L, "guide": guide, "side": "ahead"}


def rocker(links, start, joint):
    return {"kind": "RRR", "links": links, "from": [start, "Q"], "joint": joint, "lengths": [0.35, 0.3], "side": "left"}


def cylinder(link, indicator, pressure=8e5, **more):
    return {"link": link, "bore": 0.1, "pressure": pressure, "indicator": indicator, **more}


def linkage(loads, groups=None, working="forward", direction="ccw", **more):
    """Massless unless `masses` is given, so that the flywheel has a closed form."""
    return {
        "linkage": {
            "pivots": {"O": [0, 0], **more.pop("pivots", {})},
            "crank": {"pivot": "O", "pin": "A", "length": R, "rpm": more.pop("rpm", RPM), "direction": direction},
            "groups": groups or [slider([2, 3], "A", "B")],
            "output": {"link": 3, "working": working, **more.pop("output", {})},
            "loads": loads,
            **more,
        },
        "flywheel": {"delta": 0.05},
    }


def twin(loads, pin_angle=180, **more):
    groups = [slider([2, 3], "A", "B"), slider([4, 5], "C", "D")]
    return linkage(loads, groups, points={"C": {"link": 1, "radius": R, "angle": pin_angle}}, **more)


def engine(second_phase=180, **more):
    """Position 0 is the first piston at its head, about to expand."""
    loads = [cylinder(3, FOUR_STROKE, 5e6, phase=360), cylinder(5, FOUR_STROKE, 5e6, phase=second_phase)]
    return twin(loads, working="backward", rpm=1500, **more)


FOUR_BAR = {"pivots": {"Q": [0.4, 0]}}
PADDLE = {"points": {"E": {"link": 2, "along": 0.5, "across": -0.15}}, **FOUR_BAR}
MASSES = {"masses": {"2": {"mass": 3, "inertia": 0.04, "centre": "A"}, "3": {"mass": 4, "centre": "B"}}}
LOADS = {
    "diagrams": linkage(
        [{"link": 3, "force": 5000, "diagram": PRESSING, "idle_force": 400, "idle_diagram": RETURNING}]
    ),
    "torque-diagram": linkage(
        [{"link": 3, "torque": 300, "diagram": PRESSING}], [rocker([2, 3], "A", "B")], **FOUR_BAR
    ),
    "compressor": linkage([cylinder(3, COMPRESSOR)]),
    "double-acting": linkage([cylinder(3, COMPRESSOR), cylinder(3, COMPRESSOR, head="backward", rod=0.04)], **MASSES),
    "two-pins": twin([cylinder(3, COMPRESSOR), cylinder(5, COMPRESSOR)], 120, direction="cw"),
    "two-links": linkage(
        [{"link": 3, "force": 5000, "diagram": PRESSING}, {"link": 5, "torque": 200, "working": "backward"}],
        [slider([2, 3], "A", "B", 180), rocker([4, 5], "A", "C")],
        **FOUR_BAR,
    ),
    "coupler-point": linkage(
        [{"link": 2, "point": "E", "force": 700, "idle_force": 700, "against": "velocity"}],
        [rocker([2, 3], "A", "B")],
        **PADDLE,
    ),
    "engine": engine(),
    "engine-second-turn": engine(
        540, output={"studied_position": 19, "count_from": {"link": 3, "end": "max"}}, **MASSES
    ),
}


@cache
def load_results(name):
    return solved(**LOADS[name])
