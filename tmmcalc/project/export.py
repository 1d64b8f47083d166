"""Results as data: what `calc --json` prints and `results.json` holds, and the cam's coordinates as CSV."""

import csv
import io
import json
import math
from typing import Any

import numpy as np

from tmmcalc.common.tabular.writing import Table, to_xlsx
from tmmcalc.common.vectors import Scalars
from tmmcalc.mechanics.cams.design import CamDesign
from tmmcalc.mechanics.chains.analysis import ChainAnalysis
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.gears.pair_design import PairDesign
from tmmcalc.mechanics.gears.rack_pair import RackPair
from tmmcalc.mechanics.gears.train import Train
from tmmcalc.mechanics.linkage.centres import instant_centres
from tmmcalc.mechanics.linkage.cycle import rates
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.project.export_dynamics import dynamics_data
from tmmcalc.results import Analysis, LinkageResults, Results
from tmmcalc.solver.findings import warnings

FORMAT = 1
Data = dict[str, Any]
# What is reduced to a crank, and its name if it is reduced to an input cylinder's piston.
_AT_PISTON = {
    "drive_torque": "drive_force",
    "lever_torque": "lever_force",
    "reduced_moment": "reduced_force",
    "reduced_inertia": "reduced_mass",
}


def to_json(results: Results) -> str:
    return json.dumps(to_data(results), indent=1, allow_nan=False) + "\n"


def to_data(results: Results) -> Data:
    data: Data = {"format": FORMAT, "name": results.variant.name}
    data["params"] = {name: quantity.value for name, quantity in results.variant.params.items()}
    if results.chain:
        data["chain"] = _chain(results.chain)
    if results.linkage:
        data["linkage"] = _linkage(results.linkage)
        if results.flywheel:
            data["flywheel"] = _flywheel(results.flywheel, results.linkage)
    data |= dynamics_data(results)
    if results.gear_train:
        data["gear_train"] = _gear_train(results, results.gear_train)
    if results.gear_pair:
        data["gear_pair"] = _gear_pair(results.gear_pair)
    if results.cam:
        data["cam"] = _cam(results.cam)
    if results.further_cams:
        data["cams"] = [_cam(design) for design in results.cams]
    data["synthesis"] = [
        {
            "recipe": name,
            **{key: step.value for key, step in found.sheet.steps.items()},
            "max_pressure_angle_deg": found.pressure_angles,
        }
        for name, found in results.variant.synthesis
    ]
    data["warnings"] = warnings(results)
    return {key: _plain(value) for key, value in data.items()}


def _plain(value: Any) -> Any:
    """Vectors become [x, y]; numbers keep 12 digits."""
    if isinstance(value, dict):
        return {str(key): _plain(entry) for key, entry in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(entry) for entry in value]
    if isinstance(value, np.ndarray | np.integer | np.bool_):
        return _plain(value.tolist())
    if isinstance(value, complex):
        return [_plain(value.real), _plain(value.imag)]
    return float(f"{value:.12g}") + 0.0 if isinstance(value, float) else value


def _chain(analysis: ChainAnalysis) -> Data:
    chain, found = analysis.chain, analysis.split
    return {
        "moving_links": len(chain.links),
        "lower_pairs": chain.lower_pairs,
        "higher_pairs": chain.higher_pairs,
        "chebyshev_mobility": chain.mobility,
        "mobility": analysis.mobility,
        "local_mobilities": len(analysis.rollers),
        "redundant_constraints": analysis.redundant_constraints,
        "rollers": list(analysis.rollers),
        "passive_links": analysis.passive,
        "replacing_links": {each.pair.name: each.link for each in analysis.replacements},
        "inputs": analysis.inputs,
        "class": found and found.mechanism_class,
        "formula": found and found.formula,
        "groups": [
            {"links": group.links, "class": group.assur_class, "order": group.order, "kind": group.code or None}
            for group in (found.groups if found else ())
        ],
        "by_inputs": [
            {"inputs": each.inputs, "class": each.mechanism_class, "formula": each.formula} for each in analysis.choices
        ],
    }


def _linkage(linkage: LinkageResults) -> Data:
    mechanism, structure, stroke = linkage.mechanism, linkage.structure, linkage.stroke
    cycle = linkage.cycle
    numbered = [
        (position, {"label": position.label, **_position(mechanism, cycle.analysis, index)})
        for index, position in enumerate(cycle.positions)
    ]
    positions = [entry for position, entry in numbered if position.regular]
    if requested := linkage.requested:
        positions = [_position(mechanism, requested, index) for index in range(len(requested.states))]
    crank, arc = mechanism.crank, mechanism.crank.arc
    data = {
        "structure": {
            "moving_links": structure.moving_links,
            "lower_pairs": structure.lower_pairs,
            "higher_pairs": structure.higher_pairs,
            "mobility": structure.mobility,
            "class": structure.mechanism_class,
            "formula": structure.formula,
        },
        "groups": [
            {
                "links": group.links,
                "kind": group.kind,
                "class": group.assur_class,
                "order": group.order,
                "kind_number": group.species or None,
                "max_pressure_angle_deg": dict(zip(("working", "idle"), (peak.angle for peak in peaks), strict=False)),
            }
            for group, peaks in linkage.pressure.items()
        ],
        "direction": "ccw" if crank.turning_sense > 0 else "cw",
        "output": {"link": mechanism.output, "slides": mechanism.bodies[mechanism.output].slides},
        "cycle_deg": arc[1] - arc[0] if arc else mechanism.period,
        "start_crank_deg": mechanism.angle_at(linkage.start_deg),
        "end_crank_deg": stroke and stroke.end.crank_deg,
        "crank_range_deg": arc,
        "stroke": linkage.stroke_length,
        "time_ratio": stroke and stroke.time_ratio,
        "studied_position": cycle.studied_position.number,
        "studied_positions": [study.cycle.studied_position.number for study in linkage.studies],
        "positions": positions,
        "extra_positions": [entry for position, entry in numbered if not position.regular and not requested],
    }
    if crank.cylinder and (reduced := linkage.reduced_stroke):
        data["cylinder"] = {
            "piston": crank.cylinder.piston,
            "stroke": crank.cylinder.stroke,
            "max_force": abs(reduced.balancing).max(),
            "max_pressure": None if reduced.pressure is None else reduced.pressure.max(),
        }
    return data


def _position(mechanism: Mechanism, analysis: Analysis, index: int) -> Data:
    state, balance = analysis.states[index], analysis.balance
    velocity, acceleration = rates(mechanism, analysis.motion, mechanism.output)
    reactions, couples = {}, {}
    for pair, reaction in balance.reactions.items():
        key = "{}-{}".format(*sorted(pair.links))
        sign = 1 if pair.links[0] < pair.links[1] else -1
        reactions[key] = sign * complex(reaction.force[index])
        if pair.prismatic:
            couples[key] = sign * float(np.asarray(reaction.couple)[index])
    data = {
        "crank_deg": state.crank_deg,
        "points": {name: vars(state.points[name]) for name in mechanism.owners},
        "links": {
            number: {"angle_deg": np.angle(link.axis, deg=True), "omega": link.omega, "epsilon": link.epsilon}
            for number, link in state.links.items()
        },
        "instant_centres": {
            link: dict(zip(("velocity", "acceleration"), instant_centres(mechanism, state, link), strict=True))
            for link, body in mechanism.bodies.items()
            if body.end and body.origin not in mechanism.pivots
        },
        "output_velocity": velocity[index],
        "output_acceleration": acceleration[index],
        "loads": [action.value[index].item() for action in analysis.actions[: len(mechanism.loads)]],
        "reactions": reactions,
        "reaction_couples": couples,
        "drive_torque": balance.drive_torque[index],
        "lever_torque": analysis.lever_torque[index],
        "reduced_moment": analysis.reduced_moment[index],
        "reduced_inertia": analysis.reduced_inertia[index],
    }
    if cylinder := mechanism.crank.cylinder:
        data = {_AT_PISTON.get(key, key): value for key, value in data.items()}
        data |= {"crank_deg": data["links"][1]["angle_deg"], "travel": cylinder.travel(state.crank_deg)}
    if drive := balance.gear_drive:
        data["gear_drive"] = {
            "mesh_force": complex(drive.mesh_force[index]),
            "pivot_reaction": complex(drive.pivot_reaction[index]),
        }
    return data


def _flywheel(design: FlywheelDesign, linkage: LinkageResults) -> Data:
    cycle, motor, wheel, omega = design.cycle, design.motor, design.wheel, design.speed.omega
    return {
        "mean_drive_torque": cycle.drive_torque,
        "energy_swing": np.ptp(cycle.excess),
        "inertia": design.inertia,
        "inertia_mertsalov": max(design.mertsalov.inertia - design.present_inertia, 0.0),
        "is_given": design.is_given,
        "drive_inertia": design.drive_inertia,
        "constant_inertia": design.constant_inertia,
        "required_power": design.power,
        "motor_is_given": design.has_given_motor,
        "motor": motor
        and {
            **vars(motor),
            "kilowatts": motor.kilowatts or None,
            "rotor_inertia_approximate": design.demands.rotor_inertia is None and not design.has_given_motor,
        },
        "wheel": wheel
        and {
            "shaft": "crank" if design.on_crank else "motor",
            "material": wheel.material.name,
            "diameter": wheel.diameter,
            "inner_diameter": wheel.inner_diameter,
            "width": wheel.width,
            "mass": wheel.mass,
            "inertia": wheel.inertia,
            "rim_speed": wheel.rim_speed,
        },
        "delta_reached": design.speed.delta,
        "omega_max": omega.max(),
        "omega_min": omega.min(),
        "true_speed": [
            {"crank_deg": p.crank_deg, "omega": cycle.at(omega, p.cycle_turned)} for p in linkage.cycle.positions
        ],
    }


def _gear_train(results: Results, train: Train) -> Data:
    return {
        "ratio": train.ratio,
        "input_rpm": train.input_rpm,
        "output_rpm": train.output_rpm,
        "efficiency": train.efficiency,
        "moving_links": train.moving_links,
        "lower_pairs": train.moving_links,
        "higher_pairs": len(train.meshes),
        "mobility": train.mobility,
        "stages": [
            {
                "kind": stage.choice.gearing.kind,
                "teeth": stage.choice.gearing.teeth,
                "planets": getattr(stage.choice.gearing, "planets", None),
                "ratio": stage.ratio,
                "module": stage.choice.gearing.module,
                "efficiency": stage.efficiency,
                "output_rpm": train.links[stage.output].rpm,
                "conditions": results.verdicts(stage.choice.gearing),
                "candidates": [{"teeth": found.teeth, "ratio": found.ratio(1)} for found in stage.choice.candidates],
            }
            for stage in train.stages
        ],
        "links": [{"wheels": link.wheels, "carriers": link.carriers, "rpm": link.rpm} for link in train.links[1:]],
    }


def _gear_pair(design: PairDesign) -> Data:
    pair = design.pair
    radii = ("pitch_radius", "base_radius", "root_radius", "tip_radius")
    sizes = (*radii, "pitch_thickness", "tip_thickness")
    measured = ("constant_chord", "chord_height", "base_tangent")
    failed = {check for check, _ in design.failures()}
    data = {
        "kind": pair.kind,
        "module": pair.module,
        "teeth": pair.teeth,
        "rule": design.rule,
        "shifts": pair.shifts,
        "shift_sum": pair.shift_sum,
        "least_shifts": [wheel.least_shift for wheel in pair.rack_cut_wheels],
        "working_angle_deg": np.degrees(pair.working_angle),
        "centre_distance_mm": pair.centre_distance,
        "backlash_mm": pair.backlash,
        "working_radius_mm": [pair.working_radius(index) for index, _ in enumerate(pair.wheels)],
        **{f"{size}_mm": [getattr(wheel, size) for wheel in pair.wheels] for size in sizes},
        **{f"{size}_mm": [getattr(wheel, size) for wheel in pair.rack_cut_wheels] for size in measured},
        "spanned_teeth": [wheel.spanned_teeth for wheel in pair.rack_cut_wheels],
        "contact_ratio": pair.contact_ratio,
        "true_contact_ratio": design.contact_ratio,
        "greatest_sliding": [design.foot_sliding(index) for index in (0, 1)],
        "checks": {check: check not in failed for check, _ in pair.margins()},
    }
    if pair.rack.helix:
        data["transverse_module"] = pair.transverse_module
        data["transverse_angle_deg"] = np.degrees(pair.rack.transverse_angle)
        data["overlap_ratio"] = design.overlap_ratio
    if isinstance(pair, RackPair):
        data["travel_per_turn_mm"] = pair.travel
    return data


def _cam(design: CamDesign) -> Data:
    cam, least = design.cam, design.least if design.has_least else None
    data: Data = {
        "follower": cam.follower,
        "min_base_radius": least and least.base_radius,
        "base_radius": cam.base_radius,
        "min_curvature_radius": design.least_curvature_radius,
        "cutter_radius": design.cutter_radius,
    }
    if spring := design.spring:
        data["spring"] = {
            "max_inertia_force": spring.lifting(spring.peak)[0],
            "preload": spring.preload,
            "stiffness": spring.stiffness,
            "max_force": spring.force(cam.programme.stroke),
        }
    if cam.follower == "flat":
        return data | {"face_width": design.face_width}
    by_phase = dict(zip(("rise", "return"), design.pressure_angles, strict=True))
    data |= {"roller_radius": design.roller_radius, "max_pressure_angle_deg": by_phase, "pressure_angles_deg": by_phase}
    if design.is_given:
        data["max_pressure_angle_deg"] = max(design.pressure_angles)
    if not cam.arm:
        return data | {"min_offset": least and least.offset, "offset": cam.offset}
    return data | {
        "min_centre_distance": least and least.centre_distance,
        "centre_distance": cam.centre_distance,
        "start_angle_deg": math.degrees(cam.start_angle),
    }


def _cam_columns(design: CamDesign) -> dict[str, Scalars]:
    """About a row a degree. Coordinates are in the cam as it lies at the start of the rise."""
    cam = design.cam
    travel = cam.programme.sampled(2 * math.ceil(max(cam.programme.phases[::2]) / 2)).without_repeats()
    columns = {"angle_deg": np.degrees(travel.angle)}
    columns |= {"swing_deg": np.degrees(travel.lift)} if cam.arm else {"lift_mm": 1000 * travel.lift}
    columns["pressure_angle_deg"] = cam.pressure_angle(travel)
    for name, outward in design.curves.items():
        points = 1000 * cam.profile(travel, outward)
        columns |= {f"{name}_x_mm": points.real, f"{name}_y_mm": points.imag}
    return columns


def cam_workbook(design: CamDesign) -> bytes:
    """The same numbers for a spreadsheet, whatever its decimal sign."""
    columns = _cam_columns(design)
    rows = ([round(float(value), 4) + 0.0 for value in row] for row in zip(*columns.values(), strict=True))
    return to_xlsx([Table("cam", [list(columns), *rows])])


def cam_csv(design: CamDesign) -> str:
    columns, text = _cam_columns(design), io.StringIO()
    rows = ([f"{round(value, 4) + 0.0:.4f}" for value in row] for row in zip(*columns.values(), strict=True))
    csv.writer(text).writerows([list(columns), *rows])
    return text.getvalue()
