"""Takes a product apart into its numbers and its other factors."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from tmmcalc.formula.tree import Call, Expr, Negation, Power, Product, Quotient


@dataclass(frozen=True)
class Factors:
    """`30*w/pi` has the numbers 30¹ and π⁻¹, and the other factor w¹. Signs are left out."""

    numbers: tuple[tuple[float, float], ...]  # each with its power
    others: tuple[tuple[Expr, float], ...]

    @property
    def coefficient(self) -> float:
        """The product of the numbers."""
        return math.prod(raised(number, power) for number, power in self.numbers)


def raised(number: float, power: float) -> float:
    """NaN where the power has no value."""
    try:
        return math.pow(number, power)
    except (ArithmeticError, ValueError):
        return math.nan


def factors_of(tree: Expr) -> Factors:
    numbers, others = [], []
    for factor, power in _factors(tree, 1):
        if (number := number_of(factor)) is None:
            others.append((factor, power))
        else:
            numbers.append((abs(number), power))
    return Factors(tuple(numbers), tuple(others))


def number_of(tree: Expr) -> float | None:
    """The value of a tree that has no named quantity in it."""
    try:
        return None if any(tree.quantities()) else tree.result()
    except (ArithmeticError, ValueError):
        return None


def _factors(tree: Expr, power: float) -> Iterator[tuple[Expr, float]]:
    if isinstance(tree, Negation | Product):
        for child in tree.children():
            yield from _factors(child, power)
    elif isinstance(tree, Quotient):
        yield from _factors(tree.numerator, power)
        yield from _factors(tree.denominator, -power)
    elif isinstance(tree, Power) and (exponent := number_of(tree.exponent)) is not None:
        yield from _factors(tree.base, power * exponent)
    elif isinstance(tree, Call) and tree.name == "sqrt":
        yield from _factors(tree.argument, power / 2)
    else:
        yield tree, power
