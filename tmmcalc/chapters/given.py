"""A number of the variant file as the note names it: what it is, its symbol, and where the file has it."""

from collections.abc import Callable
from dataclasses import dataclass

from tmmcalc.drawing.primitives import Box, Drawing
from tmmcalc.formula import Quantity
from tmmcalc.variant.schema import FieldPath


@dataclass(frozen=True)
class Subject:
    """What a datum is. The template turns `kind` into words."""

    kind: str
    link: int = 0
    point: str = ""
    load: int = 0  # its index among the loads
    is_assumed: bool = False


@dataclass(frozen=True)
class Field:
    subject: Subject
    quantity: Quantity
    path: FieldPath
    chapter: str = "geometry"  # if it is worked out from parameters, the key of `Inputs.derived` that has it
    sign: int = 1  # −1 if the quantity is the field negated


@dataclass(frozen=True)
class GivenScheme:
    """A subject's scheme in the assignment. It states no scale, since its sizes may be among the answers."""

    key: str  # of the figure
    draw: Callable[[float], Drawing]  # at a factor, in metres to a millimetre
    extent: Box  # in metres
    height: float  # mm, the most that it may take
