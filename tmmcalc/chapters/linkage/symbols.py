"""The symbols of a linkage's lengths, strokes and forces, which the drawings and the formulas share."""

from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.drawing.notation import link_pair, point
from tmmcalc.formula import Quantity, given
from tmmcalc.mechanics.linkage.free_body import AppliedCouple, AppliedForce
from tmmcalc.mechanics.linkage.groups import GuidedGroup
from tmmcalc.mechanics.linkage.groups.base import Body, Pair
from tmmcalc.mechanics.linkage.input_cylinder import InputCylinder
from tmmcalc.mechanics.linkage.loading import Source
from tmmcalc.mechanics.linkage.mechanism import Mechanism


def reaction_symbol(pair: Pair) -> str:
    return f"R_{{{link_pair(*pair.links)}}}"


def piston_symbols(body: Body) -> tuple[str, str]:
    """Those of an input piston's coordinate and speed, as the vector loops have them."""
    coordinate, speed = "qu" if body.is_piston else "sv"
    return f"{coordinate}_{{{body.link}}}", f"{speed}_{{{body.link}}}"


def cylinder_diameters(cylinder: InputCylinder, words: Vocabulary) -> tuple[Quantity, Quantity]:
    """An input cylinder's bore and rod. Their indices tell them from a hinge D and a distance d."""
    index = words.indices
    return given(f"D_{{{index['bore']}}}", cylinder.bore, "m"), given(f"d_{{{index['rod']}}}", cylinder.rod, "m")


def input_coordinate(mechanism: Mechanism, crank_deg: float) -> Quantity:
    """What tells a position: the crank's angle, or an input piston's travel."""
    if cylinder := mechanism.crank.cylinder:
        return Quantity("s", cylinder.travel(crank_deg), "m")
    return Quantity("φ_{1}", crank_deg, "deg")


def balancing_symbol(mechanism: Mechanism, words: Vocabulary) -> tuple[str, str]:
    """The symbol and the unit of what drives the linkage: a moment on the crank, or a force on an input piston."""
    letter, unit = ("F", "N") if mechanism.crank.cylinder else ("M", "N*m")
    return f"{letter}_{{{words.indices['balancing']}}}", unit


def stroke_symbol(body: Body) -> tuple[str, str]:
    """Its letter and unit."""
    return ("H", "m") if body.slides else ("ψ", "deg")


def action_symbol(acting: AppliedForce | AppliedCouple, words: Vocabulary) -> str:
    letter = "F" if isinstance(acting, AppliedForce) else "M"
    if isinstance(acting, AppliedForce) and acting.part == "′":
        letter += "′"
    match acting.source:
        case Source.WEIGHT:
            return f"G_{{{acting.link}}}"
        case Source.INERTIA:
            return f"{letter}_{{{words.indices['inertia']}{acting.link}}}"
        case Source.SHAFT:
            return f"M_{{{words.indices['inertia']}.{words.indices['shaft']}}}"
        case Source.RESISTANCE:
            return f"{letter}_{{{words.indices['resistance']}{acting.index or ''}}}"
        case Source.APPLIED:
            return f"{letter}_{{{words.indices['applied']}{acting.index or ''}}}"
        case Source.DRIVE:
            return f"{letter}_{{{words.indices['balancing']}}}"
        case Source.PRESSURE:
            return f"{letter}_{{p{acting.index or ''}}}"
    pair = link_pair(acting.index, acting.link)
    if isinstance(acting, AppliedCouple):
        return f"M_{{{pair}}}"
    return f"R_{{{pair}}}" + (f"^{{{acting.part}}}" if acting.part else "")


def length_symbol(first: str, second: str) -> str:
    return f"l_{{{point(first.partition('@')[0])}{point(second.partition('@')[0])}}}"


def inertia_symbol(mechanism: Mechanism, link: int) -> str:
    return f"J_{{S_{{{link}}}}}" if mechanism.masses[link].centre not in mechanism.pivots else f"J_{{{link}}}"


def guide_point(group: GuidedGroup) -> tuple[Quantity, Quantity]:
    """The point that the guide is given through, and from which the slider's coordinate is counted."""
    index, through = f"{group.guide.link}{group.driven_link}", group.guide.through
    first, second = "ξη" if group.guide.link else "xy"
    return given(f"{first}_{{{index}}}", through.real, "m"), given(f"{second}_{{{index}}}", through.imag, "m")


def segment_symbol(first: str, second: str) -> str:
    """The symbol of the same length on paper, as in `(AB)`."""
    letters = length_symbol(first, second).removeprefix("l_{").removesuffix("}")
    return f"({letters})"
