"""Course projects in the Theory of Mechanisms and Machines: `load` a variant, `solve` it, `build` its files."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tmmcalc.errors import InputError, OutputError, TmmError

if TYPE_CHECKING:
    from tmmcalc.project.builder import build
    from tmmcalc.solver import solve
    from tmmcalc.variant import load

__all__ = ["InputError", "OutputError", "TmmError", "build", "load", "solve"]

_HOMES = {"load": "tmmcalc.variant", "solve": "tmmcalc.solver", "build": "tmmcalc.project.builder"}


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `--help` and `calc` do not pay for the typesetters.
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
