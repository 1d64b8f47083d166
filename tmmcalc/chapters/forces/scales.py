"""The scales of the forces sheet, which the note reads its lengths by."""

from dataclasses import dataclass

from tmmcalc.drawing.sheets.arrange import SheetScale


@dataclass(frozen=True)
class PolygonScale(SheetScale):
    """Of the force polygon of the group that starts with `link`, or of the crank's."""

    link: int
    factor: float  # N/mm

    def by_name(self) -> dict[str, float]:
        return {f"polygon-{self.link}": self.factor}


@dataclass(frozen=True)
class LeverScale(SheetScale):
    """Of Zhukovsky's lever."""

    factor: float  # m/s to a millimetre

    def by_name(self) -> dict[str, float]:
        return {"lever": self.factor}
