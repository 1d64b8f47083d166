"""The chord method and the instant centres."""

import math

import pytest

import tmmcalc
from tests.support.paths import case_path
from tests.support.samples import CASES, SLIDER_CRANK
from tmmcalc.chapters.linkage.views.chords import CHORDS, chord_diagrams
from tmmcalc.mechanics.linkage.centres import instant_centres


def test_chords_give_the_slider_cranks_velocity_and_acceleration(write):
    """Textbook formulas, with the crank counted from the outer dead centre; the working stroke is inwards."""
    diagrams = chord_diagrams(tmmcalc.solve(write(SLIDER_CRANK)).linkage)
    omega, crank, ratio = 4 * math.pi, 0.1, 0.25
    assert CHORDS >= 24
    for number in range(12):
        angle = math.radians(30 * number)
        velocity = omega * crank * (math.sin(angle) + ratio / 2 * math.sin(2 * angle))
        acceleration = omega**2 * crank * (math.cos(angle) + ratio * math.cos(2 * angle))
        found = [diagram.at_position(number) * diagram.factor for diagram in diagrams[1:]]
        assert found[0] == pytest.approx(velocity, abs=0.03 * omega * crank)
        assert found[1] == pytest.approx(acceleration, abs=0.04 * omega**2 * crank)


@pytest.mark.parametrize("case", CASES[:2])
def test_a_couplers_other_end_turns_about_the_instant_centres(case):
    linkage = tmmcalc.solve(case_path(case)).linkage
    state, body = linkage.studied_state, linkage.mechanism.bodies[4]
    still, unaccelerated = instant_centres(linkage.mechanism, state, 4)
    end, link = state.points[body.end], state.links[4]
    assert end.v == pytest.approx(1j * link.omega * (end.r - still))
    assert end.a == pytest.approx((1j * link.epsilon - link.omega**2) * (end.r - unaccelerated))


def test_a_rod_that_translates_has_its_velocity_centre_at_infinity(write):
    linkage = tmmcalc.solve(write(SLIDER_CRANK, "output = {", "output = { studied_position = 3,")).linkage
    assert instant_centres(linkage.mechanism, linkage.studied_state, 2)[0] is None
