"""The cases of gear-teeth.tex."""

from collections.abc import Mapping

from tmmcalc.chapters.gears.train_note import TrainChapter
from tmmcalc.chapters.gears.working.train import Factors
from tmmcalc.document.tables import Column, text_column
from tmmcalc.document.writer import math
from tmmcalc.formula import Quantity, format_fixed
from tmmcalc.mechanics.gears.conditions import LEAST_TEETH
from tmmcalc.mechanics.gears.parts import Stage
from tmmcalc.mechanics.gears.stages import Epicyclic, Gearing
from tmmcalc.mechanics.gears.synthesis import Choice

_VISIBLE_CORRECTION = 1e-4  # of a stage's ratio
_MARK_WIDTH = 9.5  # mm, of a column of verdicts


class TeethCases:
    """The templates' `teeth_cases`. A stage is free if it is given neither teeth nor a ratio."""

    def __init__(self, chapter: TrainChapter) -> None:
        self._chapter, self._stages = chapter, chapter.train.stages
        self.free = [item for item in chapter.stages if item.stage.choice.free]
        self._known = [item for item in chapter.stages if not item.stage.choice.free]
        self.known_labels = [item.label for item in self._known]

    @property
    def known_ratios(self) -> list[Quantity]:
        """The basic ratios of the stages that are not free, and then their own ratios."""
        return [*(basic for item in self._known for basic in item.basic), *(item.ratio for item in self._known)]

    @property
    def known_are_searched(self) -> bool:
        """Whether the teeth of any of those stages are found from a given ratio."""
        return any(item.stage.choice.target for item in self._known)

    @property
    def shares_ratio(self) -> bool:
        """Whether the file has several free stages."""
        return len({item.stage.choice.origin for item in self.free}) > 1

    @property
    def chooses_teeth(self) -> bool:
        """Whether the teeth of any stage are found, and not only checked."""
        return any(stage.choice.target for stage in self._stages)

    @property
    def has_candidates(self) -> bool:
        """Whether the table has rows from a search."""
        return any(row.number for row in self._chapter.candidates)

    @property
    def offers_other_teeth(self) -> bool:
        """Whether any of those rows is for a stage whose teeth were given."""
        return any(stage.choice.candidates for stage in self._stages if not stage.choice.target)

    @property
    def has_rings(self) -> bool:
        """Whether any mesh is internal."""
        return any(map(self.has_ring, self._stages))

    @property
    def least_rings(self) -> list[int]:
        """The different limits that the stages set on a ring's teeth."""
        return list(dict.fromkeys(stage.choice.gearing.least_ring for stage in self._stages))

    @staticmethod
    def has_ring(stage: Stage) -> bool:
        """Whether the stage has an internal mesh."""
        return any(mesh.is_internal for mesh in stage.meshes)

    @staticmethod
    def has_small_wheel(stage: Stage) -> bool:
        """Whether a wheel of the stage would be undercut without a shift."""
        return any(wheel.teeth < LEAST_TEETH for wheel in stage.wheels)

    @staticmethod
    def teeth_of(stage: Stage) -> str:
        """The stage's numbers of teeth, in LaTeX."""
        return "; ".join(f"$z_{{{wheel.number}}} = {wheel.teeth}$" for wheel in stage.all_wheels)

    @staticmethod
    def is_corrected(choice: Choice) -> bool:
        """Whether the ratio searched for differs from the stage's share, to make up for earlier stages' errors."""
        assert choice.target and choice.share
        return abs(choice.target / choice.share - 1) > _VISIBLE_CORRECTION

    @staticmethod
    def is_exact(factors: Factors) -> bool:
        """Whether the fraction of the factor method is the very ratio demanded."""
        return abs(factors.target.value / factors.fraction - 1) < 1e-9

    def table(self, given: str, conjunction: str) -> dict[str, list[object]]:
        """The cells of the table of tooth numbers, by column. The arguments are the words that it needs."""
        rows = self._chapter.candidates
        return {
            "stages": [row.stages for row in rows],
            "numbers": [row.number or given for row in rows],
            "teeth": [conjunction.join(_listed_sets(row.gearing)) for row in rows],
            "ratios": [math(format_fixed(row.ratio, 3)) for row in rows],
            "errors": ["–" if row.error is None else format_fixed(row.error, 2) for row in rows],
            "sizes": [row.gearing.size for row in rows],
        }

    def verdicts(self, conditions: Mapping[str, str], letters: str, yes: str, no: str) -> list[Column]:
        """A column of that table for each condition, under its letter."""
        marks = {True: yes, False: no, None: "–"}
        return [
            text_column(letter, [marks[row.verdicts.get(key)] for row in self._chapter.candidates], _MARK_WIDTH)
            for key, letter in zip(conditions, letters, strict=False)
        ]


def _listed_sets(gearing: Gearing) -> list[str]:
    sets = [wheels.listed for wheels in gearing.sets] if isinstance(gearing, Epicyclic) else [gearing.teeth]
    return ["; ".join(map(str, teeth)) for teeth in sets]
