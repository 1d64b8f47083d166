"""Gear trains: against the meshes' own linear equations, a plain search, and published examples."""

import math
from fractions import Fraction
from itertools import product

import numpy as np
import pytest

import tmmcalc
from tests.support.gear_variants import TRAINS, closed, differential, gear_results, planetary, train
from tests.support.samples import SLIDER_CRANK
from tests.support.solving import solved
from tmmcalc.mechanics.gears import search
from tmmcalc.project.export import to_data

each_train = pytest.mark.parametrize("name", TRAINS)


def test_the_shipped_variants():
    shaper, sixbar = (to_data(tmmcalc.solve(name)) for name in ("variant13_3", "sixbar"))
    assert [stage["teeth"] for stage in shaper["gear_train"]["stages"]] == [[13, 18], [40, 24, 88], [40, 24, 88]]
    assert shaper["gear_train"]["ratio"] == pytest.approx(-18 / 13 * 3.2**2)
    assert shaper["warnings"] == []
    assert sixbar["gear_train"]["ratio"] == pytest.approx(0.125)
    assert [sixbar["gear_train"][key] for key in ("moving_links", "lower_pairs", "higher_pairs", "mobility")] == [
        6,
        6,
        5,
        1,
    ]
    assert "pinion of 9 teeth is undercut" in sixbar["warnings"][0]
    assert "800 rpm, but the crank's speed is 250 rpm" in sixbar["warnings"][1]


def mesh_rows(found, efficiencies=None):
    """One row a mesh: z₁(n₁ − n_H) ± z₂(n₂ − n_H) = 0, over the moving links."""
    rows = np.zeros((len(found.meshes), len(found.links)))
    for index, (row, mesh) in enumerate(zip(rows, found.meshes, strict=True)):
        carrier = max(found.links[wheel.link].support for wheel in (mesh.first, mesh.second))
        weights = (
            mesh.first.teeth,
            mesh.second.teeth * (-1 if mesh.is_internal else 1) * (efficiencies[index] if efficiencies else 1),
        )
        for wheel, weight in zip((mesh.first, mesh.second), weights, strict=True):
            row[wheel.link] += weight
            row[carrier] -= weight
    return rows[:, 1:]


@each_train
def test_speeds_satisfy_every_mesh_and_mobility_is_the_count_of_free_speeds(name):
    found = gear_results(name).gear_train
    speeds, rows = np.array([link.rpm for link in found.links[1:]]), mesh_rows(found)
    assert rows @ speeds == pytest.approx(0, abs=1e-9 * abs(speeds).max())
    assert found.mobility == len(speeds) - np.linalg.matrix_rank(rows)
    assert found.ratio == pytest.approx(found.input_rpm / found.output_rpm)


@pytest.mark.parametrize("name", [name for name in TRAINS if name not in ("two-inputs", "faulty")])
def test_efficiency_follows_from_the_balance_of_torques_with_a_loss_in_each_mesh(name):
    found = gear_results(name).gear_train
    speeds = np.array([link.rpm for link in found.links])
    load = np.zeros(len(speeds))
    load[found.stages[-1].output] = -1 / found.output_rpm
    factors = None
    for _ in range(2):  # first without losses, to learn which wheel of each mesh drives
        matrix = np.column_stack([mesh_rows(found, factors).T, np.eye(len(speeds) - 1)[0]])
        *forces, torque = np.linalg.solve(matrix, -load[1:])
        factors = []
        for force, mesh in zip(forces, found.meshes, strict=True):
            carrier = max(found.links[wheel.link].support for wheel in (mesh.first, mesh.second))
            first_drives = force * (speeds[mesh.first.link] - speeds[carrier]) < 0
            factors.append((0.99 if mesh.is_internal else 0.98) ** (1 if first_drives else -1))
    assert found.efficiency == pytest.approx(max(1 / (torque * found.input_rpm), 0))


def test_a_differential_with_its_second_input_held_is_a_planetary_stage():
    for scheme, driver in product((1, 2, 3), ("wheel", "carrier")):
        held = solved(**train(differential(scheme, second_rpm=0, input=driver))).gear_train
        fixed = solved(**train(planetary(scheme, teeth=differential(scheme)["teeth"], input=driver))).gear_train
        assert (held.mobility, held.efficiency) == (2, None)
        assert (held.ratio, held.stages[0].efficiency) == pytest.approx((fixed.ratio, fixed.efficiency))


@pytest.mark.parametrize("name", [name for name in TRAINS if name != "faulty"])
def test_both_wheels_of_a_mesh_share_the_velocity_of_its_pitch_point(name):
    found = gear_results(name).gear_train
    for stage in found.stages:
        for spot in found.spots(stage):
            for wheel in spot.wheels:
                link = found.links[wheel.link]
                expected = (
                    (found.links[link.support].rpm * wheel.axis + link.rpm * (spot.height - wheel.axis))
                    * math.pi
                    / 30000
                )
                assert spot.velocity == pytest.approx(expected, abs=1e-9)
                assert abs(spot.height - wheel.axis) == pytest.approx(wheel.radius if len(spot.wheels) == 2 else 0)


def plain_search(demand, most):
    """Every set, by the manual's formulas as they are written."""
    scheme, k, found = demand.scheme, demand.planets, []
    for z1, z2 in product(range(17, most + 1), repeat=2):
        orbit = z1 - z2 if scheme == 4 else z1 + z2
        for z3 in [z2] if scheme == 1 else range(17, most + 1):
            z4 = orbit - z3 if scheme == 3 else orbit + z3
            rings = {3: [], 4: [(z1, z2), (z4, z3)]}.get(scheme, [(z4, z3)])
            if not 17 <= z4 <= most or any(
                ring < demand.least_ring or pinion < 20 or ring - pinion < 8 for ring, pinion in rings
            ):
                continue
            top = z1 * z3 + z2 * z4 * (1 if scheme < 3 else -1)
            ratio = top and (z1 * z3 / top if demand.by_carrier else top / (z1 * z3))
            error = abs(ratio / demand.ratio - 1)
            if error > demand.tolerance + 1e-9 or (k > 1 and math.sin(math.pi / k) <= (max(z2, z3) + 2) / orbit):
                continue
            if any((Fraction(top, z3) * (1 + k * p) / k).denominator == 1 for p in range(z3)):
                found.append((orbit + max(z2, z3), round(error, 12), (z1, z2, z3, z4)))
    return [teeth for *_, teeth in sorted(found)[:5]]


@pytest.mark.parametrize(
    "demand",
    [
        search.Demand(1, 4.4, 0.03, 3),
        search.Demand(1, 0.3, 0.02, 5, by_carrier=True),
        search.Demand(2, 9, 0.01, 3),
        search.Demand(2, 7.5, 0, 2, least_ring=60),
        search.Demand(3, -5, 0.02, 3),
        search.Demand(3, 20, 0.05, 3, by_carrier=True),
        search.Demand(4, 35, 0.03, 2, by_carrier=True),
        search.Demand(4, -0.5, 0.05, 1),
    ],
    ids=str,
)
def test_the_search_finds_the_same_five_as_trying_every_set(demand, monkeypatch):
    monkeypatch.setattr(search, "MOST_TEETH", 104)
    expected = plain_search(demand, 104)
    assert expected
    assert [found.teeth for found in search.search_planetary(demand)] == expected


def test_the_manuals_ratio_is_split_in_two():
    found = gear_results("manual").gear_train
    assert [stage.choice.share for stage in found.stages] == [None, *[pytest.approx(3.2, abs=0.005)] * 2]
    assert abs(found.output_rpm) == pytest.approx(134, rel=0.01)
    exact = solved(**train(planetary(1, 4, ratio=10.24, tolerance=0))).gear_train
    assert [stage.choice.gearing.teeth for stage in exact.stages] == [(40, 24, 88)] * 2


@pytest.mark.parametrize("ratio", [3, 12, 47.5, 150, 900])
def test_an_overall_ratio_is_met_within_the_tolerance(ratio):
    results = solved(**train({"kind": "external"}, {"kind": "external", "teeth": [20, 30]}, planetary(1), ratio=ratio))
    assert abs(results.gear_train.ratio) == pytest.approx(ratio, rel=0.01)
    assert to_data(results)["warnings"] == []


def test_without_a_ratio_the_train_is_made_for_the_crank(write):
    text = SLIDER_CRANK + '[gear_train]\ninput_rpm = 1440\nstages = [{ kind = "planetary", scheme = 2, planets = 3 }]'
    assert tmmcalc.solve(write(text)).gear_train.output_rpm == pytest.approx(120, rel=0.01)


def test_given_teeth_are_checked_under_the_same_conditions():
    data = to_data(gear_results("faulty"))
    assert not any(data["gear_train"]["stages"][0]["conditions"].values())
    assert all(data["gear_train"]["stages"][1]["conditions"].values())
    assert [warning.split(";")[0] for warning in data["warnings"]] == [
        f"gear_train.stages[1]: the {name} condition fails"
        for name in ("coaxiality", "neighbourhood", "assembly", "interference")
    ]
    misprint = to_data(solved(**train(planetary(1, 4, teeth=[40, 22, 88]))))  # as the manual prints it
    assert [name for name, met in misprint["gear_train"]["stages"][0]["conditions"].items() if not met] == [
        "coaxiality"
    ]


@pytest.mark.parametrize(
    ("section", "message"),
    [
        (
            train(planetary(1, 6, ratio=7, tolerance=0)),
            r"stages\[1\]: .* blocked by neighbourhood; it would fit with planets = 1 or 2 or 3",
        ),
        (
            train(planetary(1, ratio=math.pi, tolerance=0)),
            r"coaxiality: .* tolerance = 0.001 \(teeth \d+/\d+/\d+, ratio 3.14",
        ),
        (train(planetary(1, ratio=4, min_ring_teeth=300)), "blocked by interference"),
        (train(planetary(1, ratio=-3)), "it would fit with scheme = 3"),
        (train({"kind": "external", "ratio": math.e, "tolerance": 0}), "tolerance = 0.001 would fit"),
        (train(planetary(1), ratio=5000), "gear_train: .* even split in two"),
        (train(planetary(1)), "gear_train: .* ratio or output_rpm"),
        (train(planetary(3, teeth=[30, 30, 30, 30], input="carrier")), r"stages\[1\]: .* stands still"),
        (train(differential(1, second_rpm=-20), input_rpm=88), r"stages\[1\]: .* stands still"),
        (train(differential(1)), "either second_rpm or closing"),
        (train(planetary(1, teeth=[88, 24, 20])), "ring must have more teeth"),
        (train({**closed(1, 1, "input"), "closing": {"form": "input"}}), r'closing.form: .* did you mean "from"'),
    ],
)
def test_when_nothing_fits_the_message_says_why_and_what_would(section, message):
    with pytest.raises(tmmcalc.InputError, match=message):
        solved(**section)


def test_a_stage_that_locks_itself_is_reported():
    data = to_data(solved(**train(planetary(3, 1, teeth=[100, 99, 100, 99]))))
    assert data["gear_train"]["efficiency"] == 0
    assert "locks itself" in data["warnings"][0]


@pytest.mark.parametrize(
    ("demand", "ratio"),
    [(search.Demand(1, 3.202, 0.01, 4), 3.2), (search.Demand(3, 25, 0.01, 2, by_carrier=True), 25)],
)
def test_the_factor_method_takes_the_simplest_fraction(demand, ratio):
    assert demand.ratio_of(search.simplest_set(demand)) == pytest.approx(ratio)
