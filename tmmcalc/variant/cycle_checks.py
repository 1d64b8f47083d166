"""Checks that a linkage's positions and timed loads fit its cycle: a turn, two turns, or the crank's range."""

from collections.abc import Iterator

from tmmcalc.common.messages import Message, one_of, with_cure
from tmmcalc.errors import Fault
from tmmcalc.variant.fields import listed
from tmmcalc.variant.linkage_schema import InputCylinder, Linkage, Output
from tmmcalc.variant.load_schema import Load

_SLACK = 1e-6  # degrees


def cycle_faults(linkage: Linkage) -> Iterator[Fault]:
    """Each fault's field is named from within `[linkage]`."""
    yield from _of_other_input(linkage)
    if linkage.output:
        yield from _output_faults(linkage, linkage.output)
    for number, load in enumerate(linkage.loads, 1):
        for key, message in _load_faults(linkage, load):
            yield Fault(f"loads[{number}].{key}", message)


def beyond_range(angle: float, arc: tuple[float, float] | None) -> Message | None:
    """What to say of a crank angle that the crank does not reach; None if it does."""
    if arc is None or (angle - arc[0] + _SLACK) % 360 <= arc[1] - arc[0] + 2 * _SLACK:
        return None
    return Message(
        "{angle:g}° is outside crank.range; give an angle from {low:g}° to {high:g}°, or widen the range",
        angle=angle,
        low=arc[0],
        high=arc[1],
    )


def beyond_stroke(travel: float, cylinder: InputCylinder) -> Message | None:
    """What to say of a travel that an input cylinder does not make; None if it does."""
    stroke = abs(cylinder.travel[1] - cylinder.travel[0])
    if 0 <= travel <= stroke * (1 + 1e-9):
        return None
    return Message(
        "{travel:g} is outside the piston's stroke; give a travel from 0 to {stroke:g} m", travel=travel, stroke=stroke
    )


def _of_other_input(linkage: Linkage) -> Iterator[Fault]:
    """The keys of a crank beside a cylinder, or a cylinder's key without one."""
    output = linkage.output or Output()
    if linkage.cylinder is None:
        if output.studied_travel is not None:
            yield Fault("output.studied_travel", Message("this is for an input cylinder; give studied_angle"))
        return
    cures = {
        "crank.gear": (linkage.crank.gear, Message("remove it")),
        "crank.epsilon": (linkage.crank.epsilon, Message("remove it")),
        "crank.range": (linkage.crank.range, Message("give cylinder.travel alone")),
        "output.studied_angle": (output.studied_angle is not None, Message("give studied_travel")),
        "output.count_from": (output.count_from, Message("remove it")),
    }
    for number, load in enumerate(linkage.loads, 1):
        for key in ("by_angle", "indicator"):
            cures[f"loads[{number}].{key}"] = getattr(load, key), Message("give by_position")
    for field, (is_given, cure) in cures.items():
        if is_given:
            yield Fault(field, with_cure(Message("this is for a crank, and the input here is a cylinder"), cure))
    for travel in listed(output.studied_travel):
        if refusal := beyond_stroke(travel, linkage.cylinder):
            yield Fault("output.studied_travel", refusal)


def _output_faults(linkage: Linkage, output: Output) -> Iterator[Fault]:
    arc = linkage.crank.arc
    count = linkage.divisions + 1 if linkage.is_partial else linkage.divisions * linkage.turns
    for number in listed(output.studied_position):
        if number >= count:
            message = Message("{number} is too large; give a number below {limit}", number=number, limit=count)
            yield Fault("output.studied_position", message)
    for angle in listed(output.studied_angle):
        if refusal := beyond_range(angle, arc):
            yield Fault("output.studied_angle", refusal)
    if arc and output.count_from:
        yield Fault("output.count_from", Message("positions are counted from the start of crank.range; remove this"))


def _load_faults(linkage: Linkage, load: Load) -> Iterator[tuple[str, Message]]:
    arc, steps = linkage.crank.arc, linkage.divisions
    if arc and load.indicator:
        yield "indicator", Message("its strokes need a whole turn; with crank.range, give the pressure by_angle")
    if load.by_angle and not linkage.cylinder:
        last = load.by_angle[-1][0]
        ends = [arc[1] - arc[0]] if arc else [360, 720]
        if all(abs(last - end) > _SLACK for end in ends):
            message = Message(
                "the angles are counted from position 0, and end at {last:g}; go on to the cycle's end, at {ends}",
                last=last,
                ends=one_of(f"{end:g}" for end in ends),
            )
            yield "by_angle", message
    if load.by_position:
        counts = [steps + 1] if linkage.is_partial else [steps, steps + 1, 2 * steps, 2 * steps + 1]
        if len(load.by_position) not in counts:
            message = Message(
                "there are {found} values for {needed} positions; give one for each, or change output.positions",
                found=len(load.by_position),
                needed=counts[0],
            )
            yield "by_position", message
