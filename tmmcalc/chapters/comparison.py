"""Lengths read off a drawing, and the real difference between a value found graphically and the exact one."""

from dataclasses import dataclass, replace

from tmmcalc.drawing.scales import read
from tmmcalc.formula import Quantity, define


@dataclass(frozen=True)
class Comparison:
    approximate: Quantity
    exact: Quantity
    difference: Quantity | None  # per cent; None where the exact value is zero

    @property
    def percent(self) -> float:
        return self.difference.value if self.difference else 0.0


def compare(approximate: Quantity, exact: Quantity, index: str = "", noise: float = 1e-9) -> Comparison:
    if abs(exact.value) <= noise:
        return Comparison(approximate, replace(exact, value=0.0), None)
    formula = abs(approximate - exact) / (exact if exact.value > 0 else abs(exact)) * 100
    return Comparison(approximate, exact, define(f"Δ_{{{index}}}" if index else "Δ", formula, "%", 2))


def reading(symbol: str, millimetres: float) -> Quantity:
    return Quantity(symbol, read(millimetres), "mm", decimals=1, unrounded=abs(millimetres))
