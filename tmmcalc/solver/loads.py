"""Ties the loads to the cycle: the ends of the strokes that diagrams span, and each cylinder's timing."""

from collections.abc import Sequence
from dataclasses import replace

from tmmcalc.common.messages import Message, one_of
from tmmcalc.mechanics.linkage import cycle
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.mechanics.linkage.loading import timing
from tmmcalc.mechanics.linkage.loads import AnyLoad, Load, TimedLoad
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Motion
from tmmcalc.solver.refusals import Refusal

_PHASE_SLACK = 15  # degrees; an offset cylinder's dead centre is not at a round angle


def with_load_phases(mechanism: Mechanism, turn: Motion, zero_deg: float, phases: Sequence[float | None]) -> Mechanism:
    """`phases` has an entry for each load."""
    mechanism = replace(mechanism, zero_deg=zero_deg)
    loads = (
        _timed(mechanism, turn, load, phase, f"linkage.loads[{number}]")
        for number, (load, phase) in enumerate(zip(mechanism.loads, phases, strict=True), 1)
    )
    return replace(mechanism, loads=tuple(loads))


def own_stroke(mechanism: Mechanism, turn: Motion, group: Group) -> cycle.Stroke | None:
    """The working stroke of the group's driven link, if that is not the output and its load has strokes of its own."""
    link = group.driven_link
    if link == mechanism.output or not (working := mechanism.own_working(link)):
        return None
    return cycle.find_stroke(replace(mechanism, output=link, working=working), turn)


def _timed(mechanism: Mechanism, turn: Motion, load: AnyLoad, phase: float | None, field: str) -> AnyLoad:
    if isinstance(load, TimedLoad):
        return load
    if isinstance(load, Load) and not (load.has_diagram or load.own_working):
        return load
    link = timing(mechanism, load)[0]
    if cycle.stands_still(mechanism, turn, link) or not (ends := cycle.extremes(mechanism, turn, link)):
        raise Refusal(
            field, Message("link {link} has no strokes for this load to follow; make the load constant", link=link)
        )
    travel = ends[0].coordinate, ends[1].coordinate
    if not travel[1] > travel[0]:  # the stroke is lost in rounding, so no share of it can be found
        message = Message(
            "a crank of {length:.3g} m moves link {link} too little to measure; check the lengths and their units",
            length=mechanism.crank.length,
            link=link,
        )
        raise Refusal("linkage.crank.length", message)
    if isinstance(load, Load):
        return replace(load, travel=travel)
    if len(cycle.reversals(mechanism, link)) > 2:
        message = Message(
            "piston {link} makes more than two strokes in a turn; load it with force and diagram", link=link
        )
        raise Refusal(field, message)
    least, greatest = (end.crank_deg for end in ends)
    inner, outer = (greatest, least) if load.head > 0 else (least, greatest)
    first = cycle.swept(mechanism, mechanism.zero_deg, inner)
    choices = [first + 360 * number for number in range(mechanism.turns)]
    if phase is not None:
        half = mechanism.period / 2
        near = [at for at in choices if abs((at - phase + half) % mechanism.period - half) <= _PHASE_SLACK]
        if not near:
            angles = one_of(f"{at:.0f}" for at in choices)
            message = Message(
                "the piston is not at the head {phase:g}° after position 0; give {angles}", phase=phase, angles=angles
            )
            raise Refusal(f"{field}.phase", message)
        first = near[0]
    away = cycle.swept(mechanism, inner, outer)
    starts = (first + 360 * number + part for number in range(mechanism.turns) for part in (0, away))
    return replace(load, travel=travel, starts=tuple(start % mechanism.period for start in starts))
