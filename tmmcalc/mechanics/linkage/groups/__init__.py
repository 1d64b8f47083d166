"""The five kinds of class II Assur group. Each module holds one kind's positions, velocities and reactions."""

from tmmcalc.mechanics.linkage.groups.base import Group, Guide, GuidedGroup
from tmmcalc.mechanics.linkage.groups.prp import PRP
from tmmcalc.mechanics.linkage.groups.rpp import RPP
from tmmcalc.mechanics.linkage.groups.rpr import RPR
from tmmcalc.mechanics.linkage.groups.rrp import RRP
from tmmcalc.mechanics.linkage.groups.rrr import RRR

__all__ = ["PRP", "RPP", "RPR", "RRP", "RRR", "Group", "Guide", "GuidedGroup"]
