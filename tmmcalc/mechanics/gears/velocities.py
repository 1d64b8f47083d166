"""A stage's plan of linear velocities: how the velocity of each link varies along the line of axes."""

import math
from dataclasses import dataclass

from tmmcalc.mechanics.gears.train import FRAME, Stage, Train, Wheel


@dataclass(frozen=True)
class Spot:
    """A pitch point, or the axis of a wheel."""

    height: float  # mm
    velocity: float  # m/s, positive the way a point above the axis of a link with positive speed moves
    wheels: tuple[Wheel, ...]  # two at a pitch point; one for its axis
    links: tuple[int, ...]  # those whose lines pass through it

    @property
    def is_fixed_axis(self) -> bool:
        return len(self.wheels) == 1 and len(self.links) == 1


def stage_spots(train: Train, stage: Stage) -> list[Spot]:
    def velocity(wheel: Wheel, height: float) -> float:
        link = train.links[wheel.link]
        turning = train.links[link.support].rpm * wheel.axis + link.rpm * (height - wheel.axis)
        return turning * math.pi / 30000

    spots = []
    for mesh in stage.meshes:
        wheels = mesh.first, mesh.second
        central = min(wheels, key=lambda wheel: train.links[wheel.link].support != FRAME)
        spots.append(Spot(mesh.height, velocity(central, mesh.height), wheels, (mesh.first.link, mesh.second.link)))
    for wheel in {wheel.link: wheel for wheel in reversed(stage.all_wheels)}.values():
        support = train.links[wheel.link].support
        if wheel.link != FRAME:
            links = (wheel.link,) if support == FRAME else (wheel.link, support)
            spots.append(Spot(wheel.axis, velocity(wheel, wheel.axis), (wheel,), links))
    return spots


def stage_links(stage: Stage) -> list[int]:
    """The stage's moving links, from its input on."""
    links = (stage.input, *(wheel.link for wheel in stage.all_wheels), stage.output)
    return [link for link in dict.fromkeys(links) if link != FRAME]
