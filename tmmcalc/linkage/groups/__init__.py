"""The five kinds of class II Assur group. Each module holds one kind's positions, velocities and reactions."""

from tmmcalc.linkage.groups.base import Group, Guide, GuidedGroup
from tmmcalc.linkage.groups.prp import PRP
from tmmcalc.linkage.groups.rpp import RPP
from tmmcalc.linkage.groups.rpr import RPR
from tmmcalc.linkage.groups.rrp import RRP
from tmmcalc.linkage.groups.rrr import RRR

__all__ = ["PRP", "RPP", "RPR", "RRP", "RRR", "Group", "Guide", "GuidedGroup"]
