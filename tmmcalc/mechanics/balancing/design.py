"""All that is found of a linkage's balance."""

from collections.abc import Mapping
from dataclasses import dataclass

from tmmcalc.mechanics.balancing.counterweights import Substitution, by_least_squares, by_substitution
from tmmcalc.mechanics.balancing.pistons import SliderCrank, partial_weight, slider_cranks
from tmmcalc.mechanics.balancing.shaking import Counterweight, Shaking, shaking, whole_turn
from tmmcalc.mechanics.linkage.mechanism import Mechanism


@dataclass(frozen=True)
class Balancing:
    """It is `Results.balancing`."""

    before: Shaking
    after: Shaking | None  # None if no counterweight is asked for
    counterweights: tuple[Counterweight, ...]  # in the order that they were asked for
    substitutions: tuple[Substitution, ...]  # the steps that find them, if the method of substitute masses does
    pistons: tuple[SliderCrank, ...]
    share: float | None = None  # of the reciprocating masses, if the balancing is partial


def balance_fully(mechanism: Mechanism, radii: Mapping[int, float]) -> Balancing | None:
    """None if counterweights on these links cannot bring the centre of mass to rest."""
    turn, pistons = whole_turn(mechanism), tuple(slider_cranks(mechanism))
    if not radii:
        return Balancing(shaking(mechanism, turn), None, (), (), pistons)
    steps = by_substitution(mechanism, radii) or []
    weights = [step.weight for step in steps if step.weight] or by_least_squares(mechanism, turn, radii)
    if weights is None:
        return None
    weights.sort(key=lambda weight: list(radii).index(weight.link))
    return Balancing(shaking(mechanism, turn), shaking(mechanism, turn, weights), tuple(weights), tuple(steps), pistons)


def balance_partly(mechanism: Mechanism, share: float, radius: float) -> Balancing | None:
    """None if the linkage is not made of slider-cranks."""
    if not (pistons := tuple(slider_cranks(mechanism))):
        return None
    turn, weight = whole_turn(mechanism), partial_weight(mechanism, pistons, share, radius)
    return Balancing(shaking(mechanism, turn), shaking(mechanism, turn, [weight]), (weight,), (), pistons, share)
