"""The scales of the gears sheet, which the note reads its lengths by."""

from dataclasses import dataclass

from tmmcalc.drawing.sheets.arrange import SheetScale


@dataclass(frozen=True)
class MeshScale(SheetScale):
    """Of the teeth in mesh."""

    factor: float  # m/mm

    def by_name(self) -> dict[str, float]:
        return {"mesh": self.factor}


@dataclass(frozen=True)
class TrainScale(SheetScale):
    """Of the train's scheme."""

    factor: float  # m/mm

    def by_name(self) -> dict[str, float]:
        return {"train": self.factor}


@dataclass(frozen=True)
class StageScale(SheetScale):
    """Of one stage's plans of velocities."""

    number: int  # from 1
    length: float  # m/mm
    velocity: float  # m/s to a millimetre
    speed: float  # rpm/mm

    @property
    def factors(self) -> tuple[float, float, float]:
        return self.length, self.velocity, self.speed

    def by_name(self) -> dict[str, float]:
        return {f"stage-{self.number}-{index}": factor for index, factor in enumerate(self.factors)}
