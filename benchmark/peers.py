"""One four-bar at 3600 positions, by us and by pylinkage and kinepy. The answers must agree before they are timed."""

import contextlib
import io
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

import tmmcalc
from benchmark.timing import Measure, best_of
from tmmcalc.mechanics.linkage.groups import RRR
from tmmcalc.mechanics.linkage.kinetostatics import Equilibrium, balance
from tmmcalc.mechanics.linkage.loading import known_actions
from tmmcalc.mechanics.linkage.mechanism import Crank, Mass, Mechanism

COUNT, RPM = 3600, 120.0
CRANK, COUPLER, ROCKER, FRAME = 0.1, 0.35, 0.25, 0.3
MASSES = {2: (3.0, 0.03), 3: (2.0, 0.01)}
ANGLES = np.arange(1, COUNT + 1) * 360 / COUNT
BARE = Mechanism(
    {"O": 0j, "C": FRAME + 0j}, Crank("O", "A", CRANK, RPM, 1), (RRR((2, 3), ("A", "C"), "B", (COUPLER, ROCKER), 1),), 3
)
LOADED = Mechanism(
    *(BARE.pivots, BARE.crank, BARE.groups, BARE.output),
    points={"S2": (2, COUPLER / 2 + 0j), "S3": (3, ROCKER / 2 + 0j)},
    masses={link: Mass(*mass, f"S{link}") for link, mass in MASSES.items()},
)


def _reactions(mechanism: Mechanism = LOADED) -> Equilibrium:
    motion = mechanism.move(ANGLES)
    return balance(mechanism, motion, known_actions(mechanism, motion))


def _class_three() -> Iterator[Measure]:
    """Its assembly is followed once, when the file is solved; the second figure counts that in."""
    screen, four_bar = (tmmcalc.load(name) for name in ("variant27_1", "variant26_1"))
    screen, four_bar = (
        replace(each, flywheel=None, gear_train=None, gear_pair=None, cam=None) for each in (screen, four_bar)
    )
    linkage = tmmcalc.solve(screen).linkage
    assert linkage and linkage.structure.mechanism_class == 3
    trials: dict[str, tuple[Callable[[], object], Callable[[], object]]] = {
        "class III with reactions, over the four-bar": (partial(_reactions, linkage.mechanism), _reactions),
        "the same through `solve`": (
            partial(tmmcalc.solve, screen, ANGLES.tolist()),
            partial(tmmcalc.solve, four_bar, ANGLES.tolist()),
        ),
    }
    for what, (ours, plain) in trials.items():
        own, other = best_of(20, ours, plain)
        yield Measure(what, f"{own * 1000:.1f} ms, {other * 1000:.2f} ms", own / other, 20)


def _pylinkage() -> Any:
    import numba  # noqa: F401 - without it pylinkage would quietly take its slow path
    from pylinkage import actuators, components, dyads, simulation

    first, second = components.Ground(0, 0), components.Ground(FRAME, 0)
    crank = actuators.Crank(anchor=first, radius=CRANK, angular_velocity=2 * np.pi / COUNT)
    joint = complex(BARE.move([0.0]).points["B"].r[0])
    dyad = dyads.RRRDyad(crank.output, second, COUPLER, ROCKER, x=joint.real, y=joint.imag)
    linkage = simulation.Linkage([first, second, crank, dyad])
    linkage.set_input_velocity(crank, BARE.crank.speed)
    ours = BARE.move(ANGLES).points["B"]
    for theirs, own in zip(linkage.step_fast_with_kinematics(COUNT), (ours.r, ours.v, ours.a), strict=True):
        np.testing.assert_allclose(theirs[:, 3] @ [1, 1j], own, atol=1e-6)
    return lambda: linkage.step_fast_with_kinematics(COUNT)


def _kinepy() -> Any:
    import kinepy

    kinepy.units.set_unit_system(kinepy.units.SI)
    system = kinepy.System()
    crank = system.add_solid()
    coupler, rocker = (system.add_solid("", *MASSES[n], (size / 2, 0.0)) for n, size in ((2, COUPLER), (3, ROCKER)))
    drive = system.add_revolute(system.ground, crank)
    system.add_revolute(crank, coupler, (CRANK, 0.0))
    system.add_revolute(coupler, rocker, (COUPLER, 0.0), (ROCKER, 0.0))
    system.add_revolute(system.ground, rocker, (FRAME, 0.0))
    system.add_gravity((0, -LOADED.gravity))

    def solve() -> Any:
        system.solve_dynamics(np.radians(ANGLES), 60 / RPM)
        return drive.torque

    with contextlib.redirect_stdout(io.StringIO()):
        system.pilot(drive)
        system.compile()
    ours, gaps = abs(_reactions().drive_torque), {}
    for sign in (1, -1):  # of its assembly
        system.change_signs(sign)
        gaps[sign] = np.nanmax(abs(abs(solve()) - ours)) / ours.max()
    system.change_signs(sign := min(gaps, key=gaps.__getitem__))
    assert gaps[sign] < 0.01, gaps  # it differentiates numerically
    return solve


def measure() -> Iterator[Measure]:
    trials = (
        ("four-bar kinematics, times as fast as pylinkage", lambda: BARE.move(ANGLES), _pylinkage(), 4),
        ("with all reactions, times as fast as kinepy", _reactions, _kinepy(), 15),
    )
    for what, ours, theirs, target in trials:
        own, other = best_of(40, ours, theirs)
        yield Measure(what, f"{own * 1000:.2f} ms, {other * 1000:.1f} ms", other / own, target, at_least=True)
    yield from _class_three()
