"""The cam's data and scheme in the assignment."""

from collections.abc import Iterator

from tmmcalc.chapters.cam.views.profile import cam_scheme, scheme_extent
from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.given import Field, GivenScheme, Subject
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.primitives import NOTE
from tmmcalc.formula import given
from tmmcalc.results import Results


def fields(results: Results, words: Vocabulary) -> Iterator[Field]:
    section = results.variant.cam
    assert section
    keys = {
        "roller": (("lift", "h", "m"), ("offset", "e", "m"), ("pressure_angle", "[ϑ]", "deg")),
        "rocker": (("arm", "L", "m"), ("swing", "ψ_{max}", "deg"), ("pressure_angle", "[ϑ]", "deg")),
        "flat": (("lift", "h", "m"), ("min_curvature", "[ρ]", "m")),
    }[section.follower]
    for key, symbol, unit in (*keys, ("rpm", f"n_{{{words.indices['cam']}}}", "rpm")):
        if isinstance(value := getattr(section, key), float):
            yield Field(Subject(f"cam_{key}"), given(symbol, value, unit), ("cam", key), "cam")
    for index, (key, span) in enumerate(zip(("rise", "far", "return"), section.phases, strict=True)):
        yield Field(
            Subject("cam_phases"), given(f"φ_{{{words.indices[key]}}}", span, "deg"), ("cam", "phases", index), "cam"
        )


def scheme(context: ChapterContext) -> GivenScheme:
    design = context.results.cam
    assert design
    halfway = design.cam.programme.sampled(2)[1:2]
    extent = scheme_extent(design, halfway)
    return GivenScheme("cam", lambda factor: cam_scheme(design, halfway, factor, NOTE), extent, height=65)
