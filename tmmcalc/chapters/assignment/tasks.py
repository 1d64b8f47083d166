"""What the assignment asks for: its subjects, and the choices between the wordings of their tasks."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from tmmcalc.chapters.forces.working.applied import AnyLoadWorking
from tmmcalc.chapters.forces.working.loads import LoadWorking
from tmmcalc.chapters.forces.working.timed_loads import TimedLoadWorking
from tmmcalc.chapters.registry import assigned_subjects, subjects_by_scheme
from tmmcalc.mechanics.gears.stages import Epicyclic
from tmmcalc.mechanics.linkage.loads import Cylinder, Diagram
from tmmcalc.results import Results


@dataclass(frozen=True)
class GivenCylinder:
    item: LoadWorking
    twin: LoadWorking | None  # an earlier cylinder with the same indicator diagram
    intake_deg: float | None  # the crank's turn from position 0 at which it begins; None for two strokes


@dataclass(frozen=True)
class GivenDiagram:
    item: LoadWorking
    stroke: str  # its name in a cylinder; otherwise "working" or "idle"
    diagram: Diagram


@dataclass(frozen=True)
class GivenLoads:
    """The loads as the assignment describes them after its table of data."""

    resistances: list[LoadWorking]
    cylinders: list[GivenCylinder]
    diagrams: list[GivenDiagram]  # one that cylinders share is listed once
    timed: list[TimedLoadWorking] = field(default_factory=list)  # those that follow no stroke

    @property
    def scheduled(self) -> list[TimedLoadWorking]:
        """The loads that are given against the crank's angle."""
        return [item for item in self.timed if item.load.schedule]

    @property
    def pictured(self) -> list[AnyLoadWorking]:
        """The loads that have a figure in the assignment, in their order."""
        items: list[AnyLoadWorking] = [*dict.fromkeys(row.item for row in self.diagrams), *self.scheduled]
        return sorted(items, key=lambda item: item.index)

    @property
    def has_resistance_diagram(self) -> bool:
        return any(item.load.has_diagram for item in self.resistances)


@dataclass(frozen=True)
class Tasks:
    """What the templates get as `inputs.tasks`."""

    _results: Results

    @property
    def subjects(self) -> list[str]:
        """The names of the files in a language's folder `subjects` that the assignment draws on."""
        return assigned_subjects(self._results)

    @property
    def subjects_by_scheme(self) -> list[list[str]]:
        """The same in runs: the schemes of a run stand after all its tasks."""
        assigned = self.subjects
        return [[name for name in run if name in assigned] for run in subjects_by_scheme()]

    @property
    def counted_from(self) -> tuple[int, int] | None:
        """The link whose extreme is position 0, and the way that it moves to reach it; None if the file names none."""
        section = self._results.variant.linkage
        if section is None or section.output is None or section.output.count_from is None:
            return None
        count_from = section.output.count_from
        return count_from.link, 1 if count_from.end == "max" else -1

    @property
    def chooses_teeth(self) -> bool:
        """Whether the teeth of any stage are to be found, and not only checked."""
        train = self._results.gear_train
        return train is not None and any(stage.choice.target for stage in train.stages)

    @property
    def train_drives_crank(self) -> bool:
        """Whether the teeth are chosen so that the train's output turns with the crank."""
        results = self._results
        if not self.chooses_teeth or results.linkage is None or results.linkage.mechanism.crank.cylinder:
            return False
        return not (results.missed_speeds() or results.crank_drives_train)

    @property
    def like_planetary_sets(self) -> list[Epicyclic]:
        """The train's planetary sets if they all have one scheme and one input, and otherwise none."""
        train = self._results.gear_train
        gearings = [stage.choice.gearing for stage in train.stages] if train else []
        sets = [gearing for gearing in gearings if isinstance(gearing, Epicyclic) and gearing.kind == "planetary"]
        forms = {(gearing.wheels.scheme, gearing.ends) for gearing in sets}
        return sets if len(forms) == 1 else []

    @staticmethod
    def given_loads(loads: Sequence[AnyLoadWorking]) -> GivenLoads:
        """Sorts the templates' `loads` for the assignment."""
        found = GivenLoads([], [], [])
        for item in loads:
            if isinstance(item, TimedLoadWorking):
                found.timed.append(item)
                continue
            load = item.load
            if isinstance(load, Cylinder):
                twins = (earlier.item for earlier in found.cylinders if earlier.item.load.strokes == load.strokes)
                twin = next(twins, None)
                intake = round(load.starts[0], 1) if len(load.strokes) > 2 else None
                found.cylinders.append(GivenCylinder(item, twin, intake))
                if twin is None:
                    found.diagrams.extend(GivenDiagram(item, name, diagram) for name, diagram in load.strokes)
            else:
                found.resistances.append(item)
                for name, diagram in (("working", load.diagram), ("idle", load.idle_diagram)):
                    if diagram:
                        found.diagrams.append(GivenDiagram(item, name, diagram))
        return found
