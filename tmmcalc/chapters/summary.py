"""What the abstract, the introduction, the conclusions and the appendices need, beside the chapters' own data."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from tmmcalc.chapters.gears.train_note import TrainChapter
from tmmcalc.chapters.linkage.synthesis import SynthesisChapter
from tmmcalc.mechanics.linkage.groups import Group
from tmmcalc.mechanics.linkage.mechanism import Mechanism
from tmmcalc.results import Results


@dataclass(frozen=True)
class FaultyStage:
    """A stage of the gear train whose teeth break a condition."""

    label: str
    conditions: list[str]  # the names of those that it breaks
    is_judged_unshifted: bool  # its wheels were checked for interference without shifts, though the project has some


@dataclass(frozen=True)
class Summary:
    """What the templates get as `summary`. A new subject needs nothing here: its file reads its own chapter's data."""

    _results: Results
    subjects: list[str]  # the names of the files in a language's folder `subjects` that this note draws on

    @staticmethod
    def alphabetical(phrases: Iterable[str], alphabet: str) -> list[str]:
        """Sorts phrases by a language's alphabet, and leaves out repeats. Any other sign comes before its letters."""
        distinct = dict.fromkeys(phrases)
        return sorted(distinct, key=lambda phrase: [alphabet.find(letter) for letter in phrase.upper()])

    @staticmethod
    def paragraphs(texts: Iterable[str]) -> list[str]:
        """Parts the texts at their empty lines."""
        pieces = (piece.strip() for text in texts for piece in re.split(r"\n\s*\n", text))
        return [piece for piece in pieces if piece]

    @property
    def _mechanism(self) -> Mechanism:
        assert self._results.linkage
        return self._results.linkage.mechanism

    @property
    def crank_pins(self) -> list[str]:
        """The points of the crank that other links are hinged at."""
        hinges = [pair for pair in self._mechanism.pairs if pair.links[0] == 1 and not pair.prismatic]
        return list(dict.fromkeys(pair.point for pair in hinges))

    @property
    def has_several_pistons(self) -> bool:
        return len({cylinder.link for cylinder in self._mechanism.cylinders}) > 1

    @staticmethod
    def steep_groups(synthesis: SynthesisChapter) -> list[Group]:
        """Gives the groups whose pressure angle is over its limit."""
        return [pressure.group for pressure in synthesis.pressures if any(pressure.excessive)]

    def faulty_stages(self, train: TrainChapter, names: Mapping[str, str]) -> list[FaultyStage]:
        """Gives the stages that break a condition. `names` has the conditions' names in the note's language."""
        faulty = []
        for stage, verdicts, is_shifted in zip(train.stages, train.verdicts, train.shifted, strict=True):
            broken = [name for key, name in names.items() if key in verdicts and not verdicts[key]]
            if broken:
                interferes = not verdicts.get("interference", True)
                has_shifts_elsewhere = self._results.gear_pair is not None and not is_shifted
                faulty.append(FaultyStage(stage.label, broken, interferes and has_shifts_elsewhere))
        return faulty
