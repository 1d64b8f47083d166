"""Solves `[cam]`, and words its refusals."""

import math
from dataclasses import replace
from functools import lru_cache

from tmmcalc.common.messages import Message, with_cure
from tmmcalc.errors import rounded_down
from tmmcalc.mechanics.cams.design import CamDemands, CamDesign, design_cam
from tmmcalc.mechanics.cams.laws import LAWS
from tmmcalc.mechanics.cams.programme import Programme
from tmmcalc.solver.refusals import Refusal
from tmmcalc.variant.schema import Cam


@lru_cache(maxsize=16)
def solve_cam(section: Cam) -> CamDesign:
    is_rocker = section.follower == "rocker"
    stroke = math.radians(section.swing or 0) if is_rocker else (section.lift or 0)
    programme = Programme(stroke, section.phases, LAWS[section.law], LAWS[section.return_law or section.law])
    offset = None if isinstance(section.offset, str) else section.offset
    demands = CamDemands(
        programme=programme,
        follower=section.follower,
        sense=1 if section.direction == "ccw" else -1,
        pressure_angle=section.pressure_angle or 0.0,
        offset=offset if section.follower == "roller" else 0.0,
        arm=section.arm if is_rocker else None,
        min_curvature=section.min_curvature,
        roller_radius=section.roller_radius,
        cutter_radius=section.cutter_radius,
    )
    if (design := design_cam(demands)) is None:
        angles = range(math.floor(demands.pressure_angle) + 1, 90)
        least = next((angle for angle in angles if design_cam(replace(demands, pressure_angle=angle))), None)
        cure = (
            Message("allow {least}° or more, reduce swing or lengthen the phases", least=least)
            if least
            else Message("reduce swing")
        )
        words = Message("no cam keeps this rocker within {angle:g}°", angle=demands.pressure_angle)
        raise Refusal("cam.pressure_angle", with_cure(words, cure))
    if design.roller_radius >= min(design.cam.base_radius, design.least_curvature_radius):
        limit = rounded_down(design.roller_limit)
        message = Message(
            "so large a roller cuts the profile away; give at most {limit} m, or leave it out", limit=limit
        )
        raise Refusal("cam.roller_radius", message)
    return design
