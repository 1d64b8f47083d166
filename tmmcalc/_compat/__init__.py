"""Keeps the released module paths and names working. `moved_names.py` is the one table of where they went.

`from tmmcalc.note.scope import as_set_out` gives `tmmcalc.project.scope.select_for_profile`, the very same object.
Nothing is imported until it is asked for.
"""

import sys
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from types import ModuleType
from typing import Any

from tmmcalc._compat.moved_names import MOVED

_PREFIX = "tmmcalc."
# The modules that have lost a name or a submodule.
_HAVE_MOVED_NAMES = {key.partition(":")[0] if ":" in key else key.rpartition(".")[0] for key in MOVED}


def new_module(old: str) -> str | None:
    """Where a released module is now: by its own entry in the table, or else by that of a package that holds it."""
    parts = old.removeprefix(_PREFIX).split(".")
    for length in range(len(parts), 0, -1):
        if home := MOVED.get(".".join(parts[:length])):
            return ".".join(["tmmcalc", home, *parts[length:]])
    return None


def _moved_name(module: str, name: str) -> Any:
    entry = MOVED.get(f"{module.removeprefix(_PREFIX)}:{name}")
    if entry is None:
        raise AttributeError(f"module {module!r} has no attribute {name!r}")
    home, _, new_name = entry.partition(":")
    return getattr(import_module(_PREFIX + home), new_name or name)


def moved_attribute(module: str, name: str) -> Any:
    """What `module.name` was in the release: a name that has moved, or a submodule."""
    submodule = f"{module}.{name}"
    if submodule.removeprefix(_PREFIX) in MOVED:
        return import_module(submodule)
    return _moved_name(module, name)


def _moved_names_of(module: str) -> list[str]:
    prefix = f"{module.removeprefix(_PREFIX)}:"
    return [key.removeprefix(prefix) for key in MOVED if key.startswith(prefix)]


class _OldModule(ModuleType):
    """Stands at a released path, and passes reading and writing on to the module's new home."""

    def _home(self) -> ModuleType:
        return import_module(new_module(self.__name__) or self.__name__)

    def __getattr__(self, name: str) -> Any:
        if name == "__all__":
            usual = [name for name in dir(self) if not name.startswith("_")]
            return getattr(self._home(), "__all__", usual)
        try:
            return moved_attribute(self.__name__, name)
        except AttributeError:
            return getattr(self._home(), name)

    def __setattr__(self, name: str, value: Any) -> None:
        if name.startswith("__") or isinstance(value, _OldModule):
            super().__setattr__(name, value)
        else:
            setattr(self._home(), name, value)

    def __dir__(self) -> list[str]:
        return sorted({*dir(self._home()), *_moved_names_of(self.__name__)})


class _OldModuleLoader:
    def create_module(self, spec: ModuleSpec) -> ModuleType:
        import_module(new_module(spec.name) or spec.name)  # a path that never was fails here, as it should
        return _OldModule(spec.name)

    def exec_module(self, module: ModuleType) -> None:
        """It has no code of its own."""


class _LoaderWithMovedNames(SourceFileLoader):
    """For a module that has stayed where it was, and has lost some of its names."""

    def exec_module(self, module: ModuleType) -> None:
        super().exec_module(module)
        vars(module)["__getattr__"] = partial(moved_attribute, module.__name__)


class _Finder:
    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        if not name.startswith(_PREFIX):
            return None
        if new_module(name):
            return ModuleSpec(name, _OldModuleLoader(), is_package=True)  # type: ignore[arg-type]
        if name.removeprefix(_PREFIX) not in _HAVE_MOVED_NAMES:
            return None
        spec = PathFinder.find_spec(name, path)
        if spec and spec.origin:
            spec.loader = _LoaderWithMovedNames(name, spec.origin)
        return spec


def install() -> None:
    sys.meta_path.insert(0, _Finder())
