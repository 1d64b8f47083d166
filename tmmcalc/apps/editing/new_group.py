"""A first guess at one more Assur group: sized from the path of the point that it hangs on, so that it turns."""

from collections.abc import Iterable
from itertools import count
from typing import Any

from tmmcalc.chapters.linkage.kinds import kind_class
from tmmcalc.chapters.linkage.kinds.base import JOINT_LETTERS, Site, typed, unused_names
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.mechanics.linkage.search import grid_over


def new_group(kind: str, mechanism: Mechanism) -> tuple[dict[str, Any], dict[str, dict[str, Any]]]:
    """The group's table, and what it adds to the pivots, points and masses."""
    site = _site(mechanism)
    guess = kind_class(kind).first_guess(site)
    links = list(range(site.first_link, site.first_link + guess.link_count))
    points: dict[str, Any] = {}
    masses: dict[str, Any] = {str(link): {"mass": 0} for link in links}
    for link in guess.bars:
        centre = _unused((f"S{number}" for number in count(link)), [*mechanism.owners, *points])
        points[centre] = {"link": link, "along": typed(site.bar / 2)}
        masses[str(link)] |= {"inertia": 0, "centre": centre}
    return {"kind": kind, "links": links, **guess.keys}, {"pivots": guess.pivots, "points": points, "masses": masses}


def _site(mechanism: Mechanism) -> Site:
    """At the last point that moves and is more than a centre of mass."""
    turn = mechanism.move(grid_over(mechanism.crank.range)[::12])
    moving = [name for name in mechanism.owners if abs(turn.points[name].v).max() > 1e-9]
    start = [name for name in moving if name not in mechanism.bare_centres][-1]
    path = turn.points[start].r
    centre = complex(path.real.max() + path.real.min(), path.imag.max() + path.imag.min()) / 2
    return Site(
        mechanism=mechanism,
        turn=turn,
        start=start,
        centre=centre,
        radius=float(abs(path - centre).max()),
        joint=unused_names(mechanism, JOINT_LETTERS, "B")[0],
        pivot=unused_names(mechanism, "", "O")[0],
        first_link=max(mechanism.bodies) + 1,
    )


def _unused(names: Iterable[str], taken: Iterable[str]) -> str:
    return next(name for name in names if name not in taken)
