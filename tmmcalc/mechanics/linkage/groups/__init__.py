"""The kinds of Assur group. Each has one module here, named after it, with its positions, velocities and reactions.

`base.Group` says what a kind must supply. `group_class` finds a new module by its name, so it needs no entry below.
"""

from tmmcalc.mechanics.linkage.groups.base import Dyad, Group, Guide, GuidedGroup, group_class
from tmmcalc.mechanics.linkage.groups.prp import PRP
from tmmcalc.mechanics.linkage.groups.rpp import RPP
from tmmcalc.mechanics.linkage.groups.rpr import RPR
from tmmcalc.mechanics.linkage.groups.rrp import RRP
from tmmcalc.mechanics.linkage.groups.rrr import RRR
from tmmcalc.mechanics.linkage.groups.triad import Triad

__all__ = ["PRP", "RPP", "RPR", "RRP", "RRR", "Dyad", "Group", "Guide", "GuidedGroup", "Triad", "group_class"]
