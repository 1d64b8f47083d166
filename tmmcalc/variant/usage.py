"""Which of a file's parameters its sections need, themselves or through other parameters."""

from collections.abc import Iterable
from typing import Any

from tmmcalc.common.lookalikes import in_latin, with_plain_marks
from tmmcalc.variant.measures import NAME, leaves
from tmmcalc.variant.units import measured


def plain_name(name: str) -> str:
    """One spelling for a name, whichever keyboard its letters and primes were typed on."""
    return in_latin(with_plain_marks(name))


def names_in(entry: object) -> set[str]:
    """The names in the expressions of a value, a list or a table, as plain names. A unit is no name."""
    names: set[str] = set()
    for _, holder, key in leaves([entry]):
        if isinstance(text := holder[key], str):
            quantity = measured(text)
            names.update(map(plain_name, NAME.findall(quantity.amount if quantity else text)))
    return names


def parameters_of(raw: dict[str, Any]) -> dict[str, Any]:
    """The `[params]` table; an empty one if the file has none."""
    params = raw.get("params")
    return params if isinstance(params, dict) else {}


def with_sources(names: Iterable[str], params: dict[str, Any]) -> set[str]:
    """These names and all that they are computed from, as plain names."""
    found = set(map(plain_name, names))
    waiting = list(found)
    sources: dict[str, set[str]] = {}
    for name, value in params.items():
        sources.setdefault(plain_name(name), set()).update(names_in(value))
    while waiting:
        new = sources.get(waiting.pop(), set()) - found
        found |= new
        waiting += new
    return found


def needed_names(raw: dict[str, Any], kept: Iterable[str] = ()) -> set[str]:
    """What the sections and the `kept` parameters need, as plain names."""
    sections = {key: entry for key, entry in raw.items() if key != "params"}
    return with_sources({*names_in(sections), *kept}, parameters_of(raw))


def unused_parameters(raw: dict[str, Any], kept: Iterable[str] = ()) -> list[str]:
    """Those that neither a section nor one of `kept` needs, in the file's order."""
    needed = needed_names(raw, kept)
    return [name for name in parameters_of(raw) if plain_name(name) not in needed]
