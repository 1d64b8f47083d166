"""Solves `[gear_pair]` and `[gear_train]`, and words their refusals."""

from dataclasses import replace
from functools import lru_cache
from itertools import groupby

from tmmcalc.mechanics.gears import shifts
from tmmcalc.mechanics.gears.conditions import PlanetarySet
from tmmcalc.mechanics.gears.pair import GearPair
from tmmcalc.mechanics.gears.pair_design import PairDesign
from tmmcalc.mechanics.gears.search import MOST_TEETH, WIDER_TOLERANCES, find_obstacle
from tmmcalc.mechanics.gears.stages import Closing, Epicyclic, Gearing, Row
from tmmcalc.mechanics.gears.synthesis import DEFAULT_TOLERANCE, NothingFits, OutOfRange, StageRequirement, choose_teeth
from tmmcalc.mechanics.gears.train import Standstill, Train, assemble
from tmmcalc.solver.refusals import Refusal
from tmmcalc.variant import gear_schema as schema


@lru_cache(maxsize=16)
def solve_pair(section: schema.GearPair) -> PairDesign:
    module, teeth, distance = section.module, section.teeth, section.centre_distance
    if distance is not None and distance <= (least := shifts.least_distance(module, teeth)):
        usual = module * sum(teeth) / 2
        message = f"these wheels cannot come nearer than {least:.2f} mm; unshifted, they stand {usual:g} mm apart"
        raise Refusal("gear_pair.centre_distance", message)
    rule = "given" if isinstance(section.shifts, tuple) else section.shifts or ("fitted" if distance else "least")
    reading = None
    found: shifts.Shifts | None
    if isinstance(section.shifts, tuple):
        found = section.shifts
    elif rule in ("equal", "unequal"):
        if (reading := shifts.from_table(rule, teeth)) is None:
            raise Refusal("gear_pair.shifts", _outside_table(rule, teeth))
        found = reading.shifts
    elif rule == "balanced":
        found = shifts.balanced(teeth, shifts.shift_sum(module, teeth, distance) if distance else None)
    else:
        found = shifts.fitted(module, teeth, distance) if distance else shifts.least(teeth)
    if found is None:
        cure = 'change centre_distance, or use "fitted"' if distance else 'add teeth, or use "least"'
        raise Refusal("gear_pair.shifts", f"no shifts pass all the checks for these wheels; {cure} to see which fails")
    design = PairDesign(GearPair(module, teeth, found), rule, reading, distance)
    if not design.pair.exists or design.contact_ratio <= 0:
        field, cure = ("centre_distance", f"{module * sum(teeth) / 2:g} mm") if distance else ("shifts", "0")
        message = f"with shifts {found[0]:.3f} and {found[1]:.3f} the teeth do not mesh; bring {field} nearer to {cure}"
        raise Refusal(f"gear_pair.{field}", message)
    return design


def _outside_table(rule: str, teeth: tuple[int, int]) -> str:
    table, pinion = shifts.shift_table(rule, teeth), min(teeth)
    covered = f"pinions of {min(table)} to {max(table)} teeth"
    if wheels := [wheel for wheel in range(pinion, MOST_TEETH) if shifts.from_table(rule, (pinion, wheel))]:
        runs = ([wheel for _, wheel in run] for _, run in groupby(enumerate(wheels), lambda at: at[1] - at[0]))
        covered = f"wheels of {' or '.join(f'{run[0]} to {run[-1]}' for run in runs)} teeth for this pinion"
    return f'the table of {rule} shifts has only {covered}; use "balanced" or "least", or give the numbers'


@lru_cache(maxsize=16)
def solve_train(section: schema.GearTrain, crank_rpm: float | None) -> Train:
    stages = [_stage(stage, section) for stage in section.stages]
    overall = None
    if any(isinstance(stage, StageRequirement) and stage.ratio is None for stage in stages):
        output_rpm = section.output_rpm or crank_rpm
        if not (overall := section.ratio or (output_rpm and section.input_rpm / output_rpm)):
            raise Refusal(
                "gear_train", "a stage has neither teeth nor ratio; give one, or the train's ratio or output_rpm"
            )
        if any(isinstance(stage, Epicyclic) and stage.second_rpm is not None for stage in stages):
            raise Refusal(
                "gear_train", "a train with a second input has no ratio to share; give each stage teeth or ratio"
            )
        overall = abs(overall)
    try:
        for origin, stage in enumerate(stages):
            _require_motion(origin, stage)
        return assemble(choose_teeth(stages, overall), section.input_rpm, overall)
    except NothingFits as failure:
        raise Refusal(f"gear_train.stages[{failure.origin + 1}]", _nothing_fits(failure.order, failure.ratio)) from None
    except Standstill as failure:
        message = "with these teeth and speeds the stage's input or output stands still; change a tooth number"
        raise Refusal(f"gear_train.stages[{failure.origin + 1}]", message) from None
    except OutOfRange as failure:
        raise Refusal(
            "gear_train",
            f"the stages without teeth must give a ratio of {failure.needed:.4g}, but even split in two they give "
            f"{failure.low:.3g} to {failure.high:.4g}; add or remove a stage, or change a scheme",
        ) from None


def _require_motion(origin: int, stage: Gearing | StageRequirement) -> None:
    if isinstance(stage, Epicyclic) and stage.second_rpm is None and 0 in stage.fraction(*stage.exact_ratios()):
        raise Standstill(origin)


def _stage(stage: schema.Stage, train: schema.GearTrain) -> Gearing | StageRequirement:
    module, least_ring = stage.module or train.module, stage.min_ring_teeth or train.min_ring_teeth
    if isinstance(stage, schema.DifferentialStage):
        chain = stage.closing
        closing = Closing(PlanetarySet.of(chain.scheme, chain.teeth), chain.start == "input") if chain else None
        wheels = PlanetarySet.of(stage.scheme, stage.teeth)
        return Epicyclic(module, wheels, stage.planets, stage.input == "carrier", least_ring, stage.second_rpm, closing)
    tolerance = next(value for value in (stage.tolerance, train.tolerance, DEFAULT_TOLERANCE) if value is not None)
    if isinstance(stage, schema.SimpleStage):
        if stage.teeth:
            return Row(module, stage.teeth, stage.kind == "internal", least_ring)
        return StageRequirement(stage.kind, module, stage.ratio, tolerance, least_ring)
    by_carrier = stage.input == "carrier"
    if stage.teeth:
        return Epicyclic(module, PlanetarySet.of(stage.scheme, stage.teeth), stage.planets, by_carrier, least_ring)
    return StageRequirement(
        stage.kind, module, stage.ratio, tolerance, least_ring, stage.scheme, stage.planets, by_carrier
    )


def _nothing_fits(order: StageRequirement, ratio: float) -> str:
    opening = f"no wheels of up to {MOST_TEETH} teeth give a ratio of {ratio:.6g} within {order.tolerance:g}"
    usual = f"one such stage suits ratios from {order.sign * order.range[0]:.3g} to {order.sign * order.range[1]:.4g}"
    if not order.scheme:
        wider = (t for t in WIDER_TOLERANCES if t > order.tolerance and replace(order, tolerance=t).candidates(ratio))
        cure = next((f"tolerance = {tolerance:g} would fit" for tolerance in wider), f"{usual}, so change the ratio")
        return f"{opening} without undercut or interference; {cure}"
    demand = order.demand(ratio)
    obstacle = find_obstacle(demand)
    cause = (
        f"blocked by {' and '.join(obstacle.blocking)}"
        if obstacle.blocking
        else "blocked by coaxiality: no coaxial set has it"
    )
    cures = [f"planets = {' or '.join(map(str, obstacle.planets))}"] * bool(obstacle.planets)
    if obstacle.tolerance:
        tolerance, found = obstacle.tolerance
        cures.append(
            f"tolerance = {tolerance:g} (teeth {'/'.join(map(str, found.listed))}, ratio {demand.ratio_of(found):.5g})"
        )
    cures += [f"scheme = {' or '.join(map(str, obstacle.schemes))}"] * bool(obstacle.schemes)
    return f"{opening}: {cause}; " + (
        f"it would fit with {', or with '.join(cures)}" if cures else f"{usual}, so change the ratio"
    )
