"""The catalogue's data. The built projects are checked by audit.py."""

from functools import cache

import pytest

import tmmcalc
from tmmcalc.solver.findings import shortcomings
from tmmcalc.variant.catalogue import expand

GROUPS = {
    "RRR RRP": (1, 2, 3, 4, 6, 10, 12, 23),
    "RPR RRP": (5, 8, 13),
    "RRR PRP": (7,),
    "RRR RPP": (9,),
    "RPR RPP": (11,),
    "RRR": (14, 26),
    "RRR RRR": (15, 16),
    "RRP RRR": (17, 18),
    "RRP RRP": (19, 20, 21, 22, 24, 25),
}
MACHINES = range(1, 27)


@cache
def machine(number):
    return [tmmcalc.solve(tmmcalc.load(entry)) for entry in expand(f"variant{number}")]


@pytest.mark.parametrize("number", MACHINES)
def test_each_variant_is_a_whole_sound_project(number):
    assert len(machine(number)) == 8
    for results in machine(number):
        variant, mechanism, design = results.variant, results.linkage.mechanism, results.flywheel
        assert number in GROUPS[" ".join(group.kind for group in mechanism.groups)]
        assert mechanism.loads and results.cam and results.pair_stage
        assert shortcomings(results) == [], variant.name
        assert results.linkage.stroke.time_ratio > 0.999, variant.name
        assert results.gear_train.efficiency > 0.7, variant.name
        assert len(variant.document.description.split(". ")) >= 4
        assert variant.document.origin == ("manual" if variant.name == "variant13_3" else "ours")
        if design.motor and variant.document.origin == "ours":
            assert variant.gear_train.input_rpm == pytest.approx(design.motor.rpm, rel=0.05), variant.name


@pytest.mark.parametrize("number", MACHINES)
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
    everything = [results for number in MACHINES for results in machine(number)]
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
