"""Random linkages with random sections on the true speed, unsteady motion, friction, balancing and plots."""

import random
import tomllib

import numpy as np

import tmmcalc
from tests.support.random_assignments import random_assignment
from tests.support.random_variants import random_project
from tests.support.solving import solved, variant_text
from tests.support.wider_linkages import random_wider


def _transient(rng, results):
    mechanism = results.linkage.mechanism
    need = float(abs(results.linkage.analysis.reduced_moment).max()) + 1
    if mechanism.crank.cylinder:
        line = [[0, round(2 * need)], [mechanism.crank.speed, 0]]
        return {"force": rng.choice([line, round(need * rng.uniform(0.5, 1.5))]), "mass": round(20 * need)}
    rpm, mean = mechanism.crank.rpm, float(np.mean(-results.linkage.analysis.reduced_moment))
    section = {"inertia": round(rng.uniform(3, 30) * need / mechanism.crank.speed**2 + 0.01, 2)}
    line = [[0, round(2 * need)], [round(rpm), round(max(mean, 0) + 1)], [round(1.2 * rpm) + 1, 0]]
    section["torque"] = rng.choice([line, line, "motor", 0, -round(need), round(need * rng.random())])
    section["start_rpm"] = rng.choice([0, round(rpm), round(rpm)])
    if rng.random() < 0.5 and not mechanism.crank.range:
        section["turns"] = rng.choice([0.3, 1, 2.5, 7])
    return section | ({"loaded": False} if rng.random() < 0.2 else {})


def _balancing(rng, mechanism):
    links = [link for link in mechanism.bodies if mechanism.turning_body(link) and rng.random() < 0.9]
    weights = [{"link": link, "radius": round(rng.uniform(0.05, 0.4), 2)} for link in links]
    return rng.choice([{}, {"counterweights": weights}, {"counterweights": weights}, {"partial": {"radius": 0.1}}])


def _rotor(rng):
    def mass():
        angle, position = rng.choice([0, 90, 180, rng.randrange(360)]), rng.choice([0, 0.1, 0.25, 0.4, 0.7])
        return {"mass": rng.choice([0.05, 2]), "radius": rng.choice([0.04, 0.2]), "angle": angle, "position": position}

    return {
        "unbalances": [mass() for _ in range(rng.randint(1, 6))],
        "planes": rng.sample([0, 0.1, 0.5], 2),
        "radii": [0.1, 0.15],
    }


def _additions(rng, raw, results):
    yield "rotor", _rotor(rng)
    if results.linkage is None:
        return
    if "flywheel" in raw:
        yield "flywheel", raw["flywheel"] | {"forces": "true_speed"}
    friction = {"revolute": rng.choice([0, 0.1, 0.1]), "sliding": rng.choice([0, 0.15, 0.15]), "journal_radius": 0.02}
    yield "friction", friction | ({"drive_efficiency": 0.9} if rng.random() < 0.3 else {})
    yield "transient", _transient(rng, results)
    yield "balancing", _balancing(rng, results.linkage.mechanism)
    yield "plots", {"kinds": rng.sample(["analogues", "reactions", "hodographs", "cyclogram"], 2)}


def random_running(seed):
    """The text and the results. A section that is refused for this linkage is left out."""
    rng = random.Random(f"running {seed}")
    text, results = (random_project, random_assignment, random_wider)[seed % 3](seed)
    raw = tomllib.loads(text)
    del raw["format"]
    for name, section in list(_additions(rng, raw, results)):
        if rng.random() < (0.3 if name == "rotor" else 0.8):
            try:
                results, raw = solved(**raw | {name: section}), raw | {name: section}
            except tmmcalc.InputError:
                continue
    return variant_text(**raw), results
