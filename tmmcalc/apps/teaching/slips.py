"""The usual slips, each as the answers that a student who made it would give."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace

from tmmcalc.apps.teaching.steps import Step, course_steps
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.results import Results

RPM = 30 / math.pi
_IN_MILLIMETRES = {"m": 1e3, "m/s": 1e3, "m/s2": 1e3, "N*m": 1e3, "J": 1e3, "kg*m2": 1e6, "mm": 1e-3}
_CORIOLIS_SHARES = {"no_coriolis": 0.0, "half_coriolis": 0.5, "reversed_coriolis": -1.0}


def _wrong_mechanisms(mechanism: Mechanism) -> Iterator[tuple[str, Mechanism]]:
    yield "rpm", replace(mechanism, crank=replace(mechanism.crank, rpm=mechanism.crank.rpm * RPM))
    sliding = [link for link, body in mechanism.bodies.items() if body.guide_link]
    if any(mechanism.turning_body(link) for link in sliding):
        for slip, share in _CORIOLIS_SHARES.items():
            groups = tuple(replace(group, coriolis_share=share) for group in mechanism.groups)
            yield slip, replace(mechanism, groups=groups)


def carried_slips(results: Results, crank_deg: float | None) -> dict[str, dict[str, float]]:
    """For each slip that runs on through the later steps, every step's value after it."""
    if (linkage := results.linkage) is None:
        return {}
    found = {}
    for slip, mechanism in _wrong_mechanisms(linkage.mechanism):
        steps = course_steps(results, crank_deg, mechanism)
        share = _CORIOLIS_SHARES.get(slip, 1.0)
        found[slip] = {step.key: step.value * (share if step.term == "coriolis" else 1) for step in steps}
    return found


def slipped_values(step: Step, carried: Mapping[str, Mapping[str, float]]) -> Iterator[tuple[str, float]]:
    """What each slip would make of this step."""
    yield "sign", -step.value
    yield from ((slip, values[step.key]) for slip, values in carried.items() if step.key in values)
    if step.unit in _IN_MILLIMETRES or step.term == "Fi":
        yield "millimetres", step.value * _IN_MILLIMETRES.get(step.unit, 1e3)
    if step.unit == "1/s":
        yield "rpm", step.value * RPM
    if step.unit in ("N", "N*m", "J"):
        yield "kilo", step.value / 1000
    yield from (("decimal", step.value * 10.0**power) for power in (-2, -1, 1, 2))
    if step.unit == "deg":
        yield "radians", math.radians(step.value)
