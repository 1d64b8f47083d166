"""Laws that every linkage obeys, checked on seeded random ones without the engine's own formulas."""

import tomllib

import numpy as np
import pytest

from tests.support.random_linkages import KINDS, random_variant
from tmmcalc.solver.linkage import analyse

SEEDS = range(40)
ANGLES = np.concatenate([[0, 90, 180, 270], np.linspace(3, 357, 60)])
pytestmark = pytest.mark.parametrize("seed", SEEDS)


def cross(a, b):
    return (np.conj(a) * b).imag


def dot(a, b):
    return (np.conj(a) * b).real


def test_the_seed_decides_the_last_group(seed):
    assert random_variant(seed)[1].linkage.mechanism.groups[-1].kind == KINDS[seed % 5]


def test_loops_close_on_the_branch_that_the_file_names(seed):
    text, results = random_variant(seed)
    file, motion = tomllib.loads(text)["linkage"], results.linkage.mechanism.move(ANGLES)
    r = {name: point.r for name, point in motion.points.items()}
    assert r["A"] == pytest.approx(file["crank"]["length"] * np.exp(1j * np.radians(ANGLES)))
    for group in file["groups"]:
        kind, joint, start = group["kind"], r.get(group.get("joint")), group.get("from")
        first, second = (motion.links[link] for link in group["links"])
        if "guide" in group:
            axis = np.exp(1j * np.radians(group["guide"]["angle"]))
            assert cross(axis, joint - complex(*group["guide"]["through"])) == pytest.approx(0, abs=1e-12)
        if kind == "RRR":
            for name, length in zip(start, group["lengths"], strict=True):
                assert abs(joint - r[name]) == pytest.approx(length)
            assert ((cross(r[start[1]] - r[start[0]], joint - r[start[0]]) > 0) == (group["side"] == "left")).all()
        elif kind == "RRP":
            assert abs(joint - r[start]) == pytest.approx(group["length"])
            assert ((dot(axis, joint - r[start]) > 0) == (group["side"] == "ahead")).all()
        elif kind == "RPR":
            span = r[start[0]] - r[start[1]]
            assert first.axis == pytest.approx(span / abs(span))
            assert second.axis == pytest.approx(span / abs(span))
        elif kind == "RPP":
            assert cross(axis * np.exp(1j * np.radians(group["slot_angle"])), joint - r[start]) == pytest.approx(
                0, abs=1e-12
            )
        else:
            slot = motion.links[group["slot_link"]]
            assert cross(slot.axis, joint - slot.origin.r) == pytest.approx(0, abs=1e-12)
    for name, point in file["points"].items():
        link = motion.links[point["link"]]
        assert (r[name] - link.origin.r) / link.axis == pytest.approx(complex(point["along"], point["across"]))


def test_derivatives_match_central_differences(seed):
    mechanism, step = random_variant(seed)[1].linkage.mechanism, 1e-3
    before, now, after = (mechanism.move(ANGLES + shift) for shift in (-step, 0, step))
    time = 2 * step / (6 * mechanism.crank.rpm * mechanism.crank.sense)

    def check(difference, derivative):
        assert difference / time == pytest.approx(derivative, abs=1e-6 * abs(derivative).max() + 1e-6)

    for name in mechanism.owners:
        check(after.points[name].r - before.points[name].r, now.points[name].v)
        check(after.points[name].v - before.points[name].v, now.points[name].a)
    for link in now.links:
        check(np.angle(after.links[link].axis / before.links[link].axis), now.links[link].omega)
        check(after.links[link].omega - before.links[link].omega, now.links[link].epsilon)


def test_the_drive_supplies_the_change_of_energy_and_the_loads(seed):
    linkage, step = random_variant(seed)[1].linkage, 1e-3
    mechanism = linkage.mechanism

    def energy(motion):
        return sum(
            mass.mass * (abs(motion.points[mass.centre].v) ** 2 / 2 + 9.81 * motion.points[mass.centre].r.imag)
            + mass.inertia * motion.links[link].omega ** 2 / 2
            for link, mass in mechanism.masses.items()
        )

    def rate(link):
        moving = analysis.motion.links[link]
        return dot(moving.axis, moving.origin.v) if mechanism.bodies[link].is_guided else moving.omega

    analysis = analyse(mechanism, ANGLES + 0.37)
    before, after = (energy(mechanism.move(ANGLES + 0.37 + shift)) for shift in (-step, step))
    power = (after - before) / (2 * step) * 6 * mechanism.crank.rpm * mechanism.crank.sense
    working = rate(mechanism.output) * mechanism.working > 0
    power += sum(np.where(working, load.working, load.idle) * abs(rate(load.link)) for load in mechanism.loads)
    torque = power / (np.pi * mechanism.crank.rpm / 30)
    assert analysis.balance.drive_torque == pytest.approx(torque, abs=1e-6 * abs(torque).max())
    assert analysis.lever_torque == pytest.approx(torque, abs=1e-6 * abs(torque).max())


def test_every_link_is_in_balance_and_sliding_pairs_push_only_sideways(seed):
    mechanism = random_variant(seed)[1].linkage.mechanism
    analysis = analyse(mechanism, ANGLES)
    points, reactions = analysis.motion.points, analysis.balance.reactions
    tolerance = 1e-9 * max(abs(reaction.force).max() for reaction in reactions.values())
    for link in mechanism.bodies:
        force, moment = 0, analysis.balance.drive_torque * mechanism.crank.sense * (link == 1)
        for action in (action for action in analysis.actions if action.link == link):
            if hasattr(action, "point"):
                force, moment = force + action.value, moment + cross(points[action.point].r, action.value)
            else:
                moment = moment + action.value
        for pair, reaction in reactions.items():
            side = (pair.links[1] == link) - (pair.links[0] == link)
            force = force + side * reaction.force
            moment = moment + side * (cross(points[pair.point].r, reaction.force) + reaction.couple)
        assert abs(force).max() < tolerance
        assert abs(moment).max() < tolerance
    for pair, reaction in reactions.items():
        if pair.prismatic:
            assert (
                min(abs(dot(analysis.motion.links[n].axis, reaction.force)).max() for n in pair.links if n) < tolerance
            )


def test_no_position_lies_beyond_the_extremes(seed):
    linkage = random_variant(seed)[1].linkage
    mechanism = linkage.mechanism
    link = mechanism.move(np.linspace(0, 360, 36001)).links[mechanism.output]
    is_slider = mechanism.bodies[mechanism.output].is_guided
    travel = dot(link.axis, link.origin.r) if is_slider else np.degrees(np.unwrap(np.angle(link.axis)))
    if linkage.stroke is None:
        assert abs(travel[-1] - travel[0]) > 359
    else:
        assert linkage.stroke.length == pytest.approx(np.ptp(travel), rel=1e-6)
        start = round(linkage.stroke.start.crank_deg * 100)
        assert (mechanism.working * (travel - travel[start])).min() > -1e-6 * np.ptp(travel)
