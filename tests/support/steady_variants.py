"""Linkages whose moment, inertia or speed does not change over a turn. The numbers are ours."""

from tests.support.load_variants import linkage


def yoke(links, joint, angle):
    guide = {"through": "O", "angle": angle}
    return {"kind": "RPP", "links": links, "from": "A", "joint": joint, "slot_angle": 90, "guide": guide}


FORCE = [{"link": 3, "force": 1000}]
# Two equal yokes at a right angle: their energies add up to m·r²·ω²/2 at every angle.
CROSSED = {"groups": [yoke([2, 3], "B", 30), yoke([4, 5], "C", 120)], "masses": {"3": {"mass": 7}, "5": {"mass": 7}}}
# A slotted link on the crank's own pivot turns with the crank.
COAXIAL = [{"kind": "RPR", "links": [2, 3], "from": ["A", "O"]}]
TORQUE = [{"link": 3, "torque": 50}]
STEADY = {
    "no-masses": linkage(FORCE),
    "crank-mass": linkage(FORCE, masses={"1": {"mass": 3, "inertia": 0.3, "centre": "A"}}),
    "constant-inertia": linkage(FORCE, gravity=0, **CROSSED),
    "no-loads": linkage([], [yoke([2, 3], "B", 180)], masses={"3": {"mass": 7}}),
    "zero-load": linkage([{"link": 3, "force": 0}], masses={"3": {"mass": 7}}),
    "neither": linkage([], gravity=0, **CROSSED),
    "constant-moment": linkage(TORQUE, COAXIAL),
    "constant-both": linkage(TORQUE, COAXIAL, masses={"3": {"inertia": 0.2}}),
}
