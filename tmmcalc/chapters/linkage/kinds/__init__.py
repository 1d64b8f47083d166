"""How each kind of group is shown. A kind has one module here, named after it; `base.Kind` says what it supplies."""

from typing import Any

from tmmcalc.chapters.linkage.kinds.base import Kind
from tmmcalc.common.kinds import class_of_kind
from tmmcalc.mechanics.linkage.groups import Group


def kind_class(kind: str) -> type[Kind[Any]]:
    """The presentation of a kind of group. An unknown kind raises `UnknownKind`."""
    return class_of_kind(__name__, Kind, kind)  # type: ignore[type-abstract]


def kind_of(group: Group) -> Kind[Any]:
    """The presentation of this group."""
    return kind_class(group.kind)(group)
