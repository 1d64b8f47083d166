"""The catalogue's data. The built projects are checked by audit.py."""

from functools import cache

import numpy as np
import pytest

import tmmcalc
from tmmcalc.solver.findings import shortcomings
from tmmcalc.variant.catalogue import catalogue, expand

GROUPS = {
    "RRR RRP": (1, 2, 3, 4, 6, 10, 12, 23, 32),
    "RPR RRP": (5, 8, 13, 31),
    "RRR PRP": (7,),
    "RRR RPP": (9,),
    "RPR RPP": (11,),
    "RRR": (14, 26),
    "RRR RRR": (15, 16),
    "RRP RRR": (17, 18),
    "RRP RRP": (19, 20, 21, 22, 24, 25, 33),
    "triad": (27,),
    "RPR": (28, 29),
    "RPR RRR": (30,),
}
MACHINES = range(1, 34)
OUR_SCHEMES = range(27, 34)
HYDRAULIC, PNEUMATIC = (6e6, 21e6), (0.4e6, 0.8e6)  # Pa
CYLINDER_MACHINES = {29: HYDRAULIC, 30: HYDRAULIC, 33: PNEUMATIC}
CRANK_MACHINES = [number for number in MACHINES if number not in CYLINDER_MACHINES]


@cache
def machine(number):
    return [tmmcalc.solve(tmmcalc.load(entry)) for entry in expand(f"variant{number}")]


def test_every_machine_is_checked_here():
    stems = {entry.scheme.path.stem for entry in catalogue()}
    assert stems == {f"variant{number}" for number in MACHINES} | {"rgr1", "rgr2", "sixbar"}


@pytest.mark.parametrize("number", MACHINES)
def test_each_variant_is_sound_and_says_whose_it_is(number):
    assert len(machine(number)) == 8
    for results in machine(number):
        variant, mechanism = results.variant, results.linkage.mechanism
        assert number in GROUPS[" ".join(group.kind for group in mechanism.groups)]
        assert mechanism.loads
        assert shortcomings(results) == [], variant.name
        assert len(variant.document.description.split(". ")) >= 4
        assert variant.document.origin == ("manual" if variant.name == "variant13_3" else "ours")
        assert variant.document.scheme_origin == ("ours" if number in OUR_SCHEMES else "manual")


@pytest.mark.parametrize("number", CRANK_MACHINES)
def test_a_crank_machine_is_a_whole_project(number):
    for results in machine(number):
        variant, design = results.variant, results.flywheel
        assert results.cam and results.pair_stage
        assert results.linkage.stroke.time_ratio > 0.999, variant.name
        assert results.gear_train.efficiency > 0.7, variant.name
        if design.motor and variant.document.origin == "ours":
            assert variant.gear_train.input_rpm == pytest.approx(design.motor.rpm, rel=0.05), variant.name


@pytest.mark.parametrize("number", CYLINDER_MACHINES)
def test_a_cylinder_pushes_all_the_way_at_an_ordinary_pressure(number):
    least, greatest = CYLINDER_MACHINES[number]
    for results in machine(number):
        stroke = results.linkage.reduced_stroke
        assert np.all(stroke.pushing), results.variant.name
        assert least <= stroke.pressure.max() <= greatest, results.variant.name


@pytest.mark.parametrize("number", CYLINDER_MACHINES)
def test_no_two_variants_of_a_cylinder_machine_share_their_answers(number):
    answers = [
        (
            linkage.studied_state.links[1].omega,
            linkage.analysis.balance.drive_torque[linkage.studied],
            linkage.reduced_stroke.pressure.max(),
            linkage.reduced_stroke.mass.max(),
        )
        for linkage in (results.linkage for results in machine(number))
    ]
    assert [len({f"{value:.4g}" for value in column}) for column in zip(*answers, strict=True)] == [8] * 4


def test_the_screens_box_hangs_below_both_pivots():
    """`near` has picked the intended assembly of the class III group."""
    for results in machine(27):
        height = {name: point.r.imag for name, point in results.linkage.turn.points.items()}
        assert np.all((height["B"] < height["C"]) & (height["C"] < height["E"]) & (height["D"] < height["F"]))


def test_the_lift_tables_platform_stays_level():
    for results in machine(30):
        assert results.linkage.turn.links[4].axis == pytest.approx(1j)


@pytest.mark.parametrize("number", CRANK_MACHINES)
def test_no_two_variants_of_a_machine_share_their_answers(number):
    answers = [
        (
            abs(results.linkage.analysis.motion.points[results.linkage.mechanism.crank.pin].a[0]),
            results.linkage.analysis.balance.drive_torque[results.linkage.studied],
            results.flywheel.inertia,
            results.cam.least.base_radius,
        )
        for results in machine(number)
    ]
    assert [len({f"{value:.4g}" for value in column}) for column in zip(*answers, strict=True)] == [8] * 4
    assert len({results.variant.gear_pair for results in machine(number)}) == 8


def test_every_follower_scheme_and_shift_rule_occurs():
    everything = [results for number in CRANK_MACHINES for results in machine(number)]
    stages = [stage for results in everything for stage in results.variant.gear_train.stages]
    assert {results.variant.cam.follower for results in everything} == {"roller", "rocker", "flat"}
    assert {stage.scheme for stage in stages if stage.kind == "planetary"} == {1, 2, 3, 4}
    assert {results.gear_pair.rule for results in everything} == {
        "given",
        "least",
        "equal",
        "unequal",
        "fitted",
        "balanced",
    }
