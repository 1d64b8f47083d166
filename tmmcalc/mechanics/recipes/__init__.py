"""Linkage synthesis: named recipes that turn a stroke, a time ratio and the like into link lengths."""

from tmmcalc.mechanics.recipes import rockers, sliders, slotted
from tmmcalc.mechanics.recipes.base import Impossible, Recipe, Synthesis, Worksheet

RECIPES: dict[str, Recipe] = {
    "slider_crank": Recipe(sliders.central, ("crank", "rod", "stroke")),
    "offset_slider_crank": Recipe(sliders.offset, ("crank", "rod", "offset")),
    "crank_rocker_by_extremes": Recipe(rockers.by_extremes, ("crank", "coupler")),
    "crank_rocker_by_time_ratio": Recipe(rockers.by_time_ratio, ("crank", "coupler", "centre_distance")),
    "swinging_slotted_link": Recipe(slotted.swinging, ("crank", "centre_distance", "arm", "rod", "guide")),
    "rotating_slotted_link": Recipe(slotted.rotating, ("centre_distance", "arm", "rod")),
}

__all__ = ["RECIPES", "Impossible", "Recipe", "Synthesis", "Worksheet"]
