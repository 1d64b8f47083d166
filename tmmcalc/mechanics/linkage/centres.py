"""Instant centres: the points of a link's plane that have, for the moment, no velocity or no acceleration."""

from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.motion import Snapshot


def instant_centres(mechanism: Mechanism, state: Snapshot, link: int) -> tuple[complex | None, complex | None]:
    """Of velocity and of acceleration; None for one that is at infinity."""
    origin, moving = state.points[mechanism.bodies[link].origin], state.links[link]
    swirl = complex(moving.omega**2, -moving.epsilon)
    return (
        origin.r + 1j * origin.v / moving.omega if moving.omega else None,
        origin.r + origin.a / swirl if swirl else None,
    )
