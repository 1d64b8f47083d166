"""All the sheets of a project, numbered and framed."""

from dataclasses import dataclass
from functools import cached_property

from tmmcalc.chapters.cam.sheet import cam_sheets
from tmmcalc.chapters.flywheel.sheet import flywheel_sheets
from tmmcalc.chapters.forces.sheet import forces_sheets
from tmmcalc.chapters.gears.sheet import gear_sheets
from tmmcalc.chapters.linkage.sheets.kinematics import KinematicsSheet, kinematics_sheets
from tmmcalc.chapters.linkage.sheets.rgr import rgr_sheets
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.profile import Profile, load_profile
from tmmcalc.drawing.frames import A1, FORMATS, Inscription, drawing_frame
from tmmcalc.drawing.primitives import Box, Drawing
from tmmcalc.drawing.sheets.arrange import Page, View
from tmmcalc.results import Results


@dataclass(frozen=True)
class Sheet:
    number: int
    subject: str
    views: tuple[View, ...]
    frame: Drawing

    @property
    def drawing(self) -> Drawing:
        return Drawing.of([self.frame, *(part for view in self.views for part in view.parts)])


@dataclass(frozen=True)
class Album:
    sheets: tuple[Sheet, ...]
    kinematics: KinematicsSheet | None
    size: Box = A1

    @cached_property
    def factors(self) -> dict[str, float]:
        """What the note reads the sheets by."""
        return {key: factor for sheet in self.sheets for view in sheet.views for key, factor in view.factors.items()}

    def numbers(self, subject: str) -> list[int]:
        return [sheet.number for sheet in self.sheets if sheet.subject == subject]


def draw_album(results: Results, words: Vocabulary, profile: Profile | None = None) -> Album:
    """In the order of the profile's parts."""
    profile = profile or load_profile()
    size, linkage = FORMATS[profile.sheet_format], results.linkage
    pages: list[Page] = []
    kinematics = None
    for part in profile.names:
        if linkage and part in ("kinematics", "rgr"):
            more, kinematics = (
                rgr_sheets(results, words, size) if part == "rgr" else kinematics_sheets(linkage, words, size)
            )
            pages += more
        elif linkage and part == "forces" and linkage.mechanism.is_loaded:
            pages += forces_sheets(linkage, words, size)
        elif linkage and part == "dynamics" and results.flywheel:
            pages += flywheel_sheets(linkage, results.flywheel, words, size)
        elif part == ("pair" if results.gear_pair else "train") and (results.gear_pair or results.gear_train):
            pages += gear_sheets(results.gear_pair, results.gear_train, words, size)
        elif part == "cam" and results.cam:
            pages += cam_sheets(results.cam, words, size)
    inscription, sheets = Inscription.of(results.variant, words), []
    for number, page in enumerate(pages, 1):
        frame = drawing_frame(inscription, words, words.drawing[page.subject], page.scale, number, len(pages), size)
        sheets.append(Sheet(number, page.subject, page.views, frame))
    return Album(tuple(sheets), kinematics, size)
