"""Chapter 6: the gear train."""

import math
from dataclasses import dataclass, replace

from tmmcalc.chapters.comparison import Comparison, compare, reading
from tmmcalc.chapters.context import FIGURE_WIDTH, ChapterContext, Figure
from tmmcalc.chapters.gears.views import train_sketches
from tmmcalc.chapters.gears.views.train_plans import StagePlans, draw_stage_plans, plan_factors, stage_plans
from tmmcalc.chapters.gears.views.train_scheme import pair_letters, train_height, train_scheme
from tmmcalc.chapters.gears.working.train import StageWorking, product, stage_workings, teeth
from tmmcalc.chapters.mobility import frame_sketch, mobility
from tmmcalc.drawing.primitives import NOTE, SKETCH, Box
from tmmcalc.formula import PI, Expr, Quantity, define, given, sqrt
from tmmcalc.mechanics.gears import conditions
from tmmcalc.mechanics.gears.search import MOST_TEETH
from tmmcalc.mechanics.gears.stages import MESH_EFFICIENCY, Gearing
from tmmcalc.mechanics.gears.train import Mesh, Stage, Train
from tmmcalc.mechanics.gears.velocities import Spot


@dataclass(frozen=True)
class Candidate:
    """A row of the table of tooth numbers."""

    stages: str
    number: int  # 0 for teeth that were given
    gearing: Gearing
    ratio: float
    error: float | None  # per cent from the ratio searched for
    verdicts: dict[str, bool]


@dataclass(frozen=True)
class PointVelocity:
    name: str
    spot: Spot
    segment: Quantity
    comparison: Comparison


@dataclass(frozen=True)
class LinkSpeed:
    name: str
    exact: float
    linear: float  # from the slope of its line on the plan of linear velocities
    angular: Quantity
    percent: float

    @property
    def omega(self) -> float:
        return math.pi * self.exact / 30


@dataclass(frozen=True)
class PlanReadings:
    factors: tuple[Quantity, ...]
    radius: Quantity
    start: tuple[Quantity, ...]  # the velocity that the construction starts from, and its segment
    pole_distance: Quantity
    points: list[PointVelocity]
    speeds: list[LinkSpeed]


@dataclass(frozen=True)
class TrainChapter:
    train: Train
    stages: list[StageWorking]
    twins: dict[str, str]  # a stage, and the earlier one with the same wheels
    verdicts: list[dict[str, bool]]
    designed: list[bool]  # whether the stage is the pair of the next chapter
    mobility: Quantity
    overall: Quantity | None  # the magnitude demanded, if it was shared out
    left: Quantity | None  # what of it falls to the stages without teeth
    splits: dict[str, Quantity]  # the ratio of each half, by the first half's label
    candidates: list[Candidate]
    ratio: Quantity
    output: Quantity
    ratio_error: Quantity | None  # from the overall ratio demanded
    missed: dict[str, float]
    inverse: Quantity
    by_plans: Comparison | None  # None if an output's segment is too short to read
    letters: dict[int | Mesh, str]
    is_complex: bool  # whether a moving link is in more than two pairs
    scheme_factor: Quantity
    efficiency: Quantity | None
    diameter: Quantity
    plans: list[PlanReadings]
    shifted: tuple[bool, ...] = ()  # whether a stage has the designed pair among its wheels
    limits = conditions
    most_teeth = MOST_TEETH
    mesh_efficiency = MESH_EFFICIENCY

    @property
    def worst_percent(self) -> float:
        return max(speed.percent for plan in self.plans for speed in plan.speeds)


def _figures(materials: ChapterContext, train: Train) -> None:
    box = Box(0, 0, 0, train_height(train) / 1000)
    materials.add_fitted("train", lambda factor: train_scheme(train, factor, NOTE, FIGURE_WIDTH), box, 170)
    sketches = {"link-0": frame_sketch()}
    for number in range(1, len(train.links)):
        sketches[f"link-gear-{number}"] = train_sketches.link_sketch(train, number)
        sketches[f"pair-bearing-{number}"] = train_sketches.bearing_sketch(train, number)
    sketches |= {f"pair-mesh-{number}": train_sketches.mesh_sketch(mesh) for number, mesh in enumerate(train.meshes, 1)}
    materials.figures |= {key: Figure(drawing, SKETCH) for key, drawing in sketches.items()}


def _readings(train: Train, working: StageWorking, plans: StagePlans) -> PlanReadings:
    stage = working.stage
    length, velocity = given("μ_{l}", plans.length_factor, "m/mm"), given("μ_{v}", plans.velocity_factor, "m/s/mm")
    speed = given("μ_{n}", plans.speed_factor, "rpm/mm")
    points = []
    for name, spot in plans.points.items():
        segment = reading(f"({name}{name[0]}′{name[1:]})", spot.velocity / velocity.value)
        exact = Quantity(f"v_{{{name}}}", abs(spot.velocity), "m/s")
        points.append(
            PointVelocity(name, spot, segment, compare(define(exact.symbol, segment * velocity, "m/s"), exact))
        )
    first = next(point for point in points if stage.input in point.spot.links)
    driving = replace(working.speeds[0], formula=None)
    radius = Quantity(f"r_{{{first.name}}}", abs(first.spot.height) / 1000, "m")
    start = define(
        first.comparison.exact.symbol, PI * (driving if driving.value > 0 else abs(driving)) * radius / 30, "m/s"
    )
    speeds = []
    for link, (low, high) in plans.lines.items():
        rpm, name = train.links[link].rpm, plans.names[link]
        across, up = (math.copysign(reading("", part).value, part) for part in ((high - low).real, (high - low).imag))
        linear = 30 * across * velocity.value / (math.pi * up * length.value) if up else rpm
        cut = reading(f"(O{name})", rpm / speed.value) * speed
        angular = define(f"n_{{{name}}}", cut if rpm >= 0 else -cut, "rpm")
        percent = max(abs(found / rpm - 1) for found in (linear, angular.value)) * 100 if abs(rpm) > 1e-9 else 0.0
        speeds.append(LinkSpeed(name, rpm, linear, angular, percent))
    return PlanReadings(
        factors=(length, velocity, speed),
        radius=radius,
        start=(start, define(first.segment.symbol, start / velocity, "mm", 1)),
        pole_distance=define("(OP)", 30 * velocity / (PI * length * speed), "mm", 1),
        points=points,
        speeds=speeds,
    )


def _ratio_by_plans(materials: ChapterContext, train: Train, exact: Quantity) -> Comparison | None:
    """Each stage's ratio is that of two segments of its plan of angular velocities."""
    shares: list[Expr] = []
    for number, stage in enumerate(train.stages, 1):
        plans = stage_plans(train, number, [materials.album.factors[f"stage-{number}-{index}"] for index in range(3)])
        driving, driven = (
            reading(f"(O{plans.names[link]})", train.links[link].rpm / plans.speed_factor)
            for link in (stage.input, stage.output)
        )
        if not (driving.value and driven.value):
            return None
        shares.append(driving / driven)
    size = math.prod(shares[1:], start=shares[0])
    return compare(define(f"u^{{{materials.words.indices['plan']}}}", size if exact.value > 0 else -size), exact)


def _pair_count(train: Train, link: int) -> int:
    meshes = sum(link in (mesh.first.link, mesh.second.link) for mesh in train.meshes)
    return 1 + meshes + sum(other.support == link for other in train.links)


def _candidates(materials: ChapterContext, stages: list[StageWorking], twins: dict[str, str]) -> list[Candidate]:
    rows = []
    for working in (working for working in stages if working.label not in twins):
        choice = working.stage.choice
        labels = ", ".join([working.label, *(label for label, twin in twins.items() if twin == working.label)])
        listed = list(enumerate(choice.candidates, 1))
        for number, gearing in listed if choice.target else [(0, choice.gearing), *listed]:
            ratio = gearing.ratio(1) if number else working.stage.ratio
            error = abs(ratio / (choice.target or working.stage.ratio) - 1) * 100 if number else None
            rows.append(Candidate(labels, number, gearing, ratio, error, materials.results.verdicts(gearing)))
    return rows


def _same_wheels(first: Stage, second: Stage) -> bool:
    targets = first.choice.target or 0, second.choice.target or 0
    return first.choice.gearing == second.choice.gearing and math.isclose(*targets)


def _overall(
    materials: ChapterContext, train: Train, stages: list[StageWorking]
) -> tuple[Quantity | None, Quantity | None]:
    section, indices = materials.results.variant.gear_train, materials.words.indices
    if train.demanded_ratio is None or section is None:
        return None, None
    symbol = f"u_{{{indices['overall']}}}"
    overall = given(symbol, train.demanded_ratio)
    if section.ratio is None:
        driving = given(f"n_{{{indices['input']}}}", abs(train.input_rpm), "rpm")
        overall = define(symbol, driving / given(f"n_{{{indices['output']}}}", driving.value / overall.value, "rpm"))
    known = [working.ratio for working in stages if not working.stage.choice.free]
    return overall, define(f"u_{{{indices['left']}}}", overall / abs(product(known))) if known else None


def prepare(materials: ChapterContext, train: Train) -> TrainChapter:
    results, indices, stages = materials.results, materials.words.indices, stage_workings(train)
    _figures(materials, train)
    twins, splits, plans = {}, {}, []
    for number, working in enumerate(stages, 1):
        stage = working.stage
        if twin := next((other for other in stages[: number - 1] if _same_wheels(other.stage, stage)), None):
            twins[working.label] = twin.label
        following = stages[number].stage.choice if number < len(stages) else None
        if following and following.origin == stage.choice.origin and stage.choice.share:
            splits[working.label] = define("u", sqrt(Quantity("u_{Σ}", stage.choice.share**2)))
        drawn = stage_plans(train, number, plan_factors(train, number))
        materials.add(f"stage-{number}", draw_stage_plans(train, stage, drawn, NOTE, materials.words))
        on_sheet = [materials.album.factors[f"stage-{number}-{index}"] for index in range(3)]
        plans.append(_readings(train, working, stage_plans(train, number, on_sheet)))
    overall, left = _overall(materials, train, stages)
    ratio = define("u", product([working.ratio for working in stages]))
    first = train.wheels[0]
    driving = given(f"n_{{{indices['input']}}}", train.input_rpm, "rpm")
    return TrainChapter(
        train=train,
        stages=stages,
        twins=twins,
        verdicts=[results.verdicts(stage.choice.gearing) for stage in train.stages],
        shifted=tuple(results.stage_shifts(stage.choice.gearing) is not None for stage in train.stages),
        designed=[results.is_designed_pair(stage.choice.gearing) for stage in train.stages],
        mobility=mobility("W", train.moving_links, train.moving_links, len(train.meshes)),
        overall=overall,
        left=left,
        splits=splits,
        candidates=_candidates(materials, stages, twins),
        ratio=ratio,
        output=define(f"n_{{{indices['output']}}}", driving / ratio, "rpm"),
        ratio_error=define("Δ", abs(abs(ratio) - overall) / overall * 100, "%", 2) if overall else None,
        missed=results.missed_speeds(),
        inverse=define(f"u_{{{indices['inverse']}}}", 1 / ratio),
        by_plans=_ratio_by_plans(materials, train, ratio),
        letters=pair_letters(train),
        is_complex=any(_pair_count(train, link) > 2 for link in range(1, len(train.links))),
        scheme_factor=given("μ_{l}", materials.album.factors["train"], "m/mm"),
        efficiency=define("η", product([working.efficiency for working in stages])) if train.efficiency else None,
        diameter=define("d_{1}", given("m", first.module, "mm") * teeth(first), "mm"),
        plans=plans,
    )
