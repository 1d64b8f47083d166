"""A variant's linkage as rigid bodies and joints in Exudyn. Plane vectors are complex numbers."""

import cmath
import math

import exudyn
import numpy as np
from exudyn import itemInterface as item

CURRENT = exudyn.ConfigurationType.Current


def unit(degrees):
    return cmath.rect(1, math.radians(degrees))


def xyz(vector):
    return [vector.real, vector.imag, 0]


class Model:
    """Of the exported position `start`, only the pose and the velocities, scaled to `omega`, are read."""

    def __init__(self, linkage, start, omega, flywheel=0):
        self.container = exudyn.SystemContainer()
        self.system = self.container.AddSystem()
        self.linkage, self.omega, self.frames, self.tracks = linkage, omega, {}, {}
        self.bodies, self.nodes, self.hinges, self.slides = {0: self.system.AddObject(item.ObjectGround())}, {}, {}, {}
        self.points = {name: (0, complex(*xy)) for name, xy in linkage.pivots.items()}
        self.points |= {name: (p.link, p.place) for name, p in linkage.points.items()}
        self.points[linkage.crank.pin] = 1, linkage.crank.length
        self.origins = {1: linkage.crank.pivot}
        for group in linkage.groups:
            self.origins |= {link: names[0] for link, names in zip(group.links, group.hinges(), strict=True)}
        for link in self.origins:
            self.add_body(link, start, omega / start["links"]["1"]["omega"])
        self.hinge(*self.points[linkage.crank.pivot], 1)
        for group in linkage.groups:
            self.add_group(group)
        for link, mass in linkage.masses.items():
            centre = self.points[mass.centre][1] if mass.centre not in (None, self.origins[link]) else 0j
            inertia = mass.inertia + mass.mass * abs(centre) ** 2  # about the link's origin
            for key, value in {"mass": mass.mass, "inertia": inertia, "centerOfMass": xyz(centre)[:2]}.items():
                self.system.SetObjectParameter(self.bodies[link], key, value)
            self.force(link, centre, -1j * mass.mass * linkage.gravity)
        self.system.AddObject(item.ObjectRigidBody2D(inertia=flywheel, nodeNumber=self.nodes[1]))

    def add_body(self, link, start, scale):
        origin, turn = start["points"][self.origins[link]], start["links"][str(link)]
        pose, rates = [*origin["r"], math.radians(turn["angle_deg"])], scale * np.array([*origin["v"], turn["omega"]])
        self.frames[link] = complex(*origin["r"]), unit(turn["angle_deg"])
        self.nodes[link] = self.system.AddNode(item.NodeRigidBody2D(referenceCoordinates=pose, initialVelocities=rates))
        self.bodies[link] = self.system.AddObject(item.ObjectRigidBody2D(nodeNumber=self.nodes[link]))

    def add_group(self, group):
        first, second, *_ = group.links
        for link, name in zip(group.links, group.sources(), strict=False):
            self.hinge(*self.points[name], link)
        match group.kind:
            case "triad":  # the base's corners are read off the starting pose
                origin, axis = self.frames[group.links[3]]
                for link, joint, length in zip(group.links, group.joints, group.lengths, strict=False):
                    self.points[joint] = link, length
                    corner = (self.frames[link][0] + length * self.frames[link][1] - origin) / axis
                    self.hinge(link, length, group.links[3], corner)
            case "RRR":
                self.points[group.joint] = first, group.lengths[0]
                self.hinge(*self.points[group.joint], second, group.lengths[1])
            case "RRP":
                self.points[group.joint] = first, group.length
                self.hinge(*self.points[group.joint], second)
            case "RPR":
                self.slide(first, second, 1j * group.offset)
            case "RPP":
                self.points[group.joint] = second, 0j
                self.slide(first, second, angle=group.slot_angle)
            case "PRP":
                self.points[group.joint] = first, 0j
                self.slide(first, group.slot_link)
                self.hinge(first, 0j, second)
        if guide := getattr(group, "guide", None):
            through = self.linkage.pivots.get(guide.through, guide.through)
            self.slide(second, guide.link, complex(*through), guide.angle)

    def marker(self, link, place=0j):
        return self.system.AddMarker(item.MarkerBodyRigid(bodyNumber=self.bodies[link], localPosition=xyz(place)))

    def force(self, link, place, vector=0j):
        return self.system.AddLoad(item.LoadForceVector(markerNumber=self.marker(link, place), loadVector=xyz(vector)))

    def hinge(self, link, place, other, other_place=0j):
        markers = [self.marker(link, place), self.marker(other, other_place)]
        self.hinges[link, other] = self.system.AddObject(item.ObjectJointRevolute2D(markerNumbers=markers))

    def slide(self, block, track, through=0j, angle=0):
        self.tracks[block] = track, through, unit(angle)
        normal, markers = 1j * unit(angle), [self.marker(block), self.marker(track, through)]
        joint = item.ObjectJointPrismatic2D(markerNumbers=markers, normalMarker1=xyz(normal))
        self.slides[block, track] = self.system.AddObject(joint)

    def state(self, link, kind, configuration=CURRENT):
        return self.system.GetNodeOutput(self.nodes[link], getattr(exudyn.OutputVariableType, kind), configuration)

    def resistance(self, load, configuration):
        axis = cmath.rect(1, self.state(load.link, "CoordinatesTotal", configuration)[2])
        way = np.sign((complex(*self.state(load.link, "Velocity", configuration)[:2]) / axis).real)
        working = (way > 0) == (self.linkage.output.working == "forward")
        return -way * axis * ((load.force if working else load.idle_force) or 0)

    def multipliers(self, joint):
        return self.system.systemData.GetAECoordinates()[self.system.systemData.GetObjectLTGAE(joint)]

    def reactions(self):
        """Forces and couples under the keys of `results.json`: those of the lower-numbered link on the other."""
        forces, couples = {}, {}
        for (link, other), joint in (self.hinges | self.slides).items():
            key, sign = f"{min(link, other)}-{max(link, other)}", np.sign(link - other)
            first, second = sign * self.multipliers(joint)
            if (link, other) in self.hinges:
                forces[key] = complex(first, second)
            else:
                forces[key], couples[key] = 1j * cmath.rect(first, self.state(link, "CoordinatesTotal")[2]), -second
        return forces, couples

    def add_constant(self, load):
        if load.sense:
            torque = load.torque * (1 if load.sense == "ccw" else -1)
            self.system.AddLoad(item.LoadCoordinate(markerNumber=self.rotation(self.nodes[load.link]), load=torque))
        else:
            self.force(load.link, self.place(load), load.force * unit(load.angle))

    def run(self, steps, turns, observe, prepare=lambda time: None):
        """What `observe` gives after 0, 1, … steps, of which `steps` make a turn at the starting speed."""
        loads = []
        for load in self.linkage.loads:
            if load.is_timed:
                self.add_constant(load)
            else:
                assert load.model_fields_set <= {"link", "point", "force", "idle_force"}, "no diagram is modelled"
                assert load.link == self.linkage.output.link, "only a resistance on the output is modelled"
                loads.append((load, self.force(load.link, self.place(load))))
        seen = []

        def set_loads(configuration=CURRENT):  # held through a step, so that Newton's method meets no jump
            for load, number in loads:
                self.system.SetLoadParameter(number, "loadVector", xyz(self.resistance(load, configuration)))

        def before_step(_system, time):
            seen.append(observe())
            prepare(time)
            set_loads()
            return True

        settings = exudyn.SimulationSettings()
        settings.solution.file.write = False
        integration = settings.timeIntegration
        integration.numberOfSteps, integration.endTime = round(steps * turns), turns * math.tau / abs(self.omega)
        integration.adaptiveStep = False
        integration.generalizedAlpha.spectralRadius = 0.6
        self.system.SetPreStepUserFunction(before_step)
        self.system.Assemble()
        set_loads(exudyn.ConfigurationType.Initial)
        assert self.system.SolveDynamic(settings)
        return seen

    def place(self, load):
        return 0j if load.point in (None, self.origins[load.link]) else self.points[load.point][1]

    def rotation(self, node):
        return self.system.AddMarker(item.MarkerNodeCoordinate(nodeNumber=node, coordinate=2))

    def steady(self, steps):
        """(forces, couples, drive torque) at each step of a turn at constant speed."""
        ground = self.system.AddNode(item.NodePointGround())
        markers = [self.rotation(ground), self.rotation(self.nodes[1])]
        drive = self.system.AddObject(
            item.ObjectConnectorCoordinate(markerNumbers=markers, velocityLevel=True, offset=self.omega)
        )
        return self.run(steps, 1, lambda: (*self.reactions(), -np.sign(self.omega) * self.multipliers(drive)[0]))

    def pushed(self, steps):
        """(forces, couples, the piston's force) at each step of an input cylinder's stroke."""
        cylinder, behind = self.linkage.cylinder, 1.0  # the piston is kept at a distance from a point so far behind
        (first, last), (track, through, axis) = cylinder.travel, self.tracks[cylinder.piston]
        speed, markers = math.copysign(cylinder.speed, last - first), [self.marker(track, through - behind * axis)]
        markers.append(self.marker(cylinder.piston))
        rod = self.system.AddObject(item.ObjectConnectorDistance(markerNumbers=markers, distance=first + behind))
        turns = (last - first) / speed * abs(self.omega) / math.tau
        return self.run(
            steps / turns,
            turns,
            lambda: (*self.reactions(), -np.sign(speed) * self.multipliers(rod)[0]),
            lambda time: self.system.SetObjectParameter(rod, "distance", first + behind + speed * time),
        )

    def free(self, steps, torque):
        """The angle turned and the speed, over a little more than a turn under a constant torque."""
        crank = self.rotation(self.nodes[1])
        self.system.AddLoad(item.LoadCoordinate(markerNumber=crank, load=np.sign(self.omega) * torque))
        seen = self.run(steps, 1.05, lambda: [self.state(1, kind)[2] for kind in ("Coordinates", "Coordinates_t")])
        return np.abs(seen).T

    def driven(self, seconds, steps, torque):
        """The angle turned, the speed and the reactions at each step. `torque` is a function of the speed."""
        sense, self.omega = np.sign(self.omega), math.tau / seconds  # so that the run is one turn's time
        drive = self.system.AddLoad(item.LoadCoordinate(markerNumber=self.rotation(self.nodes[1]), load=0))

        def observe():
            return (*(sense * self.state(1, kind)[2] for kind in ("Coordinates", "Coordinates_t")), self.reactions()[0])

        def prepare(_time):
            self.system.SetLoadParameter(drive, "load", sense * torque(sense * self.state(1, "Coordinates_t")[2]))

        return self.run(steps, 1, observe, prepare)
