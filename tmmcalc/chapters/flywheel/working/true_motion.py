"""The law of the crank's true motion: the energy that the cycle starts with, and the angular acceleration."""

import cmath
import math

from tmmcalc.chapters.linkage.symbols import inertia_symbol
from tmmcalc.drawing import notation
from tmmcalc.formula import Expr, Quantity, cos, define, given, sqrt, total
from tmmcalc.mechanics.dynamics.design import FlywheelDesign
from tmmcalc.mechanics.dynamics.reduction import inertia_slope
from tmmcalc.results import LinkageResults

_SEARCH_TOLERANCE = 1e-5  # the engine finds the same energy by bisection


def start_energy(design: FlywheelDesign, speed: Quantity, constant: Quantity) -> dict[str, Quantity]:
    """Finds E₀ from the equation of energy where the speed is greatest (a) and where it is least (b).

    The two speeds are ω₁(1 ± δ/2), so the difference of the two equations is a quadratic in δ.
    """
    cycle, found = design.cycle, design.speed
    steps = {}
    for mark, index in (("a", found.omega.argmax()), ("b", found.omega.argmin())):
        variable = Quantity(f"J_{{II}}^{{{mark}}}", float(cycle.variable_inertia[index]), "kg*m2")
        steps[f"angle_{mark}"] = Quantity(f"φ_{{{mark}}}", float(cycle.turned[index]), "deg", decimals=1)
        steps[f"excess_{mark}"] = Quantity(f"ΔE_{{{mark}}}", float(cycle.excess[index]), "J")
        steps[f"variable_{mark}"] = variable
        steps[f"inertia_{mark}"] = define(f"J_{{{mark}}}", constant + variable, "kg*m2")
    high, low = steps["inertia_a"], steps["inertia_b"]
    if not (found.delta and min(high.value, low.value) > 1e-9):
        return {"initial": Quantity("E_{0}", found.initial_energy, "J")}
    gap = steps["variable_a"] - steps["variable_b"]
    term = define("C", 2 * (steps["excess_a"] - steps["excess_b"]) / speed**2 - gap, "kg*m2")
    delta = define("δ", 2 * term / (high + low + sqrt((high + low) ** 2 + gap * term)))
    delta = delta.tied(found.delta, tolerance=_SEARCH_TOLERANCE, size=1e-3)
    initial = define("E_{0}", high * speed**2 * (1 + delta / 2) ** 2 / 2 - steps["excess_a"], "J")
    initial = initial.tied(found.initial_energy, tolerance=_SEARCH_TOLERANCE, size=high.value * speed.value**2)
    return steps | {"term": term, "reached": delta, "initial": initial}


def slope_of_inertia(linkage: LinkageResults, speed: Quantity) -> Quantity:
    """dJ/dφ in the studied position, from the power of the inertia forces at the mean speed."""
    mechanism, state = linkage.mechanism, linkage.studied_state
    terms: list[Expr] = []
    for link, mass in mechanism.masses.items():
        centre, turning, name = state.points[mass.centre], state.links[link], notation.point(mass.centre)
        if link != 1 and mass.mass and centre.v and centre.a:
            velocity, gain = (
                Quantity(f"v_{{{name}}}", abs(centre.v), "m/s"),
                Quantity(f"a_{{{name}}}", abs(centre.a), "m/s2"),
            )
            between = Quantity(f"β_{{{link}}}", round(abs(math.degrees(cmath.phase(centre.a / centre.v))), 9), "deg")
            terms.append(given(f"m_{{{link}}}", mass.mass, "kg") * velocity * gain * cos(between))
        if mass.inertia and turning.omega and turning.epsilon:
            omega = Quantity(f"ω_{{{link}}}", turning.omega, "1/s")
            epsilon = Quantity(f"ε_{{{link}}}", turning.epsilon, "1/s2")
            terms.append(given(inertia_symbol(mechanism, link), mass.inertia, "kg*m2") * omega * epsilon)
    engine = inertia_slope(mechanism, linkage.analysis.motion)
    size = float(abs(engine).max() + linkage.analysis.reduced_inertia.max())
    return define("J′", 2 * total(terms) / speed**3, "kg*m2").tied(engine[linkage.studied], size=size)
