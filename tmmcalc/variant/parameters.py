"""`[params]`: named numbers and expressions, resolved in whatever order they depend on each other."""

import re
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import replace
from typing import cast

from tmmcalc.common import limits
from tmmcalc.common.limits import FAULTS_SHOWN
from tmmcalc.common.lookalikes import with_plain_marks
from tmmcalc.common.messages import Message, message_of, with_cure
from tmmcalc.errors import Fault, suggestion
from tmmcalc.formula import Expr, FormulaError, Quantity, define, given, parse
from tmmcalc.formula.parser import USER_FUNCTIONS
from tmmcalc.formula.symbols import parameter_symbol

MAX_CHAIN = limits.CHAIN
_NAME = re.compile(r"[A-Za-zЀ-ӿΑ-ω][A-Za-zЀ-ӿΑ-ω0-9_]{0,23}'{0,3}")


class AlreadyReported(ValueError):
    """A parameter that this one depends on has its own fault."""


class Parameters:
    """Resolves each name once. `values` lists each parameter after those it depends on."""

    def __init__(
        self,
        table: Mapping[str, object],
        units: Mapping[str, str] | None = None,
        typed: Mapping[str, Quantity] | None = None,
    ) -> None:
        """`units` are those of the table's values, where they are known; `typed` has the values as they were given."""
        self._table, self._units, self._typed = dict(table), units or {}, typed or {}
        self._chain: list[str] = []
        self._failed: set[str] = set()
        self.values: dict[str, Quantity] = {}
        self.faults: list[Fault] = []
        self.are_incomplete = False  # a faulty recipe has not said which names it gives

    def offer(self, name: str, source: Callable[[], Quantity]) -> bool:
        """Adds a parameter that `source` computes when it is first needed. False if the name is taken."""
        return self._table.setdefault(name, source) is source

    @property
    def names(self) -> Collection[str]:
        return self._table.keys()

    def refuse(self, names: Iterable[str]) -> None:
        """Their faults have been reported, so what depends on them is passed over."""
        self._failed.update(names)

    def resolve_all(self) -> None:
        for name in self._table:
            if len(self.faults) > FAULTS_SHOWN:
                self._failed.add(name)
            try:
                self._resolve(name)
            except AlreadyReported:
                continue

    def expression(self, text: str) -> Expr:
        return parse(text, self._resolve)

    def _resolve(self, name: str) -> Quantity:
        if name in self.values:
            return self.values[name]
        if name in self._failed:
            raise AlreadyReported
        if name not in self._table:
            if self.are_incomplete:
                raise AlreadyReported
            raise FormulaError(
                with_cure(Message('"{name}" is not in [params]', name=name), suggestion(name, self._table))
            )
        if name in self._chain:
            circle = " -> ".join([*self._chain[self._chain.index(name) :], name])
            raise FormulaError(
                Message("parameters are defined in a circle ({circle}); give one of them a number", circle=circle)
            )
        if len(self._chain) >= MAX_CHAIN:
            raise FormulaError(
                Message("more than {limit} parameters wait on each other; define each before its use", limit=MAX_CHAIN)
            )
        self._chain.append(name)
        try:
            self.values[name] = self._quantity(name, self._table[name])
        except (FormulaError, AlreadyReported) as error:
            self._failed.add(name)
            if isinstance(error, FormulaError):
                self.faults.append(Fault(f"params.{name}", message_of(error)))
            raise AlreadyReported from None
        finally:
            self._chain.pop()
        return self.values[name]

    def _quantity(self, name: str, entry: object) -> Quantity:
        if not _NAME.fullmatch(with_plain_marks(name)) or name in ("pi", *USER_FUNCTIONS):
            raise FormulaError(
                Message("rename it: up to 24 letters, digits and _, a letter first, and not pi or a function")
            )
        if callable(entry):
            return cast(Quantity, entry())
        symbol, unit, typed = parameter_symbol(name), self._units.get(name, ""), self._typed.get(name)
        if isinstance(entry, str):
            if entry.lstrip("+-").lower() in ("nan", "inf"):
                raise FormulaError(Message("give a finite number, or an expression in quotes"))
            return replace(define(symbol, self.expression(entry), unit), typed=typed)
        if isinstance(entry, bool) or not isinstance(entry, int | float) or not abs(entry) < 1e300:
            raise FormulaError(Message("give a finite number, or an expression in quotes"))
        return replace(given(symbol, entry, unit), typed=typed)
