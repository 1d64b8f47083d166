"""A linkage for each synthesis recipe. They are made up for testing and model no machine."""

from tests.support.solving import solved


def _slider(origin, joint, links, through, angle=0):
    guide = {"through": through, "angle": angle}
    keys = {"kind": "RRP", "links": links, "from": origin, "joint": joint}
    return keys | {"length": "rod", "guide": guide, "side": "ahead"}


def _rocker(demands):
    group = {"kind": "RRR", "links": [2, 3], "from": ["A", "C"], "joint": "B", "side": "left"}
    frame = demands["centre_distance"] if "far_angle" in demands else "centre_distance"
    return {"pivots": {"O": [0, 0], "C": [frame, 0]}, "groups": [group | {"lengths": ["coupler", demands["rocker"]]}]}


def _slotted(guide_at):
    block = {"kind": "RPR", "links": [2, 3], "from": ["A", "D"]}
    return {
        "pivots": {"O": ["centre_distance", 0], "D": [0, 0]},
        "groups": [block, _slider("B", "C", [4, 5], [guide_at, 0], -90)],
        "points": {"B": {"link": 3, "along": "-arm"}},
    }


def sections(recipe, **demands):
    if "slider" in recipe:
        through = [0, "offset" if "offset" in recipe else 0]
        linkage = {"pivots": {"O": [0, 0]}, "groups": [_slider("A", "B", [2, 3], through)]}
    else:
        linkage = _rocker(demands) if "rocker" in recipe else _slotted("-guide" if "swinging" in recipe else 0)
    length = demands["crank"] if "rotating" in recipe else "crank"
    crank = {"pivot": "O", "pin": "A", "length": length, "rpm": demands.get("rpm", 90), "direction": "auto"}
    output = {"link": linkage["groups"][-1]["links"][1], "working": "forward"}
    return {"synthesis": {"recipe": recipe, **demands}, "linkage": linkage | {"crank": crank, "output": output}}


def synthesised(recipe, **demands):
    return solved(**sections(recipe, **demands))


EXAMPLES = {
    "slider_crank": {"mean_speed": 4.2, "rpm": 700, "rod_ratio": 4},
    "offset_slider_crank": {"stroke": 0.24, "time_ratio": 1.12},
    "crank_rocker_by_extremes": {"rocker": 0.2, "centre_distance": 0.35, "far_angle": 95, "near_angle": 140},
    "crank_rocker_by_time_ratio": {"rocker": 0.3, "swing": 40, "time_ratio": 1.15},
    "swinging_slotted_link": {"stroke": 0.4, "time_ratio": 1.7, "crank": 0.1},
    "rotating_slotted_link": {"stroke": 0.2, "time_ratio": 1.8, "crank": 0.14},
}
