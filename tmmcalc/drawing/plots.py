"""Plots that are read rather than measured, drawn by matplotlib. It is slow to import, so import this module late."""

import io
import math
import threading
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib import style
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.ticker import FuncFormatter, MaxNLocator, MultipleLocator

from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.graphs import Graph, Mark
from tmmcalc.drawing.hodograph import Hodograph
from tmmcalc.drawing.primitives import Line
from tmmcalc.formula.symbols import to_latex

_INCH, _SIZE, _DPI = 25.4, 11, 200
_SPARE_FONTS = ("Times New Roman", "Liberation Serif", "STIXGeneral")  # as the note tries them
_PENS = {Line.THICK: "-", Line.DASHED: "--", Line.AXIS: "-.", Line.THIN: ":", Line.MEDIUM: "-"}
_NO_DATES: dict[str, dict[str, Any]] = {"pdf": {"CreationDate": None}, "svg": {"Date": None}, "png": {}}
_LETTER_WIDTH = 1.9  # mm, on average
_SETTINGS_IN_USE = threading.Lock()  # matplotlib's are global


def _settings(font: str) -> dict[str, Any]:
    installed = {each.name for each in fontManager.ttflist}
    family = next(name for name in (font, *_SPARE_FONTS) if name in installed)
    return {
        "font.family": [family, "STIXGeneral", "DejaVu Serif"],
        "font.size": _SIZE,
        "mathtext.fontset": "custom",
        "mathtext.fallback": "stix",
        **{f"mathtext.{face}": family for face in ("rm", "bf", "bfit", "cal", "sf", "tt")},
        "mathtext.it": f"{family}:italic",
        "pdf.fonttype": 42,
        "svg.hashsalt": "tmm-report",
        "axes.grid": True,
        "grid.color": "0.75",
        "grid.linewidth": 0.4,
    }


def _math(markup: str) -> str:
    latex = to_latex(markup).replace(r"\text{", r"\mathrm{")
    return f"${latex}$" if latex else ""


def _title(symbol: str, unit: str, words: Vocabulary) -> str:
    return ", ".join(filter(None, (_math(symbol), _math(words.units[unit]))))


def _number(value: float, _: object = None) -> str:
    return f"{round(value, 12) + 0.0:.9g}".replace(".", ",").replace("-", "−")


def _numbered(axes: Axes) -> None:
    for axis in (axes.xaxis, axes.yaxis):
        axis.set_major_formatter(FuncFormatter(_number))


def _graph(axes: Axes, graph: Graph, marks: Sequence[Mark], width: float, words: Vocabulary) -> None:
    unit = graph.abscissa_unit
    for curve in graph.curves:
        axes.plot(curve.turned * unit, curve.values, _PENS[curve.line], color="k", lw=1.4, label=_math(curve.name))
    if graph.from_zero:
        axes.axhline(0, color="k", lw=0.6)
    axes.set(xlim=(0, graph.span * unit), ylabel=_title(graph.symbol, graph.unit, words))
    if graph.abscissa[1] == "deg" and graph.span >= 180:
        axes.xaxis.set_major_locator(MultipleLocator(30 * math.ceil(graph.span / 360)))
    _numbered(axes)
    if len(graph.curves) > 1:
        axes.legend(loc="center left", bbox_to_anchor=(1, 0.5), frameon=False, handlelength=2.6)
    for phase in graph.phases:
        axes.axvline(phase.end * unit, color="k", lw=0.7, ls="--")
        if len(phase.name) * _LETTER_WIDTH < (phase.end - phase.start) / graph.span * (width - 25):
            middle = (phase.start + phase.end) / 2 * unit
            axes.text(middle, 1.03, phase.name, transform=axes.get_xaxis_transform(), ha="center", size=_SIZE - 1)
    if marks:
        above = axes.secondary_xaxis("top")
        kept = marks[:: math.ceil((len(marks) - 1) / 16)]
        above.set_xticks([turned * unit for turned, _ in kept], [label for _, label in kept])
        above.set_xlabel(words.drawing["position"].format(label="").strip())


def _numbers(hodograph: Hodograph, gap: float) -> Iterator[tuple[complex, str]]:
    """A place for each position's number, `gap` from its point and clear of the lines. Some may find none."""
    shares = np.linspace(0, 1, 40)[:, None]
    curve = hodograph.tips[:-1] + shares[::5] * np.diff(hodograph.tips)
    ink = np.append(curve, shares * np.array([tip for tip, _ in hodograph.marks]))
    around = gap * np.exp(1j * np.radians(np.arange(0, 360, 15)))
    for tip, label in hodograph.spaced_marks(1.3 * gap):
        room = abs((tip + around)[:, None] - ink).min(axis=1)
        if room.max() > 0.6 * gap:
            place = complex(tip + around[room.argmax()])
            ink = np.append(ink, place + 0.7 * around)
            yield place, label


def _hodograph(axes: Axes, hodograph: Hodograph, words: Vocabulary) -> None:
    box = hodograph.box
    axes.plot(hodograph.tips.real, hodograph.tips.imag, color="k", lw=1.4)
    for tip, _ in hodograph.marks:
        axes.plot([0, tip.real], [0, tip.imag], color="k", lw=0.4, marker="o", markersize=2.5)
    for place, label in _numbers(hodograph, max(box.width, box.height) / 15):
        axes.text(place.real, place.imag, label, ha="center", va="center")
    reach = 0.64 * max(box.width, box.height)
    axes.set_xlim(box.centre.real - reach, box.centre.real + reach)
    axes.set_ylim(box.centre.imag - reach, box.centre.imag + reach)
    axes.set_aspect("equal")
    axes.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    axes.yaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    x, y = (_title(f"{hodograph.symbol}^{{{axis}}}", hodograph.unit, words) for axis in "xy")
    axes.set(xlabel=x, ylabel=y)
    _numbered(axes)


def plotted(
    panels: Sequence[Graph | Hodograph],
    marks: Sequence[Mark],
    size: complex,
    words: Vocabulary,
    font: str,
    kind: str = "pdf",
) -> bytes:
    """Graphs under one another, or hodographs two abreast, as a "pdf", "svg" or "png" of that size in millimetres."""
    graphs = [panel for panel in panels if isinstance(panel, Graph)]
    columns, file = 1 if graphs else min(len(panels), 2), io.BytesIO()
    with _SETTINGS_IN_USE, style.context(["default", _settings(font)]):
        figure = Figure((size.real / _INCH, size.imag / _INCH), layout="constrained")
        for number, panel in enumerate(panels, 1):
            axes = figure.add_subplot(math.ceil(len(panels) / columns), columns, number)
            if isinstance(panel, Graph):
                _graph(axes, panel, marks if number == 1 and not panel.phases else (), size.real, words)
            else:
                _hodograph(axes, panel, words)
        if graphs:
            axes.set_xlabel(_title(*graphs[-1].abscissa, words))
            figure.align_ylabels()
        figure.savefig(file, format=kind, dpi=_DPI, metadata=_NO_DATES[kind])
    return file.getvalue()
