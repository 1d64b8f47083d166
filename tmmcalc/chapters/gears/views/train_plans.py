"""One stage's plans of linear and of angular velocities. Speeds are positive clockwise in the end view."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from tmmcalc.chapters.gears.views.train_scheme import end_view, link_names, off_crossings
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing import layout, notation
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Box, Drawing, Line, Style
from tmmcalc.drawing.scales import round_factor, round_factors, standard_factors
from tmmcalc.mechanics.gears.train import Stage, Train
from tmmcalc.mechanics.gears.velocities import Spot

_HEIGHT, _CIRCLES, _VELOCITIES, _SPEEDS, _POLE = 110.0, 92.0, 48.0, 130.0, 40.0  # mm


@dataclass(frozen=True)
class StagePlans:
    length_factor: float  # m/mm
    velocity_factor: float
    speed_factor: float  # rpm/mm
    points: dict[str, Spot]  # by name; fixed axes have none
    lines: dict[int, tuple[complex, complex]]  # each link's, on paper: velocity across, height up
    names: dict[int, str]  # each link by its wheel or carrier in this stage

    @property
    def pole_distance(self) -> float:
        """With it, a ray parallel to a link's line cuts off that link's speed to scale."""
        return 30 * self.velocity_factor / (math.pi * self.length_factor * self.speed_factor)


def plan_factors(train: Train, number: int, zoom: float = 1.0, *, standard: bool = False) -> tuple[float, ...]:
    """Of length, velocity and speed. Unzoomed, the plans fit a page of the note."""
    stage = train.stages[number - 1]
    spots, links, wheels = train.spots(stage), stage.links, stage.all_wheels
    edges = [wheel.axis + side * wheel.radius for wheel in wheels for side in (1, -1)]
    across = 2 * max(map(abs, edges)) if stage.carrier else 2 * max(wheel.radius for wheel in wheels)
    least = max((max(edges) - min(edges)) / _HEIGHT, across / _CIRCLES) / 1000 / zoom
    length = next((standard_factors if standard else round_factors)(least))
    velocities, speeds = [0, *(spot.velocity for spot in spots)], [0, *(train.links[link].rpm for link in links)]
    velocity = round_factor(max(velocities) - min(velocities), _VELOCITIES * zoom)
    speed = max((max(speeds) - min(speeds)) / _SPEEDS, 30 * velocity / (math.pi * length) / _POLE)
    return length, velocity, round_factor(speed, zoom)


def stage_plans(train: Train, number: int, factors: Sequence[float]) -> StagePlans:
    stage, (length, velocity, speed) = train.stages[number - 1], factors
    spots, links = train.spots(stage), stage.links
    lines = {}
    for link in links:
        places = [
            complex(spot.velocity / velocity, spot.height / length / 1000) for spot in spots if link in spot.links
        ]
        if stage.carrier and link == stage.carrier_link:
            places.append(0j)
        lines[link] = min(places, key=lambda place: place.imag), max(places, key=lambda place: place.imag)
    moving = [spot for spot in spots if not spot.is_fixed_axis]
    points = {f"{letter}_{{{number}}}": spot for letter, spot in zip("ABCDEFG", moving, strict=False)}
    return StagePlans(length, velocity, speed, points, lines, link_names(stage))


def _linear(stage: Stage, plans: StagePlans, style: Style) -> Drawing:
    canvas, per_mm = Canvas(style), plans.length_factor * 1000
    box = Box.around(end for line in plans.lines.values() for end in line)
    wheels = stage.all_wheels
    reach = stage.outer_radius / per_mm
    centre = complex(min(box.left, 0) - reach - 14)
    circles = end_view(canvas, stage, centre, per_mm)
    heights = {round(end.imag, 6) for line in plans.lines.values() for end in line}
    heights |= {round(spot.height / per_mm, 6) for spot in plans.points.values()}
    for height in sorted(heights):
        canvas.line(centre + 1j * height, 1j * height)
    canvas.line(1j * (min(heights) - 3), 1j * (max(heights) + 3))
    for name, spot in plans.points.items():
        foot = 1j * spot.height / per_mm
        canvas.dot(foot)
        canvas.label(foot, name)
        canvas.arrow(foot, foot + spot.velocity / plans.velocity_factor, name=name)
        if spot.velocity:
            canvas.label(
                foot + spot.velocity / plans.velocity_factor,
                f"{name[0]}′{name[1:]}",
                toward=spot.velocity / abs(spot.velocity),
            )
    for link, (start, end) in plans.lines.items():
        canvas.line(start, end, line=Line.THICK)
        canvas.label_at(
            [start + (end - start) * share for share in (0.4, 0.6, 0.25, 0.75)], plans.names[link], leader=True
        )
    for wheel in wheels:
        rim = (centre + 1j * wheel.axis / per_mm + wheel.radius / per_mm * 1j**turn for turn in (1.6, 2.4, 2, 2.7))
        canvas.number(off_crossings(rim, circles), wheel.number)
    return canvas.finish()


def _angular(train: Train, plans: StagePlans, style: Style) -> Drawing:
    canvas, pole = Canvas(style), -1j * plans.pole_distance
    marks = {link: train.links[link].rpm / plans.speed_factor + 0j for link in plans.lines}
    box = Box.around([0j, *marks.values()])
    canvas.line(box.left - 5 + 0j, box.right + 5 + 0j)
    canvas.line(0j, pole)
    canvas.label(0j, "O", toward=3j)
    canvas.label(pole, "P", toward=-3j)
    for link, mark in marks.items():
        canvas.line(pole, mark, line=Line.MEDIUM)
        canvas.dot(mark)
        canvas.label(mark, plans.names[link], toward=3j)
    return canvas.finish()


def draw_stage_plans(train: Train, stage: Stage, plans: StagePlans, style: Style, words: Vocabulary) -> Drawing:
    factors = ("l", plans.length_factor, "m"), ("v", plans.velocity_factor, "m/s")
    linear = ";  ".join(notation.scale(*factor, words) for factor in factors)
    angular = notation.scale("n", plans.speed_factor, "rpm", words)
    parts = [
        _linear(stage, plans, style),
        layout.words(linear, style.text),
        _angular(train, plans, style),
        layout.words(angular, style.text),
    ]
    return layout.column(parts, 4)
