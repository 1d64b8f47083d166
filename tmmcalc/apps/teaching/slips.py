"""The usual slips, each as the answers that a student who made it would give."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, fields, replace

import numpy as np

from tmmcalc.apps.teaching.steps import Step, course_steps
from tmmcalc.common.vectors import components, dot
from tmmcalc.mechanics.linkage.groups import PRP, RPR, Group
from tmmcalc.mechanics.linkage.groups.base import Placement
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import LinkMotion, Motion
from tmmcalc.results import Results

RPM = 30 / math.pi
_IN_MILLIMETRES = {"m": 1e3, "m/s": 1e3, "m/s2": 1e3, "N*m": 1e3, "J": 1e3, "kg*m2": 1e6, "mm": 1e-3}
_CORIOLIS_SHARES = {"no_coriolis": 0.0, "half_coriolis": 0.5, "reversed_coriolis": -1.0}


@dataclass(frozen=True)
class _SlippedRPR(RPR):
    share: float  # of the Coriolis acceleration that is taken

    def place(self, motion: Motion) -> Placement:
        block, slotted, _ = super().place(motion)
        p, q = block.origin, slotted.origin
        distance = abs(p.r - q.r)
        epsilon = slotted.epsilon + (1 - self.share) * 2 * slotted.omega * dot(slotted.axis, p.v - q.v) / distance
        slotted = replace(slotted, epsilon=epsilon)
        return replace(block, epsilon=epsilon), slotted, {self.under_block: slotted.point(distance)}


@dataclass(frozen=True)
class _SlippedPRP(PRP):
    share: float

    def place(self, motion: Motion) -> Placement:
        block, _, points = super().place(motion)
        coriolis = 2j * block.omega * (block.origin.v - points[self.under_block].v)
        along, _ = components(coriolis, self.guide.axis, -block.axis)
        joint = replace(block.origin, a=block.origin.a - (1 - self.share) * np.asarray(along) * self.guide.axis)
        return (
            replace(block, origin=joint),
            LinkMotion.translating(joint, self.guide.axis),
            {**points, self.joint: joint},
        )


def _slipped(group: Group, share: float) -> Group:
    kind = {RPR: _SlippedRPR, PRP: _SlippedPRP}.get(type(group))
    return kind(**{field.name: getattr(group, field.name) for field in fields(group)}, share=share) if kind else group


def _wrong_mechanisms(mechanism: Mechanism) -> Iterator[tuple[str, Mechanism]]:
    yield "rpm", replace(mechanism, crank=replace(mechanism.crank, rpm=mechanism.crank.rpm * RPM))
    if any(isinstance(group, RPR | PRP) for group in mechanism.groups):
        for slip, share in _CORIOLIS_SHARES.items():
            yield slip, replace(mechanism, groups=tuple(_slipped(group, share) for group in mechanism.groups))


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
