"""How large lengths, speeds and forces are in one position. A value near zero is checked on that scale."""

from dataclasses import dataclass

from tmmcalc.mechanics.linkage.motion import Snapshot

# A snapshot clears what is negligible beside the linkage's reach, so a very long link raises the scales too.
_OF_REACH = 0.1


@dataclass(frozen=True)
class Magnitudes:
    """The largest of each kind of quantity, in SI units, for the `size` of `Quantity.tied`."""

    length: float
    velocity: float
    acceleration: float
    omega: float
    epsilon: float

    @classmethod
    def of(cls, state: Snapshot) -> "Magnitudes":
        points, links = state.points.values(), state.links.values()
        omega = max(abs(link.omega) for link in links)
        length, crank = max(abs(point.r) for point in points), abs(state.links[1].omega)
        return cls(
            length=length,
            velocity=max(_OF_REACH * length * crank, *(abs(point.v) for point in points)),
            acceleration=max(_OF_REACH * length * crank**2, *(abs(point.a) for point in points)),
            omega=omega,
            epsilon=max(omega**2, *(abs(link.epsilon) for link in links)),
        )
