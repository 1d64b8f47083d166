"""Warnings about a design that can be computed but should not be built as it is."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace

from tmmcalc.common import limits
from tmmcalc.common.conventions import PRESSURE_LIMITS, is_excessive
from tmmcalc.common.messages import Message, located, with_cure
from tmmcalc.errors import TmmError, rounded_down
from tmmcalc.mechanics.cams.design import CamDesign
from tmmcalc.mechanics.cams.own_laws import BrokenLaw
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.friction import FrictionLosses
from tmmcalc.mechanics.dynamics.transient import Transient
from tmmcalc.mechanics.gears.pair import LEAST_CONTACT_RATIO, LEAST_TIP
from tmmcalc.mechanics.gears.pair_design import PairDesign
from tmmcalc.mechanics.gears.train import Train
from tmmcalc.mechanics.linkage.cycle import hinge_passing
from tmmcalc.mechanics.linkage.loads import Load
from tmmcalc.mechanics.recipes import Synthesis
from tmmcalc.results import LinkageResults, Results
from tmmcalc.variant import Variant
from tmmcalc.variant.schema import field_name

_DISAGREEMENT = located(
    "linkage",
    Message(
        "the reactions and Zhukovsky's lever give different drive torques; "
        "the linkage is too near a dead point, so change its dimensions"
    ),
)
_NEAR_DEAD_POINT = 80  # degrees of pressure angle; ordinary friction locks a pair at about that
_AS_DEMANDED = 0.01  # relative; a length may be rounded
_LARGEST_FLYWHEEL = 6  # m across
_LARGEST_CAM = 1  # m of base radius
_CAM_BY_TRAVEL = 50  # a cam of a quarter of that size is still too large if its radius is so many travels
_STROKE = re.compile(r"(хід|ход) (повзуна|ползуна|поршня|довбача|долбяка|різця|резца|стола|плунжера)", re.IGNORECASE)
_TIME_RATIO = re.compile(r"коефіцієнт зміни середньої швидк|коэффициент изменения средней скор", re.IGNORECASE)
_FAILED_CONDITIONS = {
    "coaxiality": Message(
        "the coaxiality condition fails; change the teeth so that both meshes have the same centre distance"
    ),
    "neighbourhood": Message("the neighbourhood condition fails; use fewer planets"),
    "assembly": Message("the assembly condition fails; change the teeth or the number of planets"),
    "interference": Message(
        "the interference condition fails; "
        "unshifted wheels need 17 teeth, or 20 inside a ring of min_ring_teeth and 8 more"
    ),
}


def warnings(results: Results) -> list[str]:
    """Each names the field, the fault and the cure."""
    return [*_faults(results), *(_mounting_warnings(results.flywheel) if results.flywheel else ())]


def _faults(results: Results) -> list[str]:
    """The warnings that unfit a variant for setting to students."""
    found = [fault.worded(results.variant.places) for fault in results.variant.doubts]
    found += _synthesis_warnings(results)
    if results.linkage:
        found += _contradicted_data_warnings(results.variant, results.linkage)
        found += _idle_key_warnings(results)
        found += _dead_point_warnings(results.linkage)
    if results.flywheel:
        found += _flywheel_warnings(results.flywheel)
    if results.transient:
        found += _transient_warnings(results.transient)
        found += _unfinished_run_warnings(results.variant, results.transient)
    if results.friction:
        found += _friction_warnings(results.friction)
    if results.gear_pair:
        found += _pair_warnings(results.gear_pair)
    if results.gear_train:
        found += _train_warnings(results, results.gear_train)
    for index, design in enumerate(results.cams):
        field = field_name(results.variant.cam_path(index))
        found += [*_cam_warnings(design, field), *_given_cam_warnings(design, field)]
    return found


def shortcomings(results: Results) -> list[str]:
    """All that unfits a variant for setting to students: its faults, and what the note would only remark on."""
    found = _faults(results)
    if linkage := results.linkage:
        for number, peaks in enumerate(linkage.pressure.values(), 1):
            for peak, limit in zip(peaks, PRESSURE_LIMITS, strict=False):
                if is_excessive(peak.angle, limit):
                    fault = Message(
                        "the pressure angle reaches {angle:.1f}°, above {limit:g}°", angle=peak.angle, limit=limit
                    )
                    found.append(located(f"linkage.groups[{number}]", fault))
        if linkage.stroke and linkage.stroke.reversals > 2:
            found.append(located("linkage.output", Message("the link turns back between its extremes")))
        if not linkage.cycle.analysis.torques_agree:
            found.append(_DISAGREEMENT)
    if flywheel := results.flywheel:
        if flywheel.wheel is None and not flywheel.is_given:
            found.append(located("flywheel", Message("the machine needs no flywheel")))
        elif flywheel.wheel and not flywheel.wheel.is_safe:
            found.append(located("flywheel", Message("the rim is too fast for its material")))
        if flywheel.power > 0 and flywheel.motor is None:
            found.append(located("flywheel.motor", Message("no motor of the table is powerful enough")))
    return found


def require_agreement(results: Results) -> None:
    """Raises if the two ways to the drive torque differ."""
    if linkage := results.linkage:
        analyses = (linkage.cycle.analysis, linkage.requested)
        if not all(analysis.torques_agree for analysis in analyses if analysis):
            raise TmmError.at(results.variant.source, _DISAGREEMENT)
    if results.transient and not results.transient.is_balanced:
        message = Message(
            "the works do not add up to the change of energy; the speed changes too sharply, so add inertia"
        )
        key = "mass" if results.transient.track.mechanism.crank.cylinder else "inertia"
        raise TmmError.at(results.variant.source, located(f"transient.{key}", message))


def _transient_warnings(transient: Transient) -> Iterator[str]:
    cylinder, turned = transient.track.mechanism.crank.cylinder, float(transient.run.turned[-1])
    if transient.stalls and cylinder:
        fault = Message(
            "the machine stalls after {travel:.4g} m of the piston's travel", travel=cylinder.travel(turned)
        )
        yield located("transient.force", with_cure(fault, Message("give a stronger drive")))
    elif transient.stalls:
        fault = Message(
            "the machine stalls at crank angle {angle:.1f}°, {turned:.1f}° after position 0",
            angle=transient.last_coordinate,
            turned=turned,
        )
        cure = Message("give a stronger drive")
        if transient.track.mechanism.loads:
            cure = Message("give a stronger drive, or set loaded = false")
        yield located("transient.torque", with_cure(fault, cure))


def _unfinished_run_warnings(variant: Variant, transient: Transient) -> Iterator[str]:
    if variant.transient and not variant.transient.turns and transient.run.turned[-1] >= 360 * limits.TURNS:
        message = Message(
            "the machine has neither stopped nor settled after {limit} turns, and is followed no further; "
            "check the torque and the inertia, or give turns",
            limit=limits.TURNS,
        )
        yield located("transient", message)


def _friction_warnings(friction: FrictionLosses) -> Iterator[str]:
    for number, locking in enumerate(friction.lockings.values(), 1):
        if locking.locks:
            message = Message(
                "this group may lock itself: its pressure angle of {angle:.1f}° and the angles of friction come to "
                "{total:.1f}°; change its dimensions, or reduce the friction",
                angle=locking.pressure,
                total=locking.total,
            )
            yield located(f"linkage.groups[{number}]", message)
    if friction.efficiency is not None and friction.efficiency <= 0:
        yield located("friction", Message("friction takes all the work that the loads give; check the coefficients"))


def _synthesis_warnings(results: Results) -> Iterator[str]:
    check_use = Message("check how it uses the recipe's results")
    for number, (_, synthesis) in enumerate(results.variant.synthesis, 1):
        field = f"synthesis[{number}]"
        for fault in _excessive_angles(synthesis):
            yield located(field, with_cure(fault, Message("ease the demands, or allow a larger angle")))
        for key in _missed_demands(synthesis, results.linkage) if results.linkage else ():
            yield located(f"{field}.{key}", with_cure(Message("[linkage] does not meet this demand"), check_use))
        if synthesis.lengths and not results.realises(synthesis):
            yield located(field, with_cure(Message("the links of [linkage] do not have the lengths found"), check_use))
        elif not results.realises(synthesis):
            fault = Message(
                "no link of [linkage] has a stroke of {stroke:.4g} with a time ratio of {ratio:.4g}",
                stroke=synthesis.stroke,
                ratio=synthesis.time_ratio,
            )
            yield located(field, with_cure(fault, check_use))


def _excessive_angles(synthesis: Synthesis) -> Iterator[Message]:
    (working, idle), greatest = synthesis.pressure_angles, synthesis.sheet.limits
    if synthesis.excessive[0]:
        yield Message(
            "the pressure angle reaches {angle:.1f}° on the working stroke, above {limit:g}°",
            angle=working,
            limit=greatest[0],
        )
    if synthesis.excessive[1]:
        yield Message(
            "the pressure angle reaches {angle:.1f}° on the idle stroke, above {limit:g}°",
            angle=idle,
            limit=greatest[1],
        )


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
    found = linkage.strokes if of_strokes or of_ratios else []
    lengths = [length for _, length, _ in found]
    ratios = [either for _, _, ratio in found for either in (ratio, 1 / ratio)]
    for names, values in ((of_strokes, lengths), (of_ratios, ratios)):
        for name in names:
            given = variant.params[name].value
            if values and not any(math.isclose(given, value, rel_tol=_AS_DEMANDED) for value in values):
                nearest = min(values, key=lambda value: abs(value - given))
                message = Message(
                    "the assignment prints {given:.4g}, but the linkage gives {found:.4g}; correct it, or the lengths",
                    given=given,
                    found=nearest,
                )
                yield located(f"params.{name}", message)


def _idle_key_warnings(results: Results) -> Iterator[str]:
    """Keys that turn out to do nothing in this machine."""
    if results.linkage and results.linkage.mechanism.crank.range:
        linkage = results.linkage
        for number, (load, curve) in enumerate(zip(linkage.mechanism.loads, linkage.load_cycles, strict=True), 1):
            if load.acts and not curve.sizes.any():
                message = Message(
                    "this load never acts within crank.range; check output.working and the crank's direction"
                )
                if linkage.mechanism.crank.cylinder:
                    message = Message("this load never acts in the piston's stroke; check output.working")
                yield located(f"linkage.loads[{number}]", message)
    elif results.linkage and not results.linkage.stroke:
        for number, load in enumerate(results.linkage.mechanism.loads, 1):
            if isinstance(load, Load) and load.idle and not load.own_working:
                message = Message(
                    "the output turns fully and has no idle stroke, so the idle load never acts; "
                    "remove it, or name another output"
                )
                yield located(f"linkage.loads[{number}]", message)
    if results.flywheel and results.variant.flywheel and results.flywheel.cycle.is_engine:
        for key in sorted(results.variant.flywheel.motor.model_fields_set - {"efficiency"}):
            message = Message("an engine is given no motor, so this has no effect; remove it")
            yield located(f"flywheel.motor.{key}", message)


def _dead_point_warnings(linkage: LinkageResults) -> Iterator[str]:
    outcome = Message(
        "so near a dead point, speeds and forces grow sharply and a real linkage would jam; "
        "change the group's dimensions"
    )
    for number, (group, peaks) in enumerate(linkage.pressure.items(), 1):
        peak = max(peaks, key=lambda peak: peak.angle)
        if peak.angle > _NEAR_DEAD_POINT:
            fault = Message(
                "the pressure angle reaches {angle:.1f}° at crank angle {crank:.1f}°",
                angle=peak.angle,
                crank=linkage.mechanism.angle_at(peak.crank_deg),
            )
        elif (angle := hinge_passing(group, linkage.turn)) is not None:
            fault = Message(
                "the block almost passes over the slotted link's hinge at crank angle {crank:.1f}°",
                crank=linkage.mechanism.angle_at(angle),
            )
        else:
            continue
        yield located(f"linkage.groups[{number}]", with_cure(fault, outcome))


def _flywheel_warnings(design: FlywheelDesign) -> Iterator[str]:
    if design.is_given and 0 < design.demands.delta < design.speed.delta:
        message = Message(
            "this flywheel reaches δ = {reached:.4g}, above the {allowed:.4g} allowed; "
            "enlarge it, or remove inertia to have one sized",
            reached=design.speed.delta,
            allowed=design.demands.delta,
        )
        yield located("flywheel.inertia", message)
    if design.motor and 0 < design.motor.kilowatts * 1000 < design.power:
        message = Message(
            "the machine needs {needed:.3g} kW, and this motor gives {power:.3g} kW; "
            "take a larger one, or check the loads",
            needed=design.power / 1000,
            power=design.motor.kilowatts,
        )
        yield located("flywheel.motor.power", message)
    if design.wheel and design.wheel.diameter > _LARGEST_FLYWHEEL:
        message = Message(
            "the wheel comes to {diameter:.3g} m across, which is too large for a real machine; "
            "check the loads and the speed, or allow a larger delta",
            diameter=design.wheel.diameter,
        )
        yield located("flywheel", message)


def _mounting_warnings(design: FlywheelDesign) -> Iterator[str]:
    if design.wheel and design.motor and design.overloads_motor:
        message = Message(
            "a wheel of {mass:.0f} kg is too heavy for the shaft of a {power:g} kW motor; "
            'give it bearings of its own, or set shaft = "crank"',
            mass=design.wheel.mass,
            power=design.motor.kilowatts,
        )
        yield located("flywheel.shaft", message)


def _given_cam_warnings(design: CamDesign, field: str) -> Iterator[str]:
    """A given size is kept, whatever limit it breaks."""
    programme = design.cam.programme
    laws = {programme.return_law: "return_law", programme.rise_law: "law"}
    for law, key in laws.items():
        if isinstance(law, BrokenLaw) and abs(law.balance - 1) > _AS_DEMANDED:
            message = Message(
                "the areas above and below the axis differ, so the follower would not stop; "
                "the deceleration is taken {factor:.4g} times as large",
                factor=law.balance,
            )
            yield located(f"{field}.{key}", message)
    if not design.is_given:
        return
    if design.cam.is_flat and not design.keeps_curvature_limit:
        radius = design.least_curvature_radius
        fault = Message("the profile's radius of curvature falls to {radius:.4g} m, under min_curvature", radius=radius)
    elif not design.cam.is_flat and not design.keeps_pressure_limit:
        rise, back = design.pressure_angles
        fault = Message(
            "the pressure angle reaches {rise:.1f}° on the rise and {back:.1f}° on the return, over its limit",
            rise=rise,
            back=back,
        )
    else:
        return
    yield located(f"{field}.base_radius", with_cure(fault, Message("change the size, or remove it to have one found")))


def _cam_warnings(design: CamDesign, field: str) -> Iterator[str]:
    if design.has_corners and not design.cam.has_roller:
        yield located(f"{field}.law", Message("the linear law gives hard shocks; prefer another law"))
    elif design.has_corners:
        message = Message(
            "the linear law gives hard shocks, and a corner that the roller rounds off; prefer another law"
        )
        yield located(f"{field}.law", message)
    if design.cam.has_roller and design.demands.roller_radius and design.roller_radius > design.roller_limit + 1e-12:
        limit = rounded_down(design.roller_limit)
        message = Message("the roller is too large for this cam; give at most {limit} m", limit=limit)
        yield located(f"{field}.roller_radius", message)
    if design.cutter_radius > design.hollow_radius > 0:
        limit = rounded_down(design.hollow_radius)
        message = Message("the cutter does not fit the hollow; give at most {limit} m", limit=limit)
        yield located(f"{field}.cutter_radius", message)
    cam = design.cam
    travel = float(design.travel.lift.max()) * (cam.arm or 1)
    if not design.is_given and cam.base_radius > min(_LARGEST_CAM, max(_LARGEST_CAM / 4, _CAM_BY_TRAVEL * travel)):
        fault = Message(
            "the base radius comes to {radius:.3g} m, which is too large for a real cam", radius=cam.base_radius
        )
        if cam.follower == "flat":
            cure = Message("lengthen the phases, or reduce the follower's travel")
        else:
            cure = Message("lengthen the phases, reduce the follower's travel, or allow a larger pressure angle")
        yield located(field, with_cure(fault, cure))


def _pair_warnings(design: PairDesign) -> Iterator[str]:
    for check, index in design.failures():
        if index is None and design.pair.play and design.rule == "given":
            message = Message(
                "the contact ratio is {ratio:.3f}, below {least}; bring centre_distance nearer to {usual:.2f} mm",
                ratio=design.contact_ratio,
                least=LEAST_CONTACT_RATIO,
                usual=replace(design.pair, play=0.0).centre_distance,
            )
        elif index is None:
            message = Message(
                "the contact ratio is {ratio:.3f}, below {least}; "
                "reduce the sum of the shifts, or remove an undercut or a pointed tip",
                ratio=design.contact_ratio,
                least=LEAST_CONTACT_RATIO,
            )
        else:
            message = _wheel_faults(design, index)[check]
        yield located("gear_pair.shifts", message)


def _wheel_faults(design: PairDesign, index: int) -> dict[str, Message]:
    """What to say of one of the wheels, by the check that it has failed."""
    teeth, wheel = design.pair.teeth, design.pair.wheels[index]
    if index == teeth.index(min(teeth)):
        name = Message("the pinion of {teeth} teeth", teeth=wheel.teeth)
    else:
        name = Message("the wheel of {teeth} teeth", teeth=wheel.teeth)
    return {
        "undercut": Message(
            "{wheel} is undercut; raise its shift from {shift:.3g} to {least:.3f}",
            wheel=name,
            shift=wheel.shift,
            least=wheel.least_shift + 5e-4,  # rounded up
        ),
        "pointed_tip": Message(
            "{wheel} has tips {tip:.2f} mm thick, under {least} modules; reduce its shift",
            wheel=name,
            tip=max(wheel.tip_thickness, 0),
            least=LEAST_TIP,
        ),
        "interference": Message("the mate's tips reach below the involute of {wheel}; change the shifts", wheel=name),
        "tip_interference": Message(
            "the tips of the pinion and the ring strike each other as they part; give the ring more teeth or more shift"
        ),
    }


def _train_warnings(results: Results, train: Train) -> Iterator[str]:
    for stage in train.stages:
        field = f"gear_train.stages[{stage.choice.origin + 1}]"
        for condition, met in results.verdicts(stage.choice.gearing).items():
            if not met:
                yield located(field, _FAILED_CONDITIONS[condition])
        if stage.efficiency <= 0:
            yield located(field, Message("the stage locks itself when driven this way; drive it from the other end"))
    for whose, wanted in results.missed_speeds().items():
        speeds = {"rpm": abs(train.output_rpm), "wanted": wanted}
        if whose == "demanded":
            fault = Message("the output turns at {rpm:.5g} rpm, but the demanded speed is {wanted:.5g} rpm", **speeds)
        else:
            fault = Message("the output turns at {rpm:.5g} rpm, but the crank's speed is {wanted:.5g} rpm", **speeds)
        yield located("gear_train", with_cure(fault, Message("change the ratios")))
