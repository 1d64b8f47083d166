"""Any of a variant's results over the cycle, as a picture or a table."""

import re
import textwrap
from collections.abc import Sequence
from dataclasses import replace
from difflib import get_close_matches
from pathlib import Path

import numpy as np

from tmmcalc.chapters.plots.figures import graphs_of
from tmmcalc.chapters.plots.note import graphs_size, regular_marks
from tmmcalc.chapters.plots.series import Series, all_series, cycle_turned
from tmmcalc.common.languages import DEFAULT_LANGUAGE
from tmmcalc.common.lookalikes import in_latin
from tmmcalc.common.messages import Message, one_of, with_cure
from tmmcalc.common.tabular.writing import Table, encoded
from tmmcalc.drawing.graphs import Graph
from tmmcalc.errors import InputError
from tmmcalc.project.options import Options
from tmmcalc.project.profiles import load_profile
from tmmcalc.results import Results

_PICTURES, _TABLES = ("png", "svg", "pdf"), ("csv", "xlsx")
_SECTIONS = {  # that these quantities come from
    **dict.fromkeys(("dE", "omega_true"), "flywheel"),
    "P_friction": "friction",
    **dict.fromkeys(("F_shaking", "M_shaking"), "balancing"),
    **dict.fromkeys(("lift", "dlift", "ddlift", "pressure_angle"), "cam"),
}
_MOST_GRAPHS = 12
_ROOMIER = 30j  # mm, than a figure of the note
_NEARLY_CONSTANT = 0.2  # a curve that varies by less than this share of its size is not drawn from zero


class Curves:
    def __init__(self, results: Results, lang: str | None = None) -> None:
        self._results, self.name, self._profile = results, results.variant.name, load_profile()
        asked = Options(lang=DEFAULT_LANGUAGE if lang == "en" else lang).lang
        self._words = self._profile.words(asked or results.variant.document.lang)
        self._series = all_series(results, self._words)
        if not self._series:
            raise InputError.at(
                results.variant.source, Message("nothing in it varies over a cycle; add [linkage] or [cam]")
            )

    def listing(self) -> str:
        """The codes, by unit."""
        units = dict.fromkeys(series.unit for series in self._series.values())
        codes = {unit: " ".join(code for code, series in self._series.items() if series.unit == unit) for unit in units}
        return "\n".join(
            textwrap.fill(line, 100, initial_indent=f"{unit or '-':7}", subsequent_indent=" " * 7)
            for unit, line in codes.items()
        )

    def chosen(self, codes: Sequence[str]) -> list[Series]:
        """Underscores may be left out, as in vB or R01."""
        plain = {code.replace("_", ""): code for code in self._series}
        found = {}
        for typed in (code for each in codes for code in re.split(r"[,;\s]+", each) if code):
            code = typed if typed in self._series else plain.get(in_latin(typed).replace("_", ""))
            if code is None:
                cure = self._cure(typed)
                raise InputError.at(
                    self._results.variant.source, with_cure(Message('it has no quantity "{code}"', code=typed), cure)
                )
            found[code] = self._series[code]
        if not found:
            fault = with_cure(Message("name a quantity"), Message("without a quantity and --out, they are all listed"))
            raise InputError.at(self._results.variant.source, fault)
        return list(found.values())

    def _cure(self, typed: str) -> Message:
        if Path(typed).suffix.lower().lstrip(".") in (*_PICTURES, *_TABLES):
            return Message("put --out before a file's name")
        section = _SECTIONS.get(typed.removesuffix("_left"))
        if section and not getattr(self._results, section):
            return Message("add [{section}] to the file", section=section)
        nearest = get_close_matches(typed, self._series, 3, 0.4)
        if nearest:
            return Message("try {codes}; without a quantity, the command lists them all", codes=one_of(nearest))
        return Message("without a quantity, the command lists them all")

    def file(self, chosen: Sequence[Series], path: Path) -> bytes:
        """In the format that the name ends with."""
        kind = path.suffix.lower().lstrip(".")
        if kind in _TABLES:
            return encoded(path, [self._table(chosen)])
        if kind not in _PICTURES:
            endings = one_of([f".{ending}" for ending in (*_PICTURES, *_TABLES)])
            raise InputError.at("--out", Message("{path}: end the name with {endings}", path=path, endings=endings))
        from tmmcalc.drawing.plots import plotted  # it imports matplotlib

        graphs, linkage = self._graphs(chosen), self._results.linkage
        if len(graphs) > _MOST_GRAPHS:
            raise InputError.at(
                "--out", Message("one picture cannot hold so many curves; name fewer, or write a table")
            )
        marks = regular_marks(linkage) if linkage else []
        return plotted(graphs, marks, graphs_size(len(graphs)) + _ROOMIER, self._words, self._profile.font, kind)

    def _graphs(self, chosen: Sequence[Series]) -> list[Graph]:
        """Those of one unit share a graph."""
        graphs = []
        for unit in dict.fromkeys(series.unit for series in chosen):
            own = [series for series in chosen if series.unit == unit]
            letters = ", ".join(dict.fromkeys(series.symbol.partition("_")[0] for series in own))
            graphs += graphs_of(self._results, own, letters)
        values = [np.concatenate([curve.values for curve in graph.curves]) for graph in graphs]
        return [
            replace(graph, from_zero=not 0 < np.ptp(own) < _NEARLY_CONSTANT * abs(own).max())
            for graph, own in zip(graphs, values, strict=True)
        ]

    def _table(self, chosen: Sequence[Series]) -> Table:
        turned, linkage = cycle_turned(self._results), self._results.linkage
        columns = {"turned, deg": turned}
        if linkage and (cylinder := linkage.mechanism.crank.cylinder):
            columns = {"travel, m": turned * cylinder.travel(1)}
        elif linkage:
            columns["crank, deg"] = linkage.fine.motion.crank_deg % 360
        columns |= {", ".join(filter(None, (series.code, series.unit))): series.values for series in chosen}
        rows = ([float(f"{value:.9g}") + 0.0 for value in row] for row in zip(*columns.values(), strict=True))
        return Table("plot", [list(columns), *rows])
