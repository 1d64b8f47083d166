"""Reads and validates variant files."""

from tmmcalc.variant.catalogue import catalogue_names
from tmmcalc.variant.reader import load
from tmmcalc.variant.schema import Variant

__all__ = ["Variant", "catalogue_names", "load"]
