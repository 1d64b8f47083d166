"""How a section that cannot be solved is refused, and the words for a linkage that cannot run."""

from tmmcalc.errors import Fault
from tmmcalc.mechanics.linkage.assembly import Jam
from tmmcalc.mechanics.linkage.mechanism import Mechanism

_CURES = {
    "RRR": "change its lengths, the crank or the pivots, so that its two links never come into line",
    "RRP": "lengthen the rod, shorten the crank or move the guide nearer",
    "RPR": "move the slotted link's hinge off the block's path",
    "RPP": "turn the slot across the guide",
    "PRP": "turn the guide, so that the slot is never parallel to it",
}


class Refusal(Exception):
    def __init__(self, field: str, message: str, *others: Fault) -> None:
        self.fault = Fault(field, message)
        self.faults = (self.fault, *others)


def jam_fault(mechanism: Mechanism, jam: Jam) -> Fault:
    group = mechanism.groups[jam.group]
    places = " and ".join(
        f"{start:.1f}°" if start == end else f"from {start:.1f}° to {end:.1f}°" for start, end in jam.ranges
    )
    which = f"the {group.kind} group of links {group.links[0]} and {group.links[1]}"
    trouble = (
        f"{which} cannot be assembled at crank angles {places} (counter-clockwise from +x)"
        if jam.out_of_reach
        else f"{which} comes to a dead point (a change point), where its motion is not determined, "
        f"at crank angles {places} (counter-clockwise from +x)"
    )
    return Fault(
        f"linkage.groups[{jam.group + 1}]",
        f"the crank cannot make a full turn: {trouble}; {_CURES[group.kind]}",
    )
