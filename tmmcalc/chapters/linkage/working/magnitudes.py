"""How large lengths, speeds and forces are in one position. A value near zero is checked on that scale."""

from dataclasses import dataclass

from tmmcalc.mechanics.linkage.motion import Snapshot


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
        return cls(
            length=max(abs(point.r) for point in points),
            velocity=max(abs(point.v) for point in points),
            acceleration=max(abs(point.a) for point in points),
            omega=omega,
            epsilon=max(omega**2, *(abs(link.epsilon) for link in links)),
        )
