"""Course projects in the Theory of Mechanisms and Machines: `load` a variant, `solve` it, `build` its files.

>>> import tmmcalc
>>> results = tmmcalc.solve(tmmcalc.load("variant13_3"))
>>> results.linkage.structure.mobility
1
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from tmmcalc import _compat
from tmmcalc.errors import InputError, OutputError, TmmError

if TYPE_CHECKING:
    from tmmcalc.project.builder import Project, build
    from tmmcalc.results import Results
    from tmmcalc.solver import solve
    from tmmcalc.variant import Variant, load

__all__ = ["InputError", "OutputError", "Project", "Results", "TmmError", "Variant", "build", "load", "solve"]

_HOMES = {
    "load": "tmmcalc.variant",
    "Variant": "tmmcalc.variant",
    "solve": "tmmcalc.solver",
    "Results": "tmmcalc.results",
    "build": "tmmcalc.project.builder",
    "Project": "tmmcalc.project.builder",
}

_compat.install()


def __getattr__(name: str) -> Any:
    # Imported on first use, so that `--help` and `calc` do not pay for the typesetters.
    if name in _HOMES:
        return getattr(import_module(_HOMES[name]), name)
    return _compat.moved_attribute(__name__, name)


def __dir__() -> list[str]:
    return list(__all__)
