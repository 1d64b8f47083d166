"""Draws all the sheets of a project, and numbers and frames them."""

from tmmcalc.chapters.album import Album, Sheet, scales_of
from tmmcalc.chapters.linkage.sheets.kinematics import KinematicsSheet
from tmmcalc.chapters.registry import present_chapters
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.inscription import Inscription
from tmmcalc.document.profile import Profile
from tmmcalc.drawing.frames import FORMATS, drawing_frame
from tmmcalc.drawing.sheets.arrange import Page
from tmmcalc.project.profiles import load_profile
from tmmcalc.results import Results


def draw_album(results: Results, words: Vocabulary, profile: Profile | None = None) -> Album:
    """In the order of the profile's parts."""
    profile = profile or load_profile()
    size = FORMATS[profile.sheet_format]
    pages: list[Page] = []
    for chapter in present_chapters(results, profile):
        if chapter.sheets:
            pages += chapter.sheets(results, words, size)
    inscription = Inscription.of(results.variant, words)
    sheets = []
    for number, page in enumerate(pages, 1):
        frame = drawing_frame(inscription, words, words.drawing[page.subject], page.scale, number, len(pages), size)
        sheets.append(Sheet(number, page.subject, page.views, frame, page.scales))
    kinematics = next(iter(scales_of(sheets, KinematicsSheet)), None)
    return Album(tuple(sheets), kinematics, size)
