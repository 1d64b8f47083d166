"""Unsteady motion as a part of a project: its data, and its sheet."""

from collections.abc import Iterator

from tmmcalc.chapters.chapter import Chapter
from tmmcalc.chapters.given import Field, Subject
from tmmcalc.chapters.sheet_views import graph_view
from tmmcalc.chapters.transient import note
from tmmcalc.chapters.transient.graphs import transient_graphs
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.primitives import Box
from tmmcalc.drawing.sheets.arrange import Page, arrange
from tmmcalc.formula import given
from tmmcalc.results import Results


def _fields(results: Results, words: Vocabulary) -> Iterator[Field]:
    section, index = results.variant.transient, words.indices
    assert section
    data = {
        "torque": (f"M_{{{index['driving']}}}", "N*m"),
        "force": (f"F_{{{index['driving']}}}", "N"),
        "inertia": (f"J_{{{index['added']}}}", "kg*m2"),
        "mass": (f"m_{{{index['added']}}}", "kg"),
        "start_rpm": ("n_{0}", "rpm"),
        "start_speed": ("v_{0}", "m/s"),
        "turns": ("N", ""),
        "overload": ("λ", ""),
        "efficiency": ("η", ""),
    }
    for key, (symbol, unit) in data.items():
        value = getattr(section, key)
        if key in section.model_fields_set and isinstance(value, int | float) and value:
            yield Field(Subject(f"run_{key}"), given(symbol, value, unit), ("transient", key), "transient")


def _sheets(results: Results, words: Vocabulary, page: Box) -> list[Page]:
    assert results.transient
    graphs = transient_graphs(results.transient, words)
    views = [graph_view(words.drawing[key], graph, marks, words) for key, (graph, marks) in graphs.items()]
    return arrange("transient_sheet", views, page=page)


TRANSIENT = Chapter(
    part="transient",
    template="transient.tex",
    subject="transient",
    sections=("transient",),
    needs=("kinematics",),
    is_present=lambda results: results.transient is not None,
    variables={"transient": note.prepare},
    sheets=_sheets,
    given_fields=_fields,
)
