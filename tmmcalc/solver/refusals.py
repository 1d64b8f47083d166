"""How a section that cannot be solved is refused, and the words for a linkage that cannot run."""

import math
from collections.abc import Iterator

from tmmcalc.common.messages import Message, all_of, one_of, with_cure
from tmmcalc.errors import Fault
from tmmcalc.mechanics.linkage.assembly import Jam
from tmmcalc.mechanics.linkage.groups import Group, Triad
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.piston_travel import OutOfTravel
from tmmcalc.variant.linkage_schema import group_keys


class Refusal(Exception):
    """A section cannot be solved. `solve` gathers the faults of all the sections into one `InputError`."""

    def __init__(self, field: str, message: str, *others: Fault) -> None:
        self.fault = Fault(field, message)
        self.faults = (self.fault, *others)


def _angles(start: float, end: float) -> str:
    if start == end:
        return f"{start:.1f}°"
    return Message("from {start:.1f}° to {end:.1f}°", start=start, end=end)


def _free_arc(jam: Jam) -> tuple[int, int] | None:
    """The longest stretch between the barred angles, in whole degrees and clear of its ends."""
    barred = sorted(jam.ranges)
    if barred == [(0, 360)]:
        return None
    following = [*barred[1:], barred[0]]
    gaps = [(end, (start - end) % 360 or 360) for (_, end), (start, _) in zip(barred, following, strict=True)]
    start, length = max(gaps, key=lambda gap: round(gap[1], 3))
    if start + length > 360:
        start -= 360
    low, high = math.floor(start + 0.01) + 1, math.ceil(start + length - 0.01) - 1
    return (low, high) if low < high else None


def _jam_cure(group: Group, *, is_drawn: bool) -> str:
    """A layout has no lengths to change. A group with two sliding pairs is cured by their angles in any file."""
    if is_drawn and any(body.guide_link is None for body in group.bodies()):
        return Message("move the points of these links, or the crank's pin nearer to its pivot")
    return group_keys(group.kind).jam_cure


def assembly_faults(mechanism: Mechanism, *, is_drawn: bool = False) -> Iterator[Fault]:
    """Of the first class III group whose `near` picks no assembly, or one that does not last from turn to turn."""
    for number, group in enumerate(mechanism.groups, 1):
        if not isinstance(group, Triad) or (group.rivals is None and not (group.course and group.course.is_open)):
            continue
        if group.rivals:
            places = [", ".join(f"[{at.real:.3g}, {at.imag:.3g}]" for at in joints) for joints in group.rivals]
            message = Message(
                "these places pick no one assembly; at this crank angle, give places nearer to {choices}",
                choices=one_of(f"[{joints}]" for joints in places),
            )
            yield Fault(f"linkage.groups[{number}].near.joints", message)
        elif group.course and is_drawn:
            message = Message(
                "the group does not come back to its assembly after a turn from crank angle {angle:.1f}°; "
                "move its points, or give crank.range",
                angle=group.course.angles[-1] % 360,
            )
            yield Fault(f"linkage.groups[{number}]", message)
        elif group.course:
            message = Message(
                "the group does not come back to its assembly after a turn from crank angle {angle:.1f}°; "
                "change its lengths or near, or give crank.range",
                angle=group.course.angles[-1] % 360,
            )
            yield Fault(f"linkage.groups[{number}]", message)
        else:
            message = Message(
                "the group cannot be assembled in any way at crank angle {angle:g}°; check its lengths and this angle",
                angle=group.near_angle,
            )
            yield Fault(f"linkage.groups[{number}].near.crank_angle", message)
        return


def travel_fault(trouble: OutOfTravel, *, is_drawn: bool = False) -> Fault:
    """Says how far an input cylinder's piston can go."""
    if trouble.reach is None:
        message = Message("the linkage cannot be assembled at any angle of link 1; check the groups' lengths")
        return Fault("linkage.groups", message)
    sizes = {"wanted": trouble.wanted, "reach": trouble.reach}
    if is_drawn:
        message = Message(
            "the piston does not reach {wanted:g} m, and comes no nearer than {reach:.4g} m; "
            "change the travel, or move the points of the layout",
            **sizes,
        )
    elif trouble.is_start:
        message = Message(
            "the piston's coordinate is never {wanted:g} m, and comes no nearer than {reach:.4g} m; "
            "change the travel, the pivots or the lengths",
            **sizes,
        )
    else:
        message = Message(
            "the linkage comes to a dead point at {reach:.4g} m, before the piston reaches {wanted:g} m; "
            "shorten the travel, or change the pivots or start_angle",
            **sizes,
        )
    return Fault("linkage.cylinder.travel", message)


def _stranded_fault(mechanism: Mechanism, jam: Jam) -> Fault | None:
    """For a class III group whose `near` is given outside the input's range, and cannot be followed into it."""
    group, crank = mechanism.groups[jam.group], mechanism.crank
    if not (isinstance(group, Triad) and group.course and crank.range and jam.ranges == (crank.range,)):
        return None
    low, high = crank.range
    if (group.near_angle - low) % 360 <= high - low:
        return None
    message = Message(
        "the linkage cannot move from crank angle {angle:g}° to those that it works at; "
        "give near at an angle from {low:.1f}° to {high:.1f}°",
        angle=group.near_angle,
        low=low,
        high=high,
    )
    return Fault(f"linkage.groups[{jam.group + 1}].near.crank_angle", message)


def stroke_jam_fault(mechanism: Mechanism, jam: Jam, *, is_drawn: bool = False) -> Fault:
    """For a group that does not follow an input cylinder over its stroke."""
    if fault := _stranded_fault(mechanism, jam):
        return fault
    message = Message(
        "the cylinder cannot make its stroke: the group of links {links} jams at link 1's angles {angles} "
        "(counter-clockwise from +x)",
        links=all_of(map(str, mechanism.groups[jam.group].links)),
        angles=all_of(_angles(start, end) for start, end in jam.ranges),
    )
    cures = _jam_cure(mechanism.groups[jam.group], is_drawn=is_drawn), Message("or shorten cylinder.travel")
    return Fault(f"linkage.groups[{jam.group + 1}]", with_cure(message, *cures))


def jam_fault(mechanism: Mechanism, jam: Jam, *, is_drawn: bool = False) -> Fault:
    """Says which group stops the crank, at which angles, and what to change."""
    if fault := _stranded_fault(mechanism, jam):
        return fault
    group = mechanism.groups[jam.group]
    angles = all_of(_angles(start, end) for start, end in jam.ranges)
    *firsts, last = group.links
    facts = {"kind": group.kind, "firsts": ", ".join(map(str, firsts)), "last": last, "angles": angles}
    cures = [_jam_cure(group, is_drawn=is_drawn)]
    if mechanism.crank.range:
        cures.append(Message("or narrow crank.range"))
    elif arc := _free_arc(jam):
        cure = Message("or, for part of a turn, give crank.range within [{low}, {high}]", low=arc[0], high=arc[1])
        cures.append(cure)
    if mechanism.crank.range and jam.out_of_reach:
        trouble = Message(
            "the crank cannot pass through its range: the {kind} group of links {firsts} and {last} cannot be "
            "assembled at crank angles {angles} (counter-clockwise from +x)",
            **facts,
        )
    elif mechanism.crank.range:
        trouble = Message(
            "the crank cannot pass through its range: the {kind} group of links {firsts} and {last} comes to a dead "
            "point (a change point), where its motion is not determined, at crank angles {angles} "
            "(counter-clockwise from +x)",
            **facts,
        )
    elif jam.out_of_reach:
        trouble = Message(
            "the crank cannot make a full turn: the {kind} group of links {firsts} and {last} cannot be assembled "
            "at crank angles {angles} (counter-clockwise from +x)",
            **facts,
        )
    else:
        trouble = Message(
            "the crank cannot make a full turn: the {kind} group of links {firsts} and {last} comes to a dead point "
            "(a change point), where its motion is not determined, at crank angles {angles} "
            "(counter-clockwise from +x)",
            **facts,
        )
    return Fault(f"linkage.groups[{jam.group + 1}]", with_cure(trouble, *cures))
