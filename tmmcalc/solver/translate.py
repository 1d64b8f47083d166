"""Turns a variant's sections into the objects that the mechanics works on."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from tmmcalc.common import conventions
from tmmcalc.mechanics.dynamics.design import FlywheelRequirements
from tmmcalc.mechanics.dynamics.motors import Motor, nearest_sync_rpm
from tmmcalc.mechanics.linkage.assembly import with_assemblies
from tmmcalc.mechanics.linkage.groups import Group, Guide, group_class
from tmmcalc.mechanics.linkage.input_cylinder import WHOLE_STROKE, InputCylinder
from tmmcalc.mechanics.linkage.loads import AnyLoad, Cylinder, Diagram, Load, LoadName, Schedule, TimedLoad
from tmmcalc.mechanics.linkage.mechanism import Crank, DriveGear, Mass, Mechanism
from tmmcalc.variant import linkage_schema as schema
from tmmcalc.variant.gear_schema import GearTrain
from tmmcalc.variant.load_schema import Points, peak_of
from tmmcalc.variant.schema import Flywheel

_SIGNS = {"ccw": 1, "auto": 1, "cw": -1, "ahead": 1, "behind": -1, "forward": 1, "backward": -1}
_STAND_IN_LENGTH = 0.1  # m, of a crank with no group; no result that is shown depends on it


def mechanism_of(linkage: schema.Linkage) -> Mechanism:
    """The linkage as the mechanics takes it. It is not yet known to assemble, and its loads have no phases."""
    crank = linkage.crank
    placed = {name: (point.link, point.place) for name, point in linkage.points.items()}
    pivots = {name: complex(*xy) for name, xy in linkage.pivots.items()}
    pivots |= {name: local for name, (link, local) in placed.items() if link == 0}
    origins = {1: crank.pivot}
    for group in linkage.groups:
        origins |= {link: hinges[0] for link, hinges in zip(group.links, group.hinges(), strict=True)}
    gear = DriveGear(**crank.gear.model_dump()) if crank.gear else None
    gravity = linkage.gravity or conventions.GRAVITY  # links in a level plane have their weights all the same
    mechanism = Mechanism(
        pivots=pivots,
        crank=Crank(
            crank.pivot,
            crank.pin,
            crank.length or _STAND_IN_LENGTH,
            crank.rpm,
            crank.sense,
            gear,
            crank.epsilon,
            crank.arc,
        ),
        groups=tuple(_groups(linkage, pivots)),
        output=linkage.output_link,
        working=_SIGNS[linkage.output.working] if linkage.output else 1,
        points={name: place for name, place in placed.items() if name not in pivots},
        masses={
            link: Mass(mass.mass or mass.weight / gravity, mass.inertia, mass.centre or origins[link], mass.weight)
            for link, mass in sorted(linkage.masses.items())
            if mass.mass or mass.weight or mass.inertia
        },
        loads=tuple(_load(load, origins[load.link], linkage) for load in linkage.loads),
        gravity=linkage.gravity,
        divisions=linkage.divisions,
    )
    return with_assemblies(mechanism)


def cylinder_of(section: schema.InputCylinder) -> InputCylinder:
    """It does not yet know the angles that it turns link 1 through."""
    return InputCylinder(section.piston, *section.travel, section.speed, section.bore or 0.0, section.rod)


def _groups(linkage: schema.Linkage, pivots: dict[str, complex]) -> Iterator[Group]:
    crank = linkage.crank
    places = {0: pivots, 1: {crank.pivot: 0j, crank.pin: complex(crank.length or 0)}}  # each in its link's own frame
    for keys in linkage.groups:
        guides = {key: _guide(guide, linkage, places[guide.link]) for key, guide in keys.guides().items()}
        arguments: dict[str, Any] = keys.arguments() | guides
        if keys.links[0] in linkage.pistons:
            arguments["is_cylinder"] = True
        group = group_class(keys.kind)(links=keys.links, **arguments)
        places |= {body.link: body.hinges for body in group.bodies()}
        yield group


def _guide(guide: schema.Guide, linkage: schema.Linkage, hinges: dict[str, complex]) -> Guide:
    if not isinstance(guide.through, str):
        return Guide(complex(*guide.through), guide.angle, guide.link)
    through = hinges[guide.through] if guide.through in hinges else linkage.points[guide.through].place
    return Guide(through, guide.angle, guide.link)


def _load(load: schema.Load, origin: str, linkage: schema.Linkage) -> AnyLoad:
    names = load.name if isinstance(load.name, dict) else {"": load.name or ""}
    name = LoadName(tuple((lang, text.strip()) for lang, text in names.items() if text.strip()))
    return replace(_timed_load(load, origin, linkage) if load.is_timed else _stroke_load(load, origin), name=name)


def _timed_load(load: schema.Load, origin: str, linkage: schema.Linkage) -> TimedLoad:
    return TimedLoad(
        link=load.link,
        point=None if load.is_torque else load.point or origin,
        size=1.0 if load.peak is None else load.peak,
        schedule=_schedule(load, linkage),
        angle=load.angle,
        sense=_SIGNS[load.sense] if load.sense else 0,
        follows_point=load.against is not None,
        head=_SIGNS[load.head] if load.bore else 0,
        bore=load.bore or 0.0,
        rod=load.rod,
    )


def _schedule(load: schema.Load, linkage: schema.Linkage) -> Schedule | None:
    """A list by position that stops short of the cycle's end is closed with its first value."""
    holds_shares = load.peak is not None
    if load.by_angle:
        return Schedule(load.by_angle, holds_shares=holds_shares)
    if not (values := load.by_position):
        return None
    arc = linkage.crank.arc
    sweep = arc[1] - arc[0] if arc else 360.0
    if linkage.cylinder:
        sweep = WHOLE_STROKE
    if len(values) % linkage.divisions == 0:
        values += values[:1]
    points = tuple((sweep * number / linkage.divisions, value) for number, value in enumerate(values))
    return Schedule(points, by_position=True, holds_shares=holds_shares)


def _stroke_load(load: schema.Load, origin: str) -> Load | Cylinder:
    if load.indicator:
        assert load.bore and load.pressure
        strokes = tuple((name, Diagram(points)) for name, points in load.indicator.strokes.items())
        return Cylinder(load.link, load.point or origin, load.bore, load.rod, load.pressure, strokes, _SIGNS[load.head])
    working, diagram = _sized(load.torque if load.is_torque else load.force, load.diagram)
    idle, idle_diagram = _sized(load.idle_torque if load.is_torque else load.idle_force, load.idle_diagram)
    return Load(
        link=load.link,
        point=None if load.is_torque else load.point or origin,
        working=working,
        idle=idle,
        diagram=diagram,
        idle_diagram=idle_diagram,
        own_working=_SIGNS[load.working] if load.working else 0,
        follows_point=load.against is not None,
    )


def _sized(size: float | None, points: Points | None) -> tuple[float, Diagram | None]:
    """A diagram without a size holds the values themselves."""
    if not points or size == 0 or not peak_of(points):
        return size or 0.0, None
    unit = 1.0 if size else peak_of(points)
    return size or unit, Diagram(tuple((share, value / unit) for share, value in points))


def demands_of(flywheel: Flywheel, train: GearTrain | None) -> FlywheelRequirements:
    motor, given_motor = flywheel.motor, None
    if motor.rpm:
        given_motor = Motor(motor.name, (motor.power or 0.0) / 1000, motor.rpm, motor.rotor_inertia or 0.0)
    return FlywheelRequirements(
        delta=flywheel.delta or 0.0,
        drive_inertia=flywheel.drive_inertia,
        efficiency=flywheel.motor.efficiency,
        sync_rpm=flywheel.motor.sync_rpm or nearest_sync_rpm(train.input_rpm if train else None),
        rotor_inertia=flywheel.motor.rotor_inertia,
        shaft=flywheel.shaft,
        inertia=flywheel.inertia,
        motor=given_motor,
        gear_inertia=motor.gear_inertia,
        is_for_forces=flywheel.forces == "true_speed",
    )
