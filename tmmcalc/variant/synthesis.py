"""Runs a file's recipes when their results are first needed, and offers those as parameters."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Any

from pydantic import ValidationError

from tmmcalc.common import conventions, limits
from tmmcalc.common.messages import Message, with_cure
from tmmcalc.errors import Fault, suggestion
from tmmcalc.formula import Quantity, given
from tmmcalc.formula.symbols import parameter_symbol
from tmmcalc.mechanics.recipes import RECIPES, Impossible, Synthesis, Worksheet
from tmmcalc.variant.messages import validation_faults
from tmmcalc.variant.parameters import AlreadyReported, Parameters
from tmmcalc.variant.synthesis_schema import RECIPE_SECTIONS

DEFAULT_IDLE_LIMIT = conventions.PRESSURE_LIMITS[1]
MAX_RECIPES = limits.RECIPES
# Each input's symbol and unit, unless the file fills it with a parameter.
_INPUTS = {
    "stroke": ("H", "m"),
    "time_ratio": ("K", ""),
    "mean_speed": ("v", "m/s"),
    "rpm": ("n_{1}", "rpm"),
    "rod_ratio": ("λ", ""),
    "offset": ("e", "m"),
    "rocker": ("l_{3}", "m"),
    "centre_distance": ("l_{0}", "m"),
    "far_angle": ("γ_{1}", "deg"),
    "near_angle": ("γ_{2}", "deg"),
    "swing": ("ψ", "deg"),
    "crank": ("l_{1}", "m"),
    "rod": ("l_{4}", "m"),
}


def recipe_tables(raw: Any) -> list[Any]:
    """One `[synthesis]` table counts as a list of one."""
    return raw if isinstance(raw, list) else [raw]


def _possible_values(refusal: Impossible) -> str:
    low, high = refusal.low, refusal.high
    if refusal.is_own_value:
        return Message("with the other demands, give a value nearer to {low:.4g}", low=low)
    if math.isfinite(high):
        return Message("with the other demands, give a value between {low:.4g} and {high:.4g}", low=low, high=high)
    return Message("with the other demands, give a value above {low:.4g}", low=low)


@dataclass
class RecipeRuns:
    parameters: Parameters
    tables: list[Any]

    def __post_init__(self) -> None:
        self._done: dict[int, Synthesis | None] = {}
        for index, table in enumerate(self.tables):
            for role, name in self._names(index, table).items():
                if not self.parameters.offer(name, partial(self._result, index, role)):
                    self._fault(
                        index,
                        f".results.{role}",
                        Message('the parameter "{name}" exists already; name this result otherwise', name=name),
                    )
        self.are_named = not self.parameters.faults
        self.parameters.are_incomplete = not self.are_named

    def run_all(self) -> list[Synthesis | None]:
        return [self.run(index) for index in range(len(self.tables[:MAX_RECIPES]))] if self.are_named else []

    def _fault(self, index: int, field: str, message: str) -> None:
        self.parameters.faults.append(Fault(f"synthesis[{index + 1}]{field}", message))

    def _names(self, index: int, table: Any) -> dict[str, str]:
        """Without `results`, each result is a parameter under its own name."""
        if not isinstance(table, dict) or str(table.get("recipe")) not in RECIPES:
            asked = table.get("recipe") if isinstance(table, dict) else ""
            self._fault(index, ".recipe", with_cure(Message("unknown recipe"), suggestion(str(asked), RECIPES)))
            return {}
        roles, named = RECIPES[table["recipe"]].results, table.get("results")
        if not isinstance(named, dict):
            return {role: role for role in roles}
        for role in named.keys() - set(roles):
            self._fault(
                index, f".results.{role}", with_cure(Message("this recipe has no such result"), suggestion(role, roles))
            )
        return {role: str(name) for role, name in named.items() if role in roles}

    def _result(self, index: int, role: str) -> Quantity:
        if (synthesis := self.run(index)) is None:
            raise AlreadyReported
        found = {**synthesis.sheet.steps, **synthesis.sheet.inputs}[role]
        return Quantity(found.symbol, found.value, found.unit, exact=found.exact)

    def run(self, index: int) -> Synthesis | None:
        """None if the recipe has a fault, which is then among the parameters' faults."""
        if index not in self._done and not self.are_named:
            return None
        if index not in self._done:
            found = None
            try:
                found = self._solve(index)
            except ValidationError as error:
                self.parameters.faults += validation_faults(error, ("synthesis", index, self.tables[index]["recipe"]))
            except Impossible as refusal:
                self._fault(
                    index, f".{refusal.key}", with_cure(Message("no such linkage exists"), _possible_values(refusal))
                )
            except AlreadyReported:
                pass
            self._done.setdefault(index, found)
        return self._done[index]

    def _solve(self, index: int) -> Synthesis:
        table = self.tables[index]
        section: Any = RECIPE_SECTIONS[table["recipe"]].model_validate(table, context=self.parameters)
        symbols = {role: parameter_symbol(name) for role, name in section.results.items()}
        inputs = {}
        for key, (symbol, unit) in _INPUTS.items():
            if (value := getattr(section, key, None)) is not None:
                written = self.parameters.expression(table[key]) if isinstance(table[key], str) else None
                inputs[key] = given(
                    written.symbol if isinstance(written, Quantity) else symbols.get(key, symbol), value, unit
                )
        allowed = section.pressure_angle, section.idle_pressure_angle or max(DEFAULT_IDLE_LIMIT, section.pressure_angle)
        return RECIPES[section.recipe].run(Worksheet(inputs, symbols, allowed))
