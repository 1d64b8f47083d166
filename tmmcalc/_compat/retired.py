"""Released names that the product itself no longer uses."""

from tmmcalc.chapters.registry import CHAPTERS as _RECORDS

CHAPTERS = ("synthesis", "geometry", "forces", "dynamics", "train", "pair", "cam")
SYNTHESIS, GEOMETRY, FORCES, DYNAMICS, TRAIN, PAIR, CAM = CHAPTERS
SECTIONS = {
    chapter.part: chapter.sections[0] for chapter in _RECORDS if chapter.sections and "linkage" not in chapter.sections
}
