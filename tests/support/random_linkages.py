"""Seeded random linkages, as variant files. They are made up for testing and model no machine."""

import random
import tempfile
from functools import cache
from pathlib import Path

import numpy as np

import tmmcalc
from tests.support.solving import toml_value

KINDS = ("RRR", "RRP", "RPR", "RPP", "PRP")


def _attempt(rng, kinds):
    def size(low, high):
        return round(rng.uniform(low, high), 3)

    def place():
        return [size(-0.45, 0.45), rng.choice([0, size(-0.45, 0.45)])]

    def guide():
        return {"through": place(), "angle": rng.choice([0, 90, 180, -90, round(rng.uniform(-180, 180))])}

    pivots, points, masses, groups, moving, sliders = {"O": [0, 0]}, {}, {}, [], ["A"], {}
    letters = iter("BCDEFGHKLMNTUVW")

    def pivot():
        name = f"O{len(pivots)}"
        pivots[name] = place()
        return name

    def furnish(link, *, offers_point):
        points[f"S{link}"] = {"link": link, "along": size(-0.05, 0.15), "across": rng.choice([0, 0, size(-0.05, 0.05)])}
        if rng.random() < 0.85:
            masses[link] = {"mass": size(0.5, 20), "inertia": size(0, 0.2), "centre": f"S{link}"}
        if offers_point:
            moving.append(name := next(letters))
            points[name] = {"link": link, "along": size(-0.3, 0.4), "across": rng.choice([0, size(-0.15, 0.15)])}

    furnish(1, offers_point=False)
    for number, kind in enumerate(kinds):
        links = [2 + 2 * number, 3 + 2 * number][:: rng.choice([1, 1, 1, -1])]
        start = rng.choice(moving[-2:])
        group = {"kind": kind, "links": links}
        if kind in ("RRR", "RPR"):
            other = moving[0] if start != moving[0] and rng.random() < 0.3 else pivot()
            group["from"] = [start, other][:: rng.choice([1, 1, 1, -1])]
        elif kind == "PRP":
            group["slot_link"] = rng.randint(2, 1 + 2 * number)
        else:
            group["from"] = start
        if kind != "RPR":
            moving.append(group.setdefault("joint", next(letters)))
        if kind == "RRR":
            group |= {"lengths": [size(0.15, 0.5), size(0.15, 0.5)], "side": rng.choice(["left", "right"])}
        if kind == "RRP":
            group |= {"length": size(0.2, 0.6), "side": rng.choice(["ahead", "behind"])}
        if kind == "RPP":
            group["slot_angle"] = rng.choice([90, 60, 115])
        if kind in ("RRP", "RPP", "PRP"):
            group["guide"] = guide()
            sliders[links[1]] = group["joint"]
        groups.append(group)
        carrier = rng.choice(links) if number < len(kinds) - 1 else None
        for link in links:
            furnish(link, offers_point=link == carrier)
    output = groups[-1]["links"][1]
    loads = [
        {"link": link, "point": rng.choice([joint, f"S{link}"]), "force": size(100, 3000), "idle_force": size(0, 100)}
        for link, joint in sliders.items()
        if link == output or rng.random() < 0.4
    ]
    if output not in sliders:
        loads.append({"link": output, "torque": size(10, 200)})
    crank = {"pivot": "O", "pin": "A", "length": size(0.04, 0.12), "rpm": rng.randint(40, 300)}
    crank["direction"] = rng.choice(["cw", "ccw"])
    if rng.random() < 0.25:
        crank["gear"] = {"radius": size(0.05, 0.2), "mesh_angle": rng.randint(0, 359)}
    sections = {"pivots": pivots, "crank": crank, "groups": groups, "points": points, "masses": masses, "loads": loads}
    sections["output"] = {"link": output, "working": rng.choice(["forward", "backward"])}
    lines = [f"{key} = {toml_value(value)}" for key, value in sections.items()]
    return "\n".join(["format = 1", "[flywheel]", f"delta = {size(0.02, 0.1)}", "[linkage]", *lines, ""])


@cache
def random_variant(seed):
    """The text and results of a linkage that runs well clear of dead points. The seed fixes its size and last group."""
    rng = random.Random(seed)
    last = KINDS[seed % 5]
    before = max(last == "PRP", seed // 5 % 3)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / f"random{seed}.toml"
        while True:
            kinds = [rng.choice(KINDS if number else KINDS[:4]) for number in range(before)]
            path.write_text(text := _attempt(rng, [*kinds, last]))
            try:
                results = tmmcalc.solve(path)
            except tmmcalc.InputError:
                continue
            linkage = results.linkage
            if all(
                np.min(group.margin(linkage.turn)) > (0.01 if group.kind == "RPR" else 0.1)
                for group in linkage.mechanism.groups
            ):
                return text, results
