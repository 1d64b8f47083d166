"""Released names that the product itself no longer uses."""

from tmmcalc.chapters.registry import CHAPTERS as _RECORDS
from tmmcalc.mechanics.gears.parts import Stage
from tmmcalc.mechanics.gears.train import Train
from tmmcalc.mechanics.gears.velocities import Spot

CHAPTERS = ("synthesis", "geometry", "forces", "dynamics", "train", "pair", "cam")
SYNTHESIS, GEOMETRY, FORCES, DYNAMICS, TRAIN, PAIR, CAM = CHAPTERS
SECTIONS = {
    chapter.part: chapter.sections[0] for chapter in _RECORDS if chapter.sections and "linkage" not in chapter.sections
}


def stage_spots(train: Train, stage: Stage) -> list[Spot]:
    return train.spots(stage)


def stage_links(stage: Stage) -> list[int]:
    return stage.links
