"""Which variants a command is about."""

import re
from collections.abc import Sequence
from typing import TypeVar

from tmmcalc.common.messages import Message
from tmmcalc.errors import InputError
from tmmcalc.variant.catalogue import Entry, catalogue, expand

T = TypeVar("T")


def select(names: Sequence[str], *, everything: bool = False) -> tuple[list[Entry], dict[str, InputError]]:
    """The variants that the names, paths and patterns stand for, each once; and why a name gave none."""
    if not (names or everything):
        raise InputError(Message("name a variant, or use --all; `tmm-report list` shows the catalogue"))
    found, refused = [], {}
    for name in names:
        try:
            found += expand(name)
        except InputError as error:
            refused[name] = error
    chosen: dict[str, Entry] = {}
    for entry in found + (catalogue() if everything else []):
        first = chosen.setdefault(entry.name, entry)
        if first.scheme.path.resolve() != entry.scheme.path.resolve():
            refused[entry.address] = InputError.at(
                entry.source, Message("{source} has the same name; rename one of them", source=first.source)
            )
    return list(chosen.values()), refused


def shard_of(items: Sequence[T], shard: str | None) -> list[T]:
    """`shard` is "I/N": every Nth item from the Ith, so that the shards get like work."""
    if shard is None:
        return list(items)
    parts = re.fullmatch(r"(\d{1,6})/(\d{1,6})", shard.strip())
    if not parts or not 1 <= int(parts[1]) <= int(parts[2]):
        raise InputError.at(
            "--shard", Message('cannot use "{shard}"; give I/N with I from 1 to N, as in 2/4', shard=shard)
        )
    return list(items[int(parts[1]) - 1 :: int(parts[2])])
