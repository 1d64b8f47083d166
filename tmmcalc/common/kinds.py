"""Finds the class that serves a kind of group, in the module that is named after the kind."""

from importlib import import_module
from importlib.util import find_spec
from typing import TypeVar

Base = TypeVar("Base")


class UnknownKind(LookupError):
    """No class serves a kind. The schema refuses such a kind in a file, so this is a fault of the program."""


def class_of_kind(package: str, base: type[Base], kind: str) -> type[Base]:
    """The subclass of `base` that declares this `kind`, from the module `<package>.<kind in lower case>`."""
    module = f"{package}.{kind.lower()}"
    if kind.isidentifier() and find_spec(module):
        for found in vars(import_module(module)).values():
            if isinstance(found, type) and issubclass(found, base) and vars(found).get("kind") == kind:
                return found
    raise UnknownKind(f'there is no {base.__name__} of kind "{kind}"; it belongs in {module}')
