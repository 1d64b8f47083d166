"""The schemes that go with an assignment. They state no scale, since their sizes are among the answers."""

from collections.abc import Callable

from tmmcalc.chapters.cam.views.profile import cam_scheme, scheme_extent
from tmmcalc.chapters.context import FIGURE_WIDTH, ChapterContext
from tmmcalc.chapters.gears.views.train_scheme import train_height, train_scheme
from tmmcalc.chapters.linkage.painter import extent
from tmmcalc.chapters.linkage.views import schemes
from tmmcalc.chapters.linkage.views.frame_sizes import frame_sizes
from tmmcalc.drawing.primitives import NOTE, Box, Drawing


def prepare(materials: ChapterContext, prefix: str = "") -> list[str]:
    """The keys of the figures. In a note they are stored under a `prefix`, beside the chapters' own."""
    results, is_short = materials.results, "rgr" in materials.profile.names  # a short assignment keeps to a page
    views: dict[str, tuple[Callable[[float], Drawing], Box, float]] = {}
    if (linkage := results.linkage) and (section := results.variant.linkage):
        state, turning = schemes.clearest_state(linkage), section.crank.direction != "auto"
        sizes = frame_sizes(results.variant, linkage.mechanism)
        views["scheme"] = (
            lambda f: schemes.scheme(linkage, state, f, NOTE, turning=turning, sizes=sizes),
            extent(linkage, [state]),
            52 if is_short and len(linkage.mechanism.groups) == 1 else 135,
        )
    if train := results.gear_train:
        box = Box(0, 0, 0, train_height(train) / 1000)
        views["train"] = lambda f: train_scheme(train, f, NOTE, FIGURE_WIDTH), box, 110
    if design := results.cam:
        halfway = design.cam.programme.sampled(2)[1:2]
        views["cam"] = lambda f: cam_scheme(design, halfway, f, NOTE), scheme_extent(design, halfway), 65
    for key, view in views.items():
        materials.add_fitted(prefix + key, *view, None)
    return list(views)
