"""All the sheets of a project, numbered and framed."""

from dataclasses import dataclass
from functools import cached_property

from tmmcalc.drawing.frames import Inscription, drawing_frame
from tmmcalc.drawing.primitives import Drawing
from tmmcalc.drawing.scales import scale_name
from tmmcalc.drawing.sheets.arrange import Page, View
from tmmcalc.drawing.sheets.cam import cam_sheets
from tmmcalc.drawing.sheets.flywheel import flywheel_sheets
from tmmcalc.drawing.sheets.forces import forces_sheets
from tmmcalc.drawing.sheets.gears import gear_sheets
from tmmcalc.drawing.sheets.kinematics import KinematicsSheet, kinematics_sheet
from tmmcalc.results import Results
from tmmcalc.vocabulary import Vocabulary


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

    @cached_property
    def factors(self) -> dict[str, float]:
        """What the note reads the sheets by."""
        return {key: factor for sheet in self.sheets for view in sheet.views for key, factor in view.factors.items()}

    def numbers(self, subject: str) -> list[int]:
        return [sheet.number for sheet in self.sheets if sheet.subject == subject]


def draw_album(results: Results, words: Vocabulary) -> Album:
    pages, kinematics = [], None
    if linkage := results.linkage:
        kinematics = kinematics_sheet(linkage, words)
        views = tuple(View((view,)) for view in kinematics.views)
        pages.append(Page("kinematics_sheet", views, scale_name(kinematics.length_factor)))
        pages += forces_sheets(linkage, words) if linkage.mechanism.is_loaded else []
        pages += flywheel_sheets(linkage, results.flywheel, words) if results.flywheel else []
    if results.gear_pair or results.gear_train:
        pages += gear_sheets(results.gear_pair, results.gear_train, words)
    pages += cam_sheets(results.cam, words) if results.cam else []
    inscription, sheets = Inscription.of(results.variant, words), []
    for number, page in enumerate(pages, 1):
        frame = drawing_frame(inscription, words, words.drawing[page.subject], page.scale, number, len(pages))
        sheets.append(Sheet(number, page.subject, page.views, frame))
    return Album(tuple(sheets), kinematics)
