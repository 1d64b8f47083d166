"""A gear train's kinematic scheme in two views, laid out for any sequence of stages."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from itertools import count

from tmmcalc.common.vectors import direction
from tmmcalc.drawing import notation, symbols
from tmmcalc.drawing.canvas import Canvas
from tmmcalc.drawing.primitives import Arc, Drawing, Fill, Line, Style
from tmmcalc.mechanics.gears.parts import FRAME, Mesh, Stage, Wheel
from tmmcalc.mechanics.gears.stages import Epicyclic
from tmmcalc.mechanics.gears.train import Train

_STEP = 10.0  # mm on a sheet between neighbouring planes of the side view, which is not to scale along the shafts
_SLEEVE = 1.7  # mm from an axis to a hollow shaft around it
_HOOK = 2.5  # mm by which a ring stands outside its pitch circle
_CROSSING = 2.5  # mm from a circle, within which a leader seems to end on it
_RIM_ANGLES = (20, -20, 160, 200, 50, 130, -70, -110)  # where a leader may meet a circle, the best first
_LETTERS = "ABCDEFGKLMNQRSTUVWXYZ"  # H, O and P have other meanings
_ROW_STEPS, _SET_STEPS, _DRIVE_STEPS = 2.6, 5.6, 1.6


@dataclass(frozen=True)
class SideView:
    """Draws one part of the side view. x is in steps, from the left or mirrored; y is in paper mm from its axis."""

    canvas: Canvas
    origin: complex
    step: float  # negative if mirrored
    factor: float  # real mm in one of paper
    up: int = 1
    unnamed: dict[int | Mesh, str] = field(default_factory=dict)  # the pairs whose letters are still to be written

    def name(self, pair: int | Mesh, x: float, y: float) -> None:
        if letter := self.unnamed.pop(pair, ""):
            self.canvas.label(self.at(x, y), letter, 1.5)

    def at(self, x: float, y: float) -> complex:
        return self.origin + complex(x * self.step, y * self.up)

    def path(self, *points: tuple[float, float], line: Line = Line.MEDIUM, both: bool = False) -> None:
        """`both` draws its mirror image under the axis too."""
        for side in (1, -1)[: 1 + both]:
            self.canvas.line(*(self.at(x, y * side) for x, y in points), line=line)

    def shaft(self, start: float, end: float, y: float = 0.0) -> None:
        self.path((start, y), (end, y), line=Line.THICK)

    def tick(self, x: float, y: float) -> None:
        self.canvas.line(self.at(x, y) - 1.4, self.at(x, y) + 1.4, line=Line.MEDIUM)

    def bearing(self, x: float, y: float = 0.0, *, fixed: bool = True, gap: float = 1.1) -> None:
        for side in (1j, -1j):
            ends = self.at(x, y) + side * gap - 1.8, self.at(x, y) + side * gap + 1.8
            if fixed:
                symbols.ground(self.canvas, *ends, side)
            else:
                self.canvas.line(*ends, line=Line.MEDIUM)

    def wheel(self, wheel: Wheel, x: float, *, hub: float = 0.0, ring_disc: float | None = None) -> None:
        """An external wheel is keyed to its shaft unless it has a `hub`; a ring hangs on a disc at `ring_disc`."""
        y, radius = wheel.axis / self.factor, wheel.radius / self.factor
        for side in (1, -1):
            edge = y + side * radius
            self.tick(x, edge)
            if not wheel.is_ring:
                self.path((x, y + side * min(hub, radius)), (x, edge))
            elif ring_disc is not None:
                self.path((x, edge), (x, edge + side * _HOOK), (ring_disc, edge + side * _HOOK), (ring_disc, y))
        if not hub and (ring_disc is not None or not wheel.is_ring):
            centre = self.at(ring_disc if wheel.is_ring and ring_disc is not None else x, y)
            for slant in (0.9 + 0.9j, 0.9 - 0.9j):
                self.canvas.line(centre - slant, centre + slant)
        reaches = (
            (radius + 1.2, -radius - 1.2)
            if wheel.is_ring
            else (0.6 * radius, -0.6 * radius, 0.8 * radius, -0.8 * radius)
        )
        self.canvas.number([self.at(x, y + reach) for reach in reaches], wheel.number)
        for mesh in [pair for pair in self.unnamed if isinstance(pair, Mesh) and pair.first == wheel]:
            self.name(mesh, x, mesh.height / self.factor)
        self.name(wheel.link, x, y)


def pair_letters(train: Train) -> dict[int | Mesh, str]:
    """From the input on. A link's number stands for the pair that it turns in."""
    pairs: list[int | Mesh] = []
    for stage in train.stages:
        pairs.append(stage.input)
        for mesh in stage.meshes:
            pairs += [mesh.first.link, mesh, mesh.second.link]
        pairs.append(stage.output)
    letters = (letter + "′" * primes for primes in count() for letter in _LETTERS)
    return dict(zip((pair for pair in dict.fromkeys(pairs) if pair != FRAME), letters, strict=False))


def link_names(stage: Stage) -> dict[int, str]:
    """Each link by its wheel or carrier in this stage."""
    names = {wheel.link: str(wheel.number) for wheel in reversed(stage.all_wheels)}
    return names | ({stage.carrier_link: notation.point(stage.carrier)} if stage.carrier else {})


def end_speeds(train: Train) -> tuple[str, str]:
    """The symbols of the input shaft's speed and of the output shaft's."""
    first, last = train.stages[0], train.stages[-1]
    return f"n_{{{link_names(first)[first.input]}}}", f"n_{{{link_names(last)[last.output]}}}"


def _row(view: SideView, stage: Stage) -> None:
    plane, (first, *idlers, last) = _ROW_STEPS / 2, stage.wheels
    discs = plane - 0.55, plane + 0.55
    view.shaft(0, discs[0] if first.is_ring else plane)
    view.shaft(discs[1] if last.is_ring else plane, _ROW_STEPS, last.axis / view.factor)
    for idler in idlers:
        view.shaft(plane - 0.2, plane + 1.1, idler.axis / view.factor)
        view.bearing(plane + 0.75, idler.axis / view.factor)
    for wheel in stage.wheels:
        view.wheel(wheel, plane, ring_disc=discs[wheel is last] if wheel.is_ring else None)


def _coaxial_set(view: SideView, wheels: Sequence[Wheel], carrier: str, sleeve: float | None) -> None:
    """Wheel 1 is driven from x = 0 and the carrier from the far end; with no `carrier`, the planet's axle is fixed.

    The last wheel is fixed, or its hollow shaft runs to x = `sleeve`.
    """
    first, *planets, last = wheels
    orbit, arm, planes = planets[0].axis / view.factor, 4.0, [1.9, 3.1 if len(planets) == 2 else 1.9]
    if len(planets) == 1:
        arm, planes = 3.5, [2.4, 2.4]
    elif not last.is_ring and sleeve == 0:
        planes.reverse()  # so that the hollow shaft need not pass wheel 1
    elif not last.is_ring:
        arm, planes = 2.6, [1.5, 3.7]
    between = min(planes) < arm < max(planes)
    view.shaft(0, planes[0] - 0.6 * first.is_ring if carrier else _SET_STEPS)
    view.wheel(first, planes[0], ring_disc=planes[0] - 0.6 if first.is_ring else None)
    for planet, plane in zip(planets, planes, strict=False):
        view.wheel(planet, plane, hub=1.1 * (bool(carrier) and not between))
    _planet_axle(view, planes, orbit, arm, carrier)
    outer = max(abs(wheel.axis) + wheel.radius for wheel in wheels) / view.factor + _HOOK * (1 + first.is_ring)
    _last_wheel(view, last, planes[1], outer, sleeve)


def _planet_axle(view: SideView, planes: list[float], orbit: float, arm: float, carrier: str) -> None:
    left, right = min(planes), max(planes)
    if not carrier:
        support = (left + right) / 2 if right > left else left - 0.7
        view.shaft(min(left, support - 0.35), right, orbit)
        view.bearing(support, orbit)
        return
    if left < arm < right:
        view.shaft(left, right, orbit)
        view.bearing(arm, orbit, fixed=False)
        view.path((arm, orbit - 1.1), (arm, 0), (_SET_STEPS, 0), line=Line.THICK)
    else:
        for side in (1.1, -1.1):
            view.path((left - 0.25, orbit + side), (right + 0.25, orbit + side))
        view.path((left - 0.4, orbit), (arm, orbit), (arm, 0), (_SET_STEPS, 0), line=Line.THICK)
    view.canvas.label_at(
        [view.at(arm, orbit * share) for share in (0.5, 0.3, 0.7)], notation.point(carrier), leader=True
    )


def _last_wheel(view: SideView, wheel: Wheel, plane: float, outer: float, sleeve: float | None) -> None:
    view.wheel(wheel, plane, hub=_SLEEVE)
    radius = wheel.radius / view.factor
    if sleeve is not None and wheel.is_ring:
        drum = 0.7 if sleeve < plane else _SET_STEPS - 0.9
        view.path((plane, radius), (plane, outer), (drum, outer), (drum, _SLEEVE), (sleeve, _SLEEVE), both=True)
    elif sleeve is not None:
        view.path((plane, _SLEEVE), (sleeve, _SLEEVE), both=True)
    else:
        height = radius + _HOOK if wheel.is_ring else _SLEEVE
        ends = (plane - 0.4, plane + 0.4) if wheel.is_ring else (plane + 0.3, plane + 1)
        view.path((plane, radius if wheel.is_ring else height), (plane, height), (ends[0], height), both=True)
        for side in (1, -1):
            symbols.ground(view.canvas, view.at(ends[0], side * height), view.at(ends[1], side * height), side * 1j)


def _epicyclic(view: SideView, stage: Stage, gearing: Epicyclic) -> None:
    def part(slot: int, mirrored: bool) -> SideView:
        return replace(
            view, origin=view.at(_SET_STEPS * (slot + mirrored), 0), step=-view.step if mirrored else view.step
        )

    closes_first = bool(gearing.closing and gearing.closing.from_input)
    sleeve = None
    if gearing.kind != "planetary":
        sleeve = 0 if gearing.closes_on_wheel else _SET_STEPS
    main = part(closes_first, gearing.by_carrier)
    if gearing.second_rpm is not None:
        sleeve = _SET_STEPS + _DRIVE_STEPS - 0.7
        main = replace(main, origin=main.origin + view.step * _DRIVE_STEPS * gearing.by_carrier)
        main.shaft(_SET_STEPS, _SET_STEPS + _DRIVE_STEPS)
        main.bearing(_SET_STEPS - 0.2, gap=_SLEEVE + 0.9)
        view.canvas.arrow(main.at(sleeve - 0.25, 10), main.at(sleeve - 0.25, _SLEEVE))
        view.canvas.label(main.at(sleeve - 0.25, 10), f"n_{{{stage.wheels[-1].number}}}", toward=3j)
    _coaxial_set(main, stage.wheels, stage.carrier, sleeve)
    if gearing.closing:
        view.bearing(_SET_STEPS, gap=_SLEEVE + 0.9)
        _coaxial_set(part(not closes_first, not closes_first), stage.closing_wheels, "", _SET_STEPS)


def _steps(stage: Stage) -> float:
    widths = {"planetary": _SET_STEPS, "differential": _SET_STEPS + _DRIVE_STEPS, "closed": 2 * _SET_STEPS}
    return widths.get(stage.choice.gearing.kind, _ROW_STEPS)


def end_view(canvas: Canvas, stage: Stage, centre: complex, factor: float, up: int = 1) -> list[Arc]:
    """Draws and returns the pitch circles, with all planets on their carrier. `factor` is real mm in one of paper."""
    gearing, circles = stage.choice.gearing, []
    for wheel in stage.all_wheels:
        is_planet = isinstance(gearing, Epicyclic) and wheel in stage.wheels[1:-1]
        copies = gearing.planets if isinstance(gearing, Epicyclic) and is_planet else 1
        for number in range(copies):
            axis = centre + direction(90 + 360 * number / copies) * up * wheel.axis / factor
            circles.append(Arc(axis, wheel.radius / factor, Line.AXIS if wheel.radius / factor > 6 else Line.THIN))
            canvas.add(circles[-1])
            if is_planet:
                canvas.line(centre, axis, line=Line.THICK)
            canvas.add(Arc(axis, 0.8, Line.MEDIUM, Fill.PAPER))
    canvas.add(Arc(centre, 0.8, Line.MEDIUM, Fill.PAPER))
    return circles


def off_crossings(rim: Iterable[complex], circles: Sequence[Arc]) -> list[complex]:
    """Those points of one of the `circles` where a leader cannot seem to end on another; all, if there are none."""
    points = list(rim)
    clear = [at for at in points if sum(abs(abs(at - arc.centre) - arc.radius) < _CROSSING for arc in circles) == 1]
    return clear or points


def _placements(train: Train) -> list[tuple[float, int]]:
    """Each stage's input axis in real mm, and whether it runs up or down: toward the middle, to keep the train low."""
    placed, axis = [], 0.0
    for stage in train.stages:
        rise = stage.wheels[-1].axis
        up = -1 if rise * axis > 0 else 1
        placed.append((axis, up))
        axis += up * rise
    return placed


def train_height(train: Train) -> float:
    """In real mm."""
    edges = [
        axis + side * (wheel.radius + abs(wheel.axis))
        if stage.carrier
        else axis + up * wheel.axis + side * wheel.radius
        for stage, (axis, up) in zip(train.stages, _placements(train), strict=True)
        for wheel in stage.all_wheels
        for side in (1, -1)
    ]
    return max(edges) - min(edges)


def train_scheme(train: Train, factor: float, style: Style, width: float) -> Drawing:
    """The end view stands to the right, or below if the side view takes most of `width`. `factor` is in m/mm."""
    canvas, per_mm, steps = Canvas(style), factor * 1000, sum(map(_steps, train.stages))
    step = min(_STEP * style.symbol, max(0.6 * width / steps, 5.2), (width - 32) / steps)
    x, placements, unnamed = 0.0, _placements(train), pair_letters(train)
    on_shafts = {
        link: unnamed.pop(link) for link in (*(stage.input for stage in train.stages), train.stages[-1].output)
    }
    for stage, (axis, up) in zip(train.stages, placements, strict=True):
        view = SideView(canvas, complex(x, axis / per_mm), step, per_mm, up, unnamed)
        canvas.label(view.at(0, 0), on_shafts[stage.input], 3)
        gearing = stage.choice.gearing
        view.bearing(0)
        _epicyclic(view, stage, gearing) if isinstance(gearing, Epicyclic) else _row(view, stage)
        x += step * _steps(stage)
    output = view.at(_steps(stage), stage.wheels[-1].axis / per_mm)
    replace(view, origin=output + 2).bearing(0)
    canvas.label(output + 2, on_shafts[stage.output], 3)
    canvas.line(-5 + 0j, 0j, line=Line.THICK)
    canvas.line(output, output + 7, line=Line.THICK)
    for tail, name in zip((-13 + 0j, output + 8), end_speeds(train), strict=True):
        canvas.arrow(tail, tail + 7)
        canvas.label_at([tail + 3.5], name, toward=3j, first=True)
    reach = max(stage.outer_radius for stage in train.stages)
    centre = (
        complex(x + 24 + reach / per_mm) if x < 0.65 * width else complex(x / 2, -train_height(train) / per_mm - 16)
    )
    circles: dict[tuple[float, float], list[str]] = {}
    drawn: list[Arc] = []
    for stage, (axis, up) in zip(train.stages, placements, strict=True):
        drawn += end_view(canvas, stage, centre + 1j * axis / per_mm, per_mm, up)
        for wheel in stage.all_wheels:
            circles.setdefault((round(axis + up * wheel.axis, 6), wheel.radius), []).append(str(wheel.number))
    for (axis, radius), numbers in circles.items():
        rim = (centre + (1j * axis + radius * direction(angle)) / per_mm for angle in _RIM_ANGLES)
        canvas.label_at(off_crossings(rim, drawn), ", ".join(numbers), leader=True)
    return canvas.finish()
