"""Warnings about a design that can be computed but should not be built as it is."""

import math
import re
from collections.abc import Iterator

from tmmcalc.common.conventions import PRESSURE_LIMITS, is_excessive
from tmmcalc.errors import TmmError, rounded_down
from tmmcalc.mechanics.cams.design import CamDesign
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.gears.involute import least_shift
from tmmcalc.mechanics.gears.pair import LEAST_CONTACT_RATIO, LEAST_TIP
from tmmcalc.mechanics.gears.pair_design import PairDesign
from tmmcalc.mechanics.gears.train import Train
from tmmcalc.mechanics.linkage.cycle import strokes
from tmmcalc.mechanics.linkage.groups import RPR
from tmmcalc.mechanics.linkage.loads import Load
from tmmcalc.mechanics.recipes import Synthesis
from tmmcalc.results import LinkageResults, Results
from tmmcalc.variant import Variant

_DISAGREEMENT = (
    "linkage: the reactions and Zhukovsky's lever give different drive torques; "
    "the linkage is too near a dead point, so change its dimensions"
)
_NEAR_DEAD_POINT = 80  # degrees of pressure angle; ordinary friction locks a pair at about that
_AS_DEMANDED = 0.01  # relative; a length may be rounded
_NEAR_PIVOT = 0.03  # of a block's greatest distance from the slotted link's hinge
_LARGEST_FLYWHEEL = 6  # m across
_LARGEST_CAM = 1  # m of base radius
_CAM_BY_TRAVEL = 50  # a cam of a quarter of that size is still too large if its radius is so many travels
_STROKE = re.compile(r"(хід|ход) (повзуна|ползуна|поршня|довбача|долбяка|різця|резца|стола|плунжера)", re.IGNORECASE)
_TIME_RATIO = re.compile(r"коефіцієнт зміни середньої швидк|коэффициент изменения средней скор", re.IGNORECASE)
_CURES = {
    "coaxiality": "change the teeth so that both meshes have the same centre distance",
    "neighbourhood": "use fewer planets",
    "assembly": "change the teeth or the number of planets",
    "interference": "unshifted wheels need 17 teeth, or 20 inside a ring of min_ring_teeth and 8 more",
}


def warnings(results: Results) -> list[str]:
    """Each names the field, the fault and the cure."""
    found = [fault.worded(results.variant.places) for fault in results.variant.doubts]
    found += _synthesis_warnings(results)
    found += _contradicted_data_warnings(results.variant, results.linkage) if results.linkage else []
    found += _idle_key_warnings(results)
    found += _dead_point_warnings(results.linkage) if results.linkage else []
    found += _flywheel_warnings(results.flywheel) if results.flywheel else []
    found += _pair_warnings(results.gear_pair) if results.gear_pair else []
    found += _train_warnings(results, results.gear_train) if results.gear_train else []
    return found + list(_cam_warnings(results.cam) if results.cam else [])


def shortcomings(results: Results) -> list[str]:
    """All that unfits a variant for setting to students: the warnings, and what the note would only remark on."""
    found = warnings(results)
    if linkage := results.linkage:
        for number, peaks in enumerate(linkage.pressure.values(), 1):
            for peak, limit in zip(peaks, PRESSURE_LIMITS, strict=False):
                if is_excessive(peak.angle, limit):
                    found.append(
                        f"linkage.groups[{number}]: the pressure angle reaches {peak.angle:.1f}°, above {limit:g}°"
                    )
        if linkage.stroke and linkage.stroke.reversals > 2:
            found.append("linkage.output: the link turns back between its extremes")
        if not linkage.cycle.analysis.torques_agree:
            found.append(_DISAGREEMENT)
    if flywheel := results.flywheel:
        if flywheel.wheel is None:
            found.append("flywheel: the machine needs no flywheel")
        elif not flywheel.wheel.is_safe:
            found.append("flywheel: the rim is too fast for its material")
        if flywheel.power > 0 and flywheel.motor is None:
            found.append("flywheel.motor: no motor of the table is powerful enough")
    return found


def require_agreement(results: Results) -> None:
    """Raises if the two ways to the drive torque differ."""
    if linkage := results.linkage:
        analyses = (linkage.cycle.analysis, linkage.requested)
        if not all(analysis.torques_agree for analysis in analyses if analysis):
            raise TmmError(f"{results.variant.source}: {_DISAGREEMENT}")


def _synthesis_warnings(results: Results) -> Iterator[str]:
    for number, (_, synthesis) in enumerate(results.variant.synthesis, 1):
        checks = zip(
            ("working", "idle"), synthesis.pressure_angles, synthesis.sheet.limits, synthesis.excessive, strict=True
        )
        for stroke, angle, limit, excessive in checks:
            if excessive:
                fault = f"the pressure angle reaches {angle:.1f}° on the {stroke} stroke, above {limit:g}°"
                yield f"synthesis[{number}]: {fault}; ease the demands, or allow a larger angle"
        for key in _missed_demands(synthesis, results.linkage) if results.linkage else ():
            fault = "[linkage] does not meet this demand"
            yield f"synthesis[{number}].{key}: {fault}; check how it uses the recipe's results"
        if not results.realises(synthesis):
            wanted = f"a stroke of {synthesis.stroke:.4g} with a time ratio of {synthesis.time_ratio:.4g}"
            yield f"synthesis[{number}]: no link of [linkage] has {wanted}; check how it uses the recipe's results"


def _missed_demands(synthesis: Synthesis, linkage: LinkageResults) -> Iterator[str]:
    """Those that the stroke and the time ratio do not show."""
    demands, mechanism = synthesis.sheet.inputs, linkage.mechanism
    if "rpm" in demands and not math.isclose(demands["rpm"].value, mechanism.crank.rpm, rel_tol=_AS_DEMANDED):
        yield "rpm"
    if "rod_ratio" in demands:
        rod = synthesis.sheet.steps["rod"].value
        if not any(math.isclose(body.length or 0, rod, rel_tol=_AS_DEMANDED) for body in mechanism.bodies.values()):
            yield "rod_ratio"


def _contradicted_data_warnings(variant: Variant, linkage: LinkageResults) -> Iterator[str]:
    """The assignment prints a stroke or a time ratio that the lengths no longer give. Recipes have their own check."""
    stated = {name: meaning for name, meaning in variant.legend.items() if not variant.synthesis}
    of_strokes = [name for name, meaning in stated.items() if _STROKE.match(meaning)]
    of_ratios = [name for name, meaning in stated.items() if _TIME_RATIO.match(meaning)]
    found = list(strokes(linkage.mechanism)) if of_strokes or of_ratios else []
    lengths = [length for _, length, _ in found]
    ratios = [either for _, _, ratio in found for either in (ratio, 1 / ratio)]
    for names, values in ((of_strokes, lengths), (of_ratios, ratios)):
        for name in names:
            given = variant.params[name].value
            if values and not any(math.isclose(given, value, rel_tol=_AS_DEMANDED) for value in values):
                nearest = min(values, key=lambda value: abs(value - given))
                fault = f"the assignment prints {given:.4g}, but the linkage gives {nearest:.4g}"
                yield f"params.{name}: {fault}; correct it, or the lengths"


def _idle_key_warnings(results: Results) -> Iterator[str]:
    """Keys that turn out to do nothing in this machine."""
    if results.linkage and not results.linkage.stroke:
        for number, load in enumerate(results.linkage.mechanism.loads, 1):
            if isinstance(load, Load) and load.idle and not load.own_working:
                fault = "the output turns fully and has no idle stroke, so the idle load never acts"
                yield f"linkage.loads[{number}]: {fault}; remove it, or name another output"
    if results.flywheel and results.variant.flywheel and results.flywheel.cycle.is_engine:
        for key in sorted(results.variant.flywheel.motor.model_fields_set - {"efficiency"}):
            yield f"flywheel.motor.{key}: an engine is given no motor, so this has no effect; remove it"


def _dead_point_warnings(linkage: LinkageResults) -> Iterator[str]:
    for number, (group, peaks) in enumerate(linkage.pressure.items(), 1):
        fault, peak = "", max(peaks, key=lambda peak: peak.angle)
        if peak.angle > _NEAR_DEAD_POINT:
            fault = f"the pressure angle reaches {peak.angle:.1f}° at crank angle {peak.crank_deg:.1f}°"
        elif isinstance(group, RPR):
            block, pivot = (linkage.turn.points[name].r for name in group.starts)
            distance = abs(block - pivot)
            if distance.min() < _NEAR_PIVOT * distance.max():
                angle = linkage.turn.crank_deg[distance.argmin()] % 360
                fault = f"the block almost passes over the slotted link's hinge at crank angle {angle:.1f}°"
        if fault:
            outcome = "so near a dead point, speeds and forces grow sharply and a real linkage would jam"
            yield f"linkage.groups[{number}]: {fault}; {outcome}; change the group's dimensions"


def _flywheel_warnings(design: FlywheelDesign) -> Iterator[str]:
    if design.wheel and design.wheel.diameter > _LARGEST_FLYWHEEL:
        fault = f"the wheel comes to {design.wheel.diameter:.3g} m across, which is too large for a real machine"
        yield f"flywheel: {fault}; check the loads and the speed, or allow a larger delta"


def _cam_warnings(design: CamDesign) -> Iterator[str]:
    if design.has_corners:
        yield "cam.law: the linear law gives hard shocks, and a corner that the roller rounds off; prefer another law"
    if design.demands.roller_radius and design.roller_radius > design.roller_limit + 1e-12:
        limit = rounded_down(design.roller_limit)
        yield f"cam.roller_radius: the roller is too large for this cam; give at most {limit} m"
    if design.cutter_radius > design.hollow_radius:
        limit = rounded_down(design.hollow_radius)
        yield f"cam.cutter_radius: the cutter does not fit the hollow; give at most {limit} m"
    cam = design.cam
    travel = float(design.travel.lift.max()) * (cam.arm or 1)
    if cam.base_radius > min(_LARGEST_CAM, max(_LARGEST_CAM / 4, _CAM_BY_TRAVEL * travel)):
        cure = "lengthen the phases, or reduce the follower's travel"
        if cam.follower != "flat":
            cure = "lengthen the phases, reduce the follower's travel, or allow a larger pressure angle"
        yield f"cam: the base radius comes to {cam.base_radius:.3g} m, which is too large for a real cam; {cure}"


def _pair_warnings(design: PairDesign) -> Iterator[str]:
    teeth = design.pair.teeth
    for check, index in design.failures():
        if index is None:
            fault = f"the contact ratio is {design.contact_ratio:.3f}, below {LEAST_CONTACT_RATIO}"
            cure = "reduce the sum of the shifts, or remove an undercut or a pointed tip"
        else:
            wheel = design.pair.wheels[index]
            name = f"the {'pinion' if index == teeth.index(min(teeth)) else 'wheel'} of {wheel.teeth} teeth"
            tip, least = max(wheel.tip_thickness, 0), least_shift(wheel.teeth) + 5e-4
            fault, cure = {
                "undercut": (f"{name} is undercut", f"raise its shift from {wheel.shift:.3g} to {least:.3f}"),
                "pointed_tip": (f"{name} has tips {tip:.2f} mm thick, under {LEAST_TIP} modules", "reduce its shift"),
                "interference": (f"the mate's tips reach below the involute of {name}", "change the shifts"),
            }[check]
        yield f"gear_pair.shifts: {fault}; {cure}"


def _train_warnings(results: Results, train: Train) -> Iterator[str]:
    for stage in train.stages:
        field = f"gear_train.stages[{stage.choice.origin + 1}]"
        for condition, met in results.verdicts(stage.choice.gearing).items():
            if not met:
                yield f"{field}: the {condition} condition fails; {_CURES[condition]}"
        if stage.efficiency <= 0:
            yield f"{field}: the stage locks itself when driven this way; drive it from the other end"
    for whose, rpm in results.missed_speeds().items():
        fault = f"the output turns at {abs(train.output_rpm):.5g} rpm, but the {whose} speed is {rpm:.5g} rpm"
        yield f"gear_train: {fault}; change the ratios"
