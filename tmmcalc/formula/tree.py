"""The expression tree. Python operators build it; a literal 0 or 1 drops out, a named quantity never does."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

NOISE = 1e-10  # a sum this small beside its terms is float noise, and counts as zero
EXACT = 1e-6  # the tolerance of a closed formula
_LEAST_DIFFERENCE = 1e-12

Reader = Callable[["Quantity"], float]


class ResultMismatch(RuntimeError):
    """A formula of the note does not give the engine's result. It is a fault of the program, never of its input."""


class Expr:
    """A node of the tree."""

    def evaluate(self, read: Reader) -> float:
        """The value, with each named quantity's number supplied by `read`."""
        raise NotImplementedError

    def children(self) -> tuple[Expr, ...]:
        return ()

    def check(self, engine: float, *, tolerance: float = EXACT, size: float = 0.0, period: float = 0.0) -> None:
        """Raises `ResultMismatch` unless it gives the engine's result. `Quantity.tied` explains the options."""
        ideal = self.evaluate(lambda operand: operand.ideal)
        difference = ideal - float(engine)
        if period:
            difference = math.remainder(difference, period)
        if not abs(difference) <= tolerance * max(abs(engine), size, period) + _LEAST_DIFFERENCE:
            name = self.symbol if isinstance(self, Quantity) else "a value"
            raise ResultMismatch(f"the note derives {name} = {ideal:.7g}, and the engine has {engine:.7g}")

    def result(self) -> float:
        return self.evaluate(lambda quantity: quantity.value)

    def quantities(self) -> Iterator[Quantity]:
        for child in self.children():
            yield from child.quantities()

    def __add__(self, other: Operand) -> Expr:
        return total([self, other])

    def __radd__(self, other: Operand) -> Expr:
        return total([other, self])

    def __sub__(self, other: Operand) -> Expr:
        return total([self, -as_expr(other)])

    def __rsub__(self, other: Operand) -> Expr:
        return total([other, -self])

    def __neg__(self) -> Expr:
        if isinstance(self, Negation):
            return self.operand
        return ZERO if self == ZERO else Negation(self)

    def __mul__(self, other: Operand) -> Expr:
        return _product(self, as_expr(other))

    def __rmul__(self, other: Operand) -> Expr:
        return _product(as_expr(other), self)

    def __truediv__(self, other: Operand) -> Expr:
        return _quotient(self, as_expr(other))

    def __rtruediv__(self, other: Operand) -> Expr:
        return _quotient(as_expr(other), self)

    def __pow__(self, other: Operand) -> Expr:
        if other == 2 and isinstance(self, Negation):
            return self.operand**2
        return ZERO if self == ZERO else Power(self, as_expr(other))

    def __abs__(self) -> Expr:
        return call("abs", self)


Operand = Expr | float


@dataclass(frozen=True)
class Constant(Expr):
    """A non-negative literal, printed the same among symbols and among numbers."""

    value: float
    markup: str = ""  # printed instead of the number, as for π
    is_angle: bool = False

    def evaluate(self, read: Reader) -> float:
        return self.value


@dataclass(frozen=True, eq=False)
class Quantity(Expr):
    """A named value. If it has a `formula`, that is where the value came from."""

    symbol: str
    value: float
    unit: str = ""
    formula: Expr | None = None
    decimals: int | None = None  # a fixed count, as for lengths read off a drawing
    exact: bool = False  # input data: every digit is printed
    typed: Quantity | None = None  # the same datum in the unit that it was given in
    unrounded: float | None = None  # of a length read off a drawing: the length that was drawn
    engine_value: float | None = None  # set by `tied`

    @cached_property
    def ideal(self) -> float:
        """What the value would be if the drawings were read with no rounding."""
        if self.unrounded is not None:
            return self.unrounded
        return self.formula.evaluate(lambda operand: operand.ideal) if self.formula else self.value

    def tied(self, engine: float, *, tolerance: float = EXACT, size: float = 0.0, period: float = 0.0) -> Quantity:
        """The same quantity, after a check that it is the engine's result. A mismatch raises `ResultMismatch`.

        `tolerance` is that of the method, as a share of the engine's value or of `size`, whichever is larger. Give
        `size`, the usual magnitude of such a quantity, where the value may be near zero, and `period` for a direction.
        The rounding of lengths read off a drawing needs no tolerance, since `ideal` is what is compared.

        >>> define("K", given("φ", 200) / 160).tied(1.25).value
        1.25
        """
        self.check(engine, tolerance=tolerance, size=size, period=period)
        return replace(self, engine_value=float(engine))

    def evaluate(self, read: Reader) -> float:
        return read(self)

    def quantities(self) -> Iterator[Quantity]:
        yield self


@dataclass(frozen=True)
class Negation(Expr):
    operand: Expr

    def evaluate(self, read: Reader) -> float:
        return -self.operand.evaluate(read)

    def children(self) -> tuple[Expr, ...]:
        return (self.operand,)


@dataclass(frozen=True)
class Sum(Expr):
    terms: tuple[Expr, ...]

    def evaluate(self, read: Reader) -> float:
        values = [term.evaluate(read) for term in self.terms]
        value = math.fsum(values)
        return 0.0 if abs(value) < NOISE * max(map(abs, values)) else value

    def children(self) -> tuple[Expr, ...]:
        return self.terms


@dataclass(frozen=True)
class Product(Expr):
    factors: tuple[Expr, ...]

    def evaluate(self, read: Reader) -> float:
        return math.prod(factor.evaluate(read) for factor in self.factors)

    def children(self) -> tuple[Expr, ...]:
        return self.factors


@dataclass(frozen=True)
class Quotient(Expr):
    numerator: Expr
    denominator: Expr

    def evaluate(self, read: Reader) -> float:
        return self.numerator.evaluate(read) / self.denominator.evaluate(read)

    def children(self) -> tuple[Expr, ...]:
        return (self.numerator, self.denominator)


@dataclass(frozen=True)
class Power(Expr):
    base: Expr
    exponent: Expr

    def evaluate(self, read: Reader) -> float:
        return math.pow(self.base.evaluate(read), self.exponent.evaluate(read))

    def children(self) -> tuple[Expr, ...]:
        return (self.base, self.exponent)


def _of_degrees(function: Callable[[float], float]) -> Callable[[float], float]:
    def wrapped(angle: float) -> float:
        value = function(math.radians(angle))
        return 0.0 if abs(value) < NOISE else value

    return wrapped


_sin, _cos = _of_degrees(math.sin), _of_degrees(math.cos)

FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sin": _sin,
    "cos": _cos,
    "tan": lambda angle: _sin(angle) / _cos(angle),
    "asin": lambda ratio: math.degrees(math.asin(ratio)),
    "acos": lambda ratio: math.degrees(math.acos(ratio)),
    "atan": lambda ratio: math.degrees(math.atan(ratio)),
    "sqrt": math.sqrt,
    "root5": lambda value: math.pow(value, 0.2),
    "abs": abs,
}
TRIGONOMETRIC = ("sin", "cos", "tan")


@dataclass(frozen=True)
class Call(Expr):
    """One of `FUNCTIONS`. Angles are in degrees."""

    name: str
    argument: Expr

    def evaluate(self, read: Reader) -> float:
        return FUNCTIONS[self.name](self.argument.evaluate(read))

    def children(self) -> tuple[Expr, ...]:
        return (self.argument,)


ZERO = Constant(0)
ONE = Constant(1)
PI = Constant(math.pi, "π")


def as_expr(operand: Operand) -> Expr:
    if isinstance(operand, Expr):
        return operand
    return Negation(Constant(-operand)) if operand < 0 else Constant(operand)


def degrees(angle: float) -> Expr:
    """A literal angle."""
    literal = Constant(abs(angle), is_angle=True) if angle else ZERO
    return -literal if angle < 0 else literal


def total(operands: Iterable[Operand]) -> Expr:
    terms: list[Expr] = []
    for term in map(as_expr, operands):
        if term != ZERO:
            terms.extend(term.terms if isinstance(term, Sum) else [term])
    if not terms:
        return ZERO
    return terms[0] if len(terms) == 1 else Sum(tuple(terms))


def _product(left: Expr, right: Expr) -> Expr:
    if ZERO in (left, right):
        return ZERO
    if isinstance(left, Negation):
        return -_product(left.operand, right)
    if isinstance(right, Negation):
        return -_product(left, right.operand)
    if ONE in (left, right):
        return right if left == ONE else left
    return Product(tuple(f for side in (left, right) for f in (side.factors if isinstance(side, Product) else [side])))


def _quotient(numerator: Expr, denominator: Expr) -> Expr:
    if isinstance(numerator, Negation):
        return -_quotient(numerator.operand, denominator)
    if isinstance(denominator, Negation):
        return -_quotient(numerator, denominator.operand)
    return numerator if numerator == ZERO or denominator == ONE else Quotient(numerator, denominator)


def call(name: str, argument: Operand) -> Expr:
    """A function call. A literal call that comes to 0 or ±1, such as cos 90°, becomes that number."""
    node = Call(name, as_expr(argument))
    if next(node.quantities(), None) is None and name in TRIGONOMETRIC and node.result() in (-1, 0, 1):
        return as_expr(node.result())
    return node


def sin(angle: Operand) -> Expr:
    return call("sin", angle)


def cos(angle: Operand) -> Expr:
    return call("cos", angle)


def sqrt(value: Operand) -> Expr:
    return call("sqrt", value)


def define(symbol: str, formula: Operand, unit: str = "", decimals: int | None = None) -> Quantity:
    """A quantity computed by `formula`. The note prints it as symbols, substituted numbers and the result.

    >>> speed = define("v_{A}", given("ω_{1}", 12, "1/s") * given("l_{OA}", 0.25, "m"), "m/s")
    >>> speed.value
    3.0
    """
    tree = as_expr(formula)
    return Quantity(symbol, tree.result(), unit, tree, decimals)


def given(symbol: str, value: float, unit: str = "") -> Quantity:
    """Input data. A short number keeps all its digits; a long one is rounded like any other."""
    return Quantity(symbol, float(value), unit, exact=math.isclose(float(f"{value:.6g}"), value, rel_tol=1e-13))


def rewrite(node: Expr, swap: Callable[[Quantity], Expr]) -> Expr:
    """The same tree with each quantity replaced."""
    children = tuple(rewrite(child, swap) for child in node.children())
    match node:
        case Quantity():
            return swap(node)
        case Sum() | Product():
            return type(node)(children)
        case Call():
            return replace(node, argument=children[0])
    return type(node)(*children) if children else node
