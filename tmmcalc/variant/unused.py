"""Keys that a file may have, but that do nothing beside its other keys."""

from collections.abc import Iterator
from typing import Any

from tmmcalc.common.messages import Message
from tmmcalc.errors import Fault
from tmmcalc.variant.cam_schema import Cam
from tmmcalc.variant.fields import listed
from tmmcalc.variant.linkage_schema import Crank
from tmmcalc.variant.schema import Flywheel, Sections
from tmmcalc.variant.usage import names_in, unused_parameters

_OF_ROCKER = ("arm", "swing", "centre_distance", "follower_inertia")
_FOLLOWER_IGNORES = {
    "roller": (*_OF_ROCKER, "min_curvature"),
    "knife": (*_OF_ROCKER, "min_curvature", "roller_radius"),
    "rocker": ("lift", "offset", "min_curvature", "follower_mass"),
    "flat": (*_OF_ROCKER, "offset", "pressure_angle", "return_pressure_angle", "roller_radius"),
}


def unused_keys(sections: Sections, raw: dict[str, Any]) -> Iterator[Fault]:
    """A parameter that is computed from others is worked out in the note, and is not printed as given."""
    for name in unused_parameters(raw):
        if not names_in(sections.params.get(name)) - {"pi"}:
            yield Fault(
                f"params.{name}",
                Message("no section uses this, but the note prints it as given data; use it, or remove it"),
            )
    if sections.flywheel:
        yield from _of_flywheel(sections.flywheel)
    if sections.friction and sections.friction.drive_efficiency:
        if sections.flywheel is None:
            yield Fault(
                "friction.drive_efficiency", Message("no motor is sized without [flywheel]; add it, or remove this")
            )
        elif "efficiency" in sections.flywheel.motor.model_fields_set:
            message = Message("this has no effect beside {key}; remove it", key="friction.drive_efficiency")
            yield Fault("flywheel.motor.efficiency", message)
    if sections.friction and sections.friction.journal_radius and not sections.friction.revolute:
        yield Fault("friction.journal_radius", Message("the hinges have no friction; give revolute, or remove this"))
    if sections.linkage:
        yield from _of_range(sections.linkage.crank)
    if sections.linkage and sections.linkage.cylinder:
        for key in (key for key in ("rpm", "direction") if key in raw["linkage"]["crank"]):
            yield Fault(f"linkage.crank.{key}", Message("this has no effect beside {key}; remove it", key="cylinder"))
    for number, cam in enumerate(listed(sections.cam), 1):
        yield from _of_cam(cam, f"cam[{number}]" if isinstance(sections.cam, tuple) else "cam")
    if "sheet" in sections.model_fields_set:
        yield Fault("sheet", Message("this names a sheet of a table, and the file has no `table`; remove it"))


def _of_flywheel(flywheel: Flywheel) -> Iterator[Fault]:
    if flywheel.inertia is not None and flywheel.shaft != "auto":
        yield Fault("flywheel.shaft", Message("this has no effect beside {key}; remove it", key="inertia"))
    if flywheel.motor.rpm and flywheel.motor.sync_rpm:
        yield Fault("flywheel.motor.sync_rpm", Message("this has no effect beside {key}; remove it", key="rpm"))


def _of_range(crank: Crank) -> Iterator[Fault]:
    """A range that runs against the crank's direction can be read in two ways."""
    if crank.range and crank.arc:
        start, end = crank.arc[:: crank.sense]
        if (start, end) != crank.range:
            message = Message(
                "this runs against the crank's direction, and is read as [{start:g}, {end:g}]; "
                "write that if it is meant",
                start=start,
                end=end,
            )
            yield Fault("linkage.crank.range", message)


def _of_cam(cam: Cam, field: str) -> Iterator[Fault]:
    if cam.spring_margin and not cam.moving_inertia:
        yield Fault(f"{field}.spring_margin", Message("no spring is sized without the follower's mass; add that"))
    for key in _FOLLOWER_IGNORES[cam.follower]:
        if key in cam.model_fields_set and getattr(cam, key):
            yield Fault(
                f"{field}.{key}",
                Message(
                    'this has no effect with follower = "{follower}"; remove it, or change that', follower=cam.follower
                ),
            )
