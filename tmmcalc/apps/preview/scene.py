"""Everything that moves with the crank: the scheme, the plans, the diagrams, the gear mesh and the cam."""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property

import numpy as np

from tmmcalc.apps.preview.picture import ALERT, INK, PATH, Picture
from tmmcalc.apps.preview.sketch import Sketch, StalledSketch
from tmmcalc.chapters.cam.views.profile import cam_extent, cam_scheme
from tmmcalc.chapters.chain.scheme import ChainScheme
from tmmcalc.chapters.forces.views.polygons import draw_polygon, group_polygon
from tmmcalc.chapters.linkage.views.diagrams import output_graphs, position_marks
from tmmcalc.chapters.linkage.views.plans import acceleration_plan, draw_plan, velocity_plan
from tmmcalc.common.languages import DEFAULT_LANGUAGE, ENGLISH
from tmmcalc.common.vectors import Vectors
from tmmcalc.common.vocabulary import Vocabulary, vocabulary
from tmmcalc.drawing import layout, notation
from tmmcalc.drawing.graphs import draw_graph
from tmmcalc.drawing.primitives import NOTE, Arc, Box, Drawing, Fill, Item, Line, Polyline
from tmmcalc.drawing.scales import round_factor
from tmmcalc.errors import InputError
from tmmcalc.mechanics.gears.outline import meshed, rack_outline
from tmmcalc.mechanics.gears.rack_pair import RackPair
from tmmcalc.mechanics.linkage.cycle import swept
from tmmcalc.mechanics.linkage.free_body import PositionForces
from tmmcalc.mechanics.linkage.input_cylinder import InputCylinder
from tmmcalc.results import LinkageResults, Results
from tmmcalc.solver import solve
from tmmcalc.solver.linkage import analyse
from tmmcalc.solver.translate import cylinder_of, mechanism_of
from tmmcalc.variant import Variant
from tmmcalc.variant.schema import OF_LINKAGE

_ROOM = 70.0  # mm across a plan, the gears or the cam
_GRAPH = 120 + 32j
_SECTIONS = (*OF_LINKAGE, "gear_train", "gear_pair", "cam", "chain")


def screen_words(lang: str) -> Vocabulary:
    """No note is written in English, but the screen's pictures need its units and indices."""
    if lang != ENGLISH:
        return vocabulary(lang)
    words = vocabulary(DEFAULT_LANGUAGE)
    units = {key: key.replace("*", "·").replace("2", "^{2}") for key in words.units}
    indices = {key: key[:2] for key in words.indices}
    return replace(words, units=units, indices=indices, drawing={"too_short": "Under 1 mm: ", "details": "ABCDEFGH"})


class Scene:
    """A section that cannot be solved is left out, and `error` says why."""

    def __init__(self, variant: Variant, lang: str = DEFAULT_LANGUAGE) -> None:
        self._words = screen_words(lang)
        self.error: InputError | None = None
        try:
            self.results = solve(variant)
        except InputError as error:
            self.error, self.results = error, _solvable_part(variant, error)
        linkage = self.results.linkage
        self._chain = variant.chain.chain if variant.chain else None  # it is drawn even if it is no mechanism
        self.sketch: Sketch | None = None
        if linkage:
            self.sketch = Sketch(linkage.mechanism, turns_fully=True)
        elif variant.linkage and (section := variant.linkage.cylinder):
            self.sketch = StalledSketch(mechanism_of(variant.linkage), cylinder_of(section), section.start_angle)
        elif variant.linkage:
            self.sketch = Sketch(mechanism_of(variant.linkage))

    @property
    def telling_angle(self) -> float:
        """The crank's angle to show if none is asked for."""
        return self.sketch.telling_angle if self.sketch else 0.0

    @property
    def period(self) -> float:
        return self.sketch.mechanism.period if self.sketch else 360.0

    @property
    def start(self) -> float:
        """The least crank angle; `period` goes on from it."""
        arc = self.sketch.mechanism.crank.range if self.sketch else None
        return arc[0] if arc else 0.0

    @property
    def cylinder(self) -> InputCylinder | None:
        """If there is one, the scene's angles are percentages of its stroke."""
        return self.sketch.mechanism.crank.cylinder if self.sketch else None

    def at_travel(self, travel: float) -> float:
        """The scene's angle for an input piston's travel in metres. A linkage that jams is shown where it does."""
        return self.cylinder.percentage(travel) if self.cylinder else self.telling_angle

    def film(self, first: float, frames: int) -> list[float]:
        """The crank's angles for an animation: round a turn from `first`, or through the range and back."""
        shares = np.arange(frames) / frames
        if self.period < 360:
            return [float(self.start + self.period * (1 - abs(1 - 2 * share))) for share in shares]
        return [float(first + self.sense * 360 * share) for share in shares]

    @property
    def sense(self) -> int:
        return self.sketch.mechanism.crank.sense if self.sketch else 1

    def main_picture(self, crank_deg: float) -> Picture | None:
        return next((picture for _, picture in self.pictures(crank_deg)), None)

    def pictures(self, crank_deg: float) -> Iterator[tuple[str, Picture]]:
        """Each with its kind; a group's plan of forces is "forces 4–5"."""
        if self.sketch:
            crank_deg = self.sketch.mechanism.crank.nearest_angle(crank_deg)
            yield "scheme", self.sketch.at(crank_deg)
        if (linkage := self.results.linkage) and linkage.mechanism.groups:
            yield from self._plans(linkage, crank_deg)
            yield "diagrams", self._diagrams(linkage, crank_deg)
        if self._chain:
            yield "chain" if self.sketch else "scheme", self._chain_picture
        if self.results.gear_pair:
            yield "mesh", self._mesh(self.sense * crank_deg)
        for number, design in enumerate(self.results.cams, 1):
            factor = cam_extent(design).width / _ROOM
            drawing = cam_scheme(design, design.cam.programme.turned(self.sense * crank_deg), factor, NOTE)
            top = _ROOM / 2 + (12 if design.cam.arm else 26)
            kind = f"cam {number}" if self.results.further_cams else "cam"
            yield kind, Picture(((drawing, INK),), Box(-_ROOM / 2 - 12, -_ROOM / 2 - 12, _ROOM / 2 + 12, top))

    @cached_property
    def _chain_picture(self) -> Picture:
        assert self._chain
        analysis = self.results.chain
        inputs, rollers = (analysis.inputs, list(analysis.rollers)) if analysis else ((), [])
        return Picture(((ChainScheme(self._chain, rollers, inputs).whole(inputs, NOTE), INK),))

    def _plans(self, linkage: LinkageResults, crank_deg: float) -> Iterator[tuple[str, Picture]]:
        mechanism, analysis = linkage.mechanism, analyse(linkage.mechanism, [crank_deg])
        state = analysis.states[0]
        kinds = (("velocities", velocity_plan, "v", "m/s"), ("accelerations", acceleration_plan, "a", "m/s2"))
        for kind, construct, letter, unit in kinds:
            ends = np.concatenate([getattr(point, letter) for point in linkage.turn.points.values()])
            factor = round_factor(float(max(np.ptp(ends.real), np.ptp(ends.imag))), _ROOM)
            ends = ends / factor
            page = Box(ends.real.min(), ends.imag.min(), ends.real.max(), ends.imag.max()).grown(9)
            scale = layout.words(notation.scale(letter, factor, unit, self._words), NOTE.text)
            plan = draw_plan(construct(mechanism, state), factor, NOTE)
            yield kind, Picture(((plan, INK), (scale.centred(complex(page.centre.real, page.bottom - 2)), INK)), page)
        forces = PositionForces(mechanism, state, analysis.actions, analysis.balance, 0)
        for free in forces.groups if mechanism.is_loaded else ():
            box = Box.around((polygon := group_polygon(free, self._words)).corners)
            if not any(polygon.corners):
                continue
            drawing = draw_polygon(polygon, round_factor(max(box.width, box.height), _ROOM), NOTE, self._words)
            page = Box(0, 0, 0, 0).grown(_ROOM / 2 + 12)
            links = "–".join(map(str, free.group.links))
            yield f"forces {links}", Picture(((drawing.centred(0j), INK),), page)

    @cached_property
    def _graphs(self) -> tuple[Drawing, list[Vectors]]:
        """The three diagrams under one another, and each one's curve as it is drawn."""
        linkage = self.results.linkage
        assert linkage
        parts, curves, top = [], list[Vectors](), 0.0
        for graph in output_graphs(linkage):
            graph = replace(
                graph, curves=tuple(replace(c, turned=c.turned[::3], values=c.values[::3]) for c in graph.curves)
            )
            scaled = draw_graph(graph, position_marks(linkage), _GRAPH, NOTE, self._words)
            shift = 1j * (top - scaled.drawing.box.top)
            top -= scaled.drawing.box.height + 4
            parts.append(scaled.drawing.moved(shift))
            curves.append(
                shift + graph.curves[0].turned * _GRAPH.real / graph.span + 1j * graph.curves[0].values / scaled.factor
            )
        return Drawing.of(parts), curves

    def _diagrams(self, linkage: LinkageResults, crank_deg: float) -> Picture:
        drawing, curves = self._graphs
        x = (
            swept(linkage.mechanism, linkage.positions[0].crank_deg, crank_deg)
            * _GRAPH.real
            / linkage.mechanism.crank.sweep
        )
        marks: list[Item] = [Polyline((complex(x, drawing.box.bottom), complex(x, drawing.box.top)), Line.THIN)]
        marks += [Arc(complex(np.interp(x, curve.real, curve)), 1.2, Line.THIN, Fill.INK) for curve in curves]
        return Picture(((drawing, INK), (Drawing(tuple(marks)), ALERT)))

    def _mesh(self, degrees: float) -> Picture:
        """Wheel 1 turns with the crank. Only the teeth near the pitch point are drawn."""
        assert self.results.gear_pair
        pair = self.results.gear_pair.pair
        factor, step = 4 * math.pi * pair.module / _ROOM, 2 * math.pi / pair.teeth[0]
        turned = (math.radians(degrees) + step / 2) % step - step / 2
        teeth: list[Item] = []
        lines: list[Item] = []
        for index, (centre, _, outline) in enumerate(meshed(pair, range(-2, 3), turned, 12)):
            teeth.append(Polyline(tuple(map(complex, outline / factor)), Line.THICK))
            half = min(2.2 * 360 / pair.teeth[index], 180)
            start = math.copysign(90, -centre.imag) - half
            lines.append(Arc(centre / factor, abs(centre) / factor, Line.AXIS, start=start, sweep=2 * half))
        if isinstance(pair, RackPair):
            teeth.append(Polyline(tuple(map(complex, rack_outline(pair, range(-3, 2), turned) / factor)), Line.THICK))
        way, foot = np.exp(1j * pair.working_angle), pair.working_radius(0) * np.sin(pair.working_angle)
        ends = tuple(complex((end - foot) * way / factor) for end in self.results.gear_pair.contact_span)
        layers = (Drawing(tuple(lines)), PATH), (Drawing(tuple(teeth)), INK)
        page = Box(0, 0, 0, 0).grown(0.8 * _ROOM)
        return Picture((*layers, (Drawing((Polyline(ends, Line.THICK),)), ALERT)), page)


def _solvable_part(variant: Variant, error: InputError) -> Results:
    failed = {re.split(r"[.\[]", fault.field)[0] for fault in error.faults if fault not in variant.warnings}
    if "flywheel" in failed:
        failed.add("transient")  # it may take the flywheel's inertia and motor
    with suppress(InputError):
        return solve(replace(variant, **dict.fromkeys(failed & set(_SECTIONS))))  # type: ignore[arg-type]
    return Results(variant, None, None)
