"""Seeded random linkages with moving guides, offset slots, class III groups and input cylinders. They are made up."""

import cmath
import math
import random
from functools import cache

import numpy as np

from tests.support.random_variants import solves
from tests.support.solving import variant_text

CRANK_FORMS = (
    "moving RRP",
    "moving RPP",
    "moving PRP",
    "offset RPR",
    "piston RPR",
    "triad",
    "dyad triad",
    "triad dyad",
)
CYLINDER_FORMS = ("rocking cylinder", "fixed cylinder", "floating cylinder", "cylinder triad")


class _Maker:
    """Adds groups to a crank. Most of what it makes jams, and is thrown away."""

    def __init__(self, rng):
        self.rng, self._letters = rng, iter("BCDEFGHKLMNTUVW")
        crank = {"pivot": "O", "pin": "A", "length": self.size(0.04, 0.1), "rpm": rng.randint(40, 300)}
        crank["direction"] = rng.choice(["cw", "ccw"])
        self.linkage = {"pivots": {"O": [0, 0]}, "crank": crank, "groups": [], "points": {}, "masses": {}, "loads": []}
        self._furnish(1)

    def size(self, low, high):
        return round(self.rng.uniform(low, high), 3)

    def place(self):
        return [self.size(-0.45, 0.45), self.size(-0.45, 0.45)]

    def pivot(self, place=None):
        name = f"O{len(self.linkage['pivots'])}"
        self.linkage["pivots"][name] = place or self.place()
        return name

    def point(self, link):
        name = next(self._letters)
        self.linkage["points"][name] = {"link": link, "along": self.size(0.1, 0.35), "across": self.size(-0.1, 0.1)}
        return name

    def _furnish(self, link):
        centre = {"link": link, "along": self.size(0.02, 0.15), "across": self.rng.choice([0, self.size(-0.05, 0.05)])}
        self.linkage["points"][f"S{link}"] = centre
        self.linkage["masses"][link] = {"mass": self.size(1, 20), "inertia": self.size(0.01, 0.2), "centre": f"S{link}"}

    def add(self, kind, count=2, **keys):
        first = len(self.linkage["masses"]) + 1
        links = list(range(first, first + count))
        if kind not in ("RPR", "triad"):
            keys["joint"] = next(self._letters)
        self.linkage["groups"].append({"kind": kind, "links": links, **keys})
        for link in links:
            self._furnish(link)
        load = {"link": links[-1], "point": f"S{links[-1]}", "force": self.size(100, 900)}
        self.linkage["loads"].append(load | {"angle": self.rng.randint(0, 359)})
        return links

    def guide(self, link=0):
        through = [self.size(-0.2, 0.2), self.rng.choice([0, self.size(-0.2, 0.2)])]
        return {"link": link, "through": through, "angle": self.rng.choice([0, 90, self.rng.randint(-180, 180)])}

    def rrr(self, start):
        keys = {"lengths": [self.size(0.2, 0.5), self.size(0.2, 0.5)], "side": self.rng.choice(["left", "right"])}
        return self.add("RRR", **{"from": [start, self.pivot()]}, **keys)

    def rrp(self, start, guide):
        keys = {"length": self.size(0.25, 0.7), "guide": guide, "side": self.rng.choice(["ahead", "behind"])}
        return self.add("RRP", **{"from": start}, **keys)

    def rpr(self, start, hinge, offset=0):
        return self.add("RPR", **{"from": [start, hinge]}, offset=offset)

    def triad(self, start, near):
        """It is built round one position, with its first lead's hinge about `near`."""

        def away(place):
            return place + cmath.rect(self.size(0.2, 0.5), self.size(0, math.tau))

        first = away(near)
        joints = [first, away(first), away(first)]
        hinges = [near, away(joints[1]), away(joints[2])]
        pivots = [self.pivot([round(at.real, 3), round(at.imag, 3)]) for at in hinges[1:]]
        keys = {
            "from": [start, *pivots],
            "joints": [next(self._letters) for _ in joints],
            "lengths": [round(abs(joint - hinge), 3) for joint, hinge in zip(joints, hinges, strict=True)],
            "base": [round(abs(joints[index] - joints[(index + 1) % 3]), 3) for index in range(3)],
            "near": {"crank_angle": 0, "joints": [[round(at.real, 2), round(at.imag, 2)] for at in joints]},
        }
        return self.add("triad", 4, **keys)

    def at_start(self, name):
        results = solves(
            linkage=self.linkage | {"crank": self.linkage["crank"] | {"range": [0, 1], "direction": "ccw"}}
        )
        return results.linkage.analysis.states[0].points[name].r if results else 0j

    def drive(self, piston):
        """The stroke is one that turns link 1 from 0° through some tens of degrees."""
        crank, last = self.linkage["crank"], self.rng.choice([1, -1]) * self.rng.randint(25, 60)
        del crank["direction"]
        self.linkage["output"] = {"link": piston}
        if self.linkage["groups"][(piston - 2) // 2]["kind"] == "RPR":
            self.linkage["output"]["measure"] = "slide"
        if results := solves(linkage=self.linkage | {"crank": crank | {"range": [0, last]}}):
            travel = [round(float(results.linkage.output_coordinates[end]), 3) for end in (0, -1)]
            keys = {"piston": piston, "travel": travel, "speed": self.size(0.05, 0.6), "start_angle": 0}
            self.linkage["cylinder"] = keys | self.rng.choice([{}, {"bore": 0.08, "rod": 0.04}])
        del crank["rpm"], self.linkage["output"]


def _attempt(rng, form):
    make = _Maker(rng)
    pin = complex(make.linkage["crank"]["length"])
    if "cylinder" in form:
        make.linkage["crank"]["length"] = pin = make.size(0.2, 0.4)
    if form.startswith("moving"):
        coupler, rocker = make.rrr("A")
        own, carrier = rng.choice([(coupler, rocker), (rocker, coupler), (rocker, 1)])
        if form.endswith("RRP"):
            make.rrp(make.point(own), make.guide(carrier))
        elif form.endswith("RPP"):
            make.add("RPP", **{"from": make.point(own)}, slot_angle=rng.choice([90, 60]), guide=make.guide(carrier))
        else:
            make.add("PRP", slot_link=own, guide=make.guide(carrier))
    elif form == "offset RPR":
        make.rrp(make.point(make.rpr("A", make.pivot(), make.size(-0.08, 0.08))[1]), make.guide())
    elif form == "piston RPR":
        piston, _ = make.rpr("A", make.pivot(), rng.choice([0, make.size(-0.05, 0.05)]))
        make.linkage["output"] = {"link": piston, "measure": "slide"}
    elif form == "dyad triad":
        start = make.point(rng.choice(make.rrr("A")))
        make.triad(start, make.at_start(start))
    elif "cylinder" not in form:
        base = make.triad("A", pin)[3]
        if form == "triad dyad":
            make.rrp(make.point(base), make.guide())
    else:
        _with_cylinder(make, form, pin)
    return make.linkage


def _with_cylinder(make, form, pin):
    if form == "fixed cylinder":
        piston = make.rrp("A", make.guide())[1]
    elif form == "floating cylinder":  # between two moving links
        piston = make.rpr(make.point(make.rrr("A")[1]), make.point(1))[0]
    else:
        piston = make.rpr(make.point(1), make.pivot())[0]
    if form == "cylinder triad":
        make.triad("A", complex(pin))
    elif form != "floating cylinder":
        make.rrr(make.point(1))
    make.drive(piston)


@cache
def random_wider_linkage(form, seed):
    """The text and the results of one that runs well clear of dead points."""
    rng = random.Random(f"{form} {seed}")
    for _ in range(3000):
        linkage = _attempt(rng, form)
        results = ("cylinder" not in form or "cylinder" in linkage) and solves(linkage=linkage)
        if results and all(peak.angle < 65 for peaks in results.linkage.pressure.values() for peak in peaks):
            speeds = [abs(link.omega).max() for link in results.linkage.turn.links.values()]
            if max(speeds) < 3 * np.median(abs(results.linkage.turn.links[1].omega)):
                return variant_text(linkage=linkage), results
    raise AssertionError(f"nothing of the form {form} solves")


def random_wider(seed):
    """The forms in turn."""
    forms = (*CRANK_FORMS, *CYLINDER_FORMS)
    return random_wider_linkage(forms[seed % len(forms)], seed // len(forms))
