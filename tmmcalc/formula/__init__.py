"""One expression tree gives a formula's symbols, its substituted values and its result."""

from tmmcalc.formula.numbers import format_fixed, format_number
from tmmcalc.formula.parser import FormulaError, parse
from tmmcalc.formula.tree import (
    EXACT,
    PI,
    ZERO,
    Expr,
    Quantity,
    ResultMismatch,
    call,
    cos,
    define,
    degrees,
    given,
    sin,
    sqrt,
    total,
)

__all__ = [
    "EXACT",
    "PI",
    "ZERO",
    "Expr",
    "FormulaError",
    "Quantity",
    "ResultMismatch",
    "call",
    "cos",
    "define",
    "degrees",
    "format_fixed",
    "format_number",
    "given",
    "parse",
    "sin",
    "sqrt",
    "total",
]
