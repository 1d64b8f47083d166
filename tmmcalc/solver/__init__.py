"""From a variant to its results."""

from tmmcalc.solver.pipeline import solve

__all__ = ["solve"]
