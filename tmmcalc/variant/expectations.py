"""What a number without a unit is likely to measure, judged by the fields it fills, its description and its name."""

import re
from collections.abc import Iterable
from dataclasses import dataclass

from tmmcalc.variant.measures import MULTIPLE, SUM, Uses, is_in_millimetres, measure_of
from tmmcalc.variant.unit_warnings import usual_range
from tmmcalc.variant.units import MEASURES, unit_size

# A description's leading noun, and the customary symbols.
_SIGNS = {
    "": (r"коефіцієнт|коэффициент|відношення|отношение|число|кількість|количество|ratio", r"lambda|λ|[Kku]|z.*"),
    "N/m": (r"погонн\w* (ваг|вес|навантаж|нагрузк)|жорстк|ж[её]стк", ""),
    "kg/m": (r"погонн\w* мас", ""),
    "W": (r"потужн|мощност", ""),
    "m/s": (r"швидкіст|скорость", ""),
    "kg*m2": (r"момент\w* інерції|момент\w* инерции|moment of inertia", r"[JI]([\d_S].*)?"),
    "N*m": (r"момент|torque", r"M([\d_].*)?"),
    "rpm": (r"частот|кутов\w* швидк|углов\w* скорост", r"(n|omega|ω)([\d_].*)?"),
    "m": (r"довжин|длин|відстан|расстоян|хід|ход|рад[іи]ус|д[іи]аметр|розмір|размер|length", r"[lL]([\d_A-Z].*)?"),
    "N": (r"сил[аиы]|зусилл|усили|ваг[аи]|вес|force|weight", r"[FGQ]([\d_].*)?"),
    "kg": (r"масс?[аиы]|mass", r"m[\d_].*"),
    "Pa": (r"тиск|давлени|pressure", r"p([\d_].*)?"),
    "deg": (r"кут|кути|уг[оа]?л|angle", r"(alpha|beta|gamma|phi|psi|[αβγφψ])([\d_].*)?"),
}


@dataclass(frozen=True)
class Expectation:
    measure: str | None  # "" for a pure number, and None if nothing tells
    field: str = ""  # one that the number fills
    is_certain: bool = False  # it fills that field as it stands

    def suits(self, unit: str) -> bool:
        is_rated_in_tonnes = unit == "t" and self.measure == "N"
        return MEASURES[unit] == self.measure or is_rated_in_tonnes

    def size(self, unit: str) -> float:
        return float(unit_size(unit, in_millimetres=is_in_millimetres(self.field)))

    def are_usual(self, numbers: Iterable[float], unit: str = "") -> bool:
        """Whether the numbers, in that unit or else in the file's own, are of an ordinary size."""
        low, high = usual_range(self.field, self.measure or "")
        if self.measure == "m" and not is_in_millimetres(self.field):
            low = max(low, 0.001)
        return all(low <= abs(number) * (self.size(unit) if unit else 1) <= high for number in numbers if number)


def of_field(field: str) -> Expectation:
    return Expectation(measure_of(field), field, is_certain=True)


def of_parameter(name: str, meaning: str, uses: Uses) -> Expectation:
    for field in uses.fields_of(name, SUM):
        if not field.startswith("params."):
            return of_field(field)
    described = [
        (found.start(), measure)
        for measure, (words, _) in _SIGNS.items()
        if (found := re.search(rf"\b({words})", meaning, re.IGNORECASE))
    ]
    if described:
        return Expectation(min(described, key=lambda found: found[0])[1])
    for measure, (_, symbols) in _SIGNS.items():
        if re.fullmatch(symbols, name):
            return Expectation(measure)
    scaled = [field for field in uses.fields_of(name, MULTIPLE) if not field.startswith("params.")]
    return Expectation(measure_of(scaled[0]), scaled[0]) if scaled else Expectation(None)
