"""Counterweights and the rotor, against the textbook formulas and plain sums over the masses."""

import cmath
import math

import numpy as np
import pytest

import tmmcalc
from tests.support.composing import set_out
from tests.support.paths import assignment_path
from tests.support.samples import edited
from tmmcalc.project.export import to_data

ENGINE = assignment_path("balanced-engine").read_text("utf-8")
TWIN = assignment_path("v-twin").read_text("utf-8").partition("[transient]")[0]
WEIGHTS = "[{ link = 2, radius = 0.1 }, { link = 1, radius = 0.12 }]"


def test_a_slider_cranks_two_counterweights():
    on_rod = (2.5 * 0.09 + 1.8 * 0.28) / 0.1
    on_crank = (4 * 0.03 + (2.5 + 1.8 + on_rod) * 0.07) / 0.12
    found = to_data(tmmcalc.solve(assignment_path("balanced-engine")))["balancing"]
    assert found["counterweights"] == [
        pytest.approx({"link": 2, "mass": on_rod, "along": -0.1, "across": 0}),
        pytest.approx({"link": 1, "mass": on_crank, "along": -0.12, "across": 0}),
    ]
    assert found["shaking_force"]["after"] == 0


@pytest.mark.parametrize("across", [0, 0.04])
def test_the_centre_of_mass_comes_to_rest(write, across):
    """With its centre off its axis, the coupler's mass cannot be put into its two hinges."""
    text = edited(
        assignment_path("running-press").read_text("utf-8"), "along = 0.2 }", f"along = 0.2, across = {across} }}"
    )
    results = tmmcalc.solve(write(text))
    data, masses = to_data(results), results.variant.linkage.masses
    moments = []
    for position in data["linkage"]["positions"]:
        place = {name: complex(*point["r"]) for name, point in position["points"].items()}
        moments.append(sum(mass.mass * place[mass.centre] for mass in masses.values()))
        for weight in data["balancing"]["counterweights"]:
            axis = cmath.rect(1, math.radians(position["links"][str(weight["link"])]["angle_deg"]))
            origin = place[{1: "O", 3: "C", 4: "B"}[weight["link"]]]
            moments[-1] += weight["mass"] * (origin + complex(weight["along"], weight["across"]) * axis)
    assert moments == pytest.approx([moments[0]] * 12, rel=1e-7)
    assert ("методом замінних мас" in set_out(results)[0]) == (not across)


@pytest.mark.parametrize(
    ("weights", "cure"),
    [
        ("[{ link = 1, radius = 0.1 }]", "each of these links: 2"),
        ("[{ link = 2, radius = 0.1 }]", "each of these links: 1"),
        ("[{ link = 3, radius = 0.1 }]", "does not turn"),
        ("[{ link = 7, radius = 0.1 }]", "use one of: 1, 2, 3"),
    ],
)
def test_counterweights_that_cannot_do_it_are_refused(write, weights, cure):
    with pytest.raises(tmmcalc.InputError, match=f"balancing.counterweights.*{cure}"):
        tmmcalc.solve(write(edited(ENGINE, WEIGHTS, weights)))


@pytest.mark.parametrize(("second", "first_order", "second_order"), [(135, 1, math.sqrt(2)), (225, 2, 0), (45, 2, 2)])
def test_the_orders_of_two_cylinders(write, second, first_order, second_order):
    """At a right angle, opposed on one pin, and side by side."""
    text = edited(edited(TWIN, "angle = 135", f"angle = {second}"), "share = 0.5", "share = 0")
    results = tmmcalc.solve(write(text))
    force = (1.2 + 1.5 * 0.06 / 0.2) * 0.05 * (40 * math.pi) ** 2
    first, other = (order["after"] for order in to_data(results)["balancing"]["harmonics"])
    assert first == pytest.approx(first_order * force, rel=1e-6)
    assert other == pytest.approx(second_order * force * (0.25 + 0.25**3 / 4 + 15 * 0.25**5 / 128), rel=1e-4, abs=1e-6)
    assert ("Ці сили взаємно зрівноважуються" in set_out(results)[0]) == (not second_order)


def test_half_the_reciprocating_masses_balance_a_right_angled_twins_first_order():
    found = to_data(tmmcalc.solve(assignment_path("v-twin")))["balancing"]
    assert found["counterweights"][0]["mass"] == pytest.approx((2 * 1.05 + 1.65) * 0.05 / 0.06)
    assert found["harmonics"][0]["after"] == 0


def test_a_balanced_rotor_loads_no_bearing():
    results = tmmcalc.solve(assignment_path("rotor"))
    masses = [
        *(each.model_dump() for each in results.variant.rotor.unbalances),
        *to_data(results)["rotor"]["corrections"],
    ]
    vectors = np.array([cmath.rect(each["mass"] * each["radius"], math.radians(each["angle"])) for each in masses])
    assert [(each["position"], each["radius"]) for each in masses[3:]] == [(0, 0.08), (0.4, 0.1)]
    assert [vectors.sum(), vectors @ [each["position"] for each in masses]] == pytest.approx([0, 0], abs=1e-12)


def test_a_mass_in_a_plane_of_correction_needs_one_counterweight(write):
    mass = "{ mass = 0.2, radius = 0.05, angle = 40, position = 0 }"
    results = tmmcalc.solve(
        write(f"format = 1\n[rotor]\nplanes = [0, 0.3]\nradii = [0.1, 0.1]\nunbalances = [{mass}]\n")
    )
    near, far = results.rotor.corrections
    assert (near.mass, near.angle, far.mass) == pytest.approx((0.1, 220, 0))
    assert "коригувальна маса не потрібна" in set_out(results)[0]
