"""The structural formula of a mechanism."""

from collections.abc import Collection, Sequence

_NUMERALS = (("X", 10), ("IX", 9), ("V", 5), ("IV", 4), ("I", 1))
Part = tuple[int, Sequence[int], Collection[int]]  # a group's class, its links, and the links that it is joined to


def numeral(number: int) -> str:
    """A class as it is written: 4 gives IV."""
    written = ""
    for letters, value in _NUMERALS:
        times, number = divmod(number, value)
        written += letters * times
    return written


def structural_formula(inputs: Sequence[int], groups: Sequence[Part]) -> str:
    """An arrow leads to each group from the last one that it is joined to; the inputs count as one."""
    members: list[Sequence[int]] = [(0, *inputs), *(links for _, links, _ in groups)]
    names = [_side_by_side([f"I(0, {link})" for link in inputs])]
    followers: list[list[int]] = [[] for _ in members]
    for number, (assur_class, links, joined) in enumerate(groups, 1):
        names.append(f"{numeral(assur_class)}({', '.join(map(str, links))})")
        followers[max(earlier for earlier in range(number) if {*joined} & {*members[earlier]})].append(number)

    def onward(number: int) -> str:
        branches = [onward(follower) for follower in followers[number]]
        return f"{names[number]} → {_side_by_side(branches)}" if branches else names[number]

    return onward(0)


def _side_by_side(parts: Sequence[str]) -> str:
    return f"[{'; '.join(parts)}]" if len(parts) > 1 else parts[0]
