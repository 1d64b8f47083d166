"""Breaks the note's formulas one at a time, to show that a build notices each."""

import sys
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple
from unittest import mock

from tmmcalc import formula
from tmmcalc.common.resources import PACKAGE
from tmmcalc.drawing import canvas
from tmmcalc.project.album import draw_album
from tmmcalc.project.compose import compose
from tmmcalc.project.scope import select_for_profile

DEFINE = formula.define
ERROR = 1.05


class Formula(NamedTuple):
    """A call of `define` in the source, and the letter of what it defines."""

    file: str
    line: int
    letter: str

    @property
    def subject(self):
        return self.file.split("/")[1]


@contextmanager
def _defining_with(define):
    """Labels are left off the figures, which makes a note several times as quick to compose."""
    chapters = [module for name, module in sys.modules.items() if name.startswith("tmmcalc.chapters")]
    users = [module for module in chapters if vars(module).get("define") is DEFINE]
    with mock.patch.object(canvas, "place_labels", lambda items, labels: []):
        for module in users:
            module.define = define
        try:
            yield
        finally:
            for module in users:
                module.define = DEFINE


def _caller(symbol):
    frame = sys._getframe(2)
    return Formula(Path(frame.f_code.co_filename).relative_to(PACKAGE).as_posix(), frame.f_lineno, symbol[0])


class Breaker:
    def __init__(self, results):
        self._results, self._words, self._profile = select_for_profile(results, None, None)
        self._album = draw_album(self._results, self._words, self._profile)
        self.formulas = set()

        def recording(symbol, *arguments, **keywords):
            quantity = DEFINE(symbol, *arguments, **keywords)
            if abs(quantity.value) > 1e-6:  # a zero cannot be 5 % out
                self.formulas.add(_caller(symbol))
            return quantity

        self._sound = self._composed(recording)

    def _composed(self, define):
        with _defining_with(define):
            return compose(self._results, self._album, self._words, self._profile).body

    def verdict(self, broken):
        """With that formula 5 % out, the build is "refused"; or it is "unprinted", or a wrong number is "printed"."""

        def breaking(symbol, expression, *arguments, **keywords):
            if _caller(symbol) == broken:
                expression = ERROR * expression
            return DEFINE(symbol, expression, *arguments, **keywords)

        try:
            body = self._composed(breaking)
        except formula.ResultMismatch:
            return "refused"
        return "unprinted" if body == self._sound else "printed"
