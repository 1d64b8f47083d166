"""The rotor as a part of a project: its data, its scheme in the assignment, and its sheet."""

from collections.abc import Iterator
from functools import partial

from tmmcalc.chapters.chapter import Chapter
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.given import Field, GivenScheme, Subject
from tmmcalc.chapters.rotor import note, views
from tmmcalc.chapters.sheet_views import scaled_view
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.primitives import NOTE, SHEET, Box
from tmmcalc.drawing.sheets.arrange import Page, View, arrange, length_caption, titled, to_standard_scale
from tmmcalc.formula import given
from tmmcalc.results import Results


def _fields(results: Results, words: Vocabulary) -> Iterator[Field]:
    rotor = results.rotor
    assert rotor
    for index, mass in enumerate(rotor.unbalances):
        for key, quantity in note.data_of(index + 1, mass).items():
            yield Field(Subject("unbalance", index + 1), quantity, ("rotor", "unbalances", index, key), "rotor")
    for key, datum in (("planes", "position"), ("radii", "radius")):
        for index, (plane, mass) in enumerate(zip(views.PLANES, rotor.corrections, strict=True)):
            yield Field(Subject(f"rotor_{key}"), note.data_of(plane, mass)[datum], ("rotor", key, index), "rotor")
    if rotor.rpm:
        yield Field(Subject("rotor_rpm"), given("n", rotor.rpm, "rpm"), ("rotor", "rpm"), "rotor")


def _scheme(context: ChapterContext) -> GivenScheme:
    rotor = context.results.rotor
    assert rotor
    return GivenScheme(
        "rotor", partial(views.rotor_scheme, rotor, style=NOTE, corrected=False), views.rotor_extent(rotor), 80
    )


def _sheets(results: Results, words: Vocabulary, page: Box) -> list[Page]:
    rotor = results.rotor
    assert rotor

    def scheme(factor: float) -> View:
        drawing = views.rotor_scheme(rotor, factor, SHEET)
        return View((titled(words.drawing["rotor_scheme"], drawing, length_caption(factor, words)),))

    parts = [to_standard_scale(views.rotor_extent(rotor), 280 + 120j, scheme)]
    for key, (sides, scale) in views.polygons(rotor).items():
        draw = partial(views.draw_polygon, sides, style=SHEET)
        parts.append(scaled_view(words.drawing[key], Box.around(views.corners(sides)), draw, scale, words))
    return arrange("rotor_sheet", parts, page=page)


ROTOR = Chapter(
    part="rotor",
    template="rotor.tex",
    subject="rotor",
    sections=("rotor",),
    is_present=lambda results: results.rotor is not None,
    variables={"rotor": note.prepare},
    sheets=_sheets,
    given_fields=_fields,
    given_scheme=_scheme,
)
