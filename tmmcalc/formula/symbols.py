"""Symbol markup, shared by formulas and drawings: Unicode text with `_{…}` and `^{…}`, as in `a_{BO_{1}}^{τ}`."""

import re
from dataclasses import dataclass

from tmmcalc.common.lookalikes import with_plain_marks

_GREEK = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta kappa lambda mu nu xi rho sigma tau phi chi psi omega".split(),  # noqa: SIM905
        "αβγδεζηθκλμνξρστφχψω",
        strict=True,
    )
)
_TEXT_RUN = re.compile(r"[^\x00-\x7fΑ-ωϑ−·°]+|max|min|(?<=_\{)(?:I{1,3}|IV|VI{0,3})(?=\})")


@dataclass(frozen=True)
class Cluster:
    """A run of text with the scripts attached to its end."""

    text: str
    sub: tuple["Cluster", ...] = ()
    sup: tuple["Cluster", ...] = ()


def clusters(markup: str) -> tuple[Cluster, ...]:
    return _read(markup, 0)[0]


def _read(markup: str, at: int) -> tuple[tuple[Cluster, ...], int]:
    found: list[Cluster] = []
    while at < len(markup) and markup[at] != "}":
        start = at
        while at < len(markup) and markup[at] != "}" and not markup.startswith(("_{", "^{"), at):
            at += 1
        text = markup[start:at]
        scripts: dict[str, tuple[Cluster, ...]] = {}
        while markup.startswith(("_{", "^{"), at):
            mark = markup[at]
            scripts[mark], at = _read(markup, at + 2)
        found.append(Cluster(text, scripts.get("_", ()), scripts.get("^", ())))
    return tuple(found), at + 1


def to_latex(markup: str) -> str:
    """The markup as LaTeX for math mode; words and Roman numerals in indices are set upright."""
    latex = _TEXT_RUN.sub(lambda word: rf"\text{{{word[0]}}}", markup.replace("′′", "″"))
    latex = re.sub(r"(?<=\d),(?=\d)", "{,}", latex)
    latex = latex.replace("inv ", r"\operatorname{inv}")
    return latex.replace("−", "-").replace("·", r"\cdot ").replace("°", r"\text{°}")


def with_mark(symbol: str, mark: str) -> str:
    """Adds an upper index: `a_{B}` → `a_{B}^{mark}`, and `a_{BA}^{r}` → `a_{BA}^{r, mark}`."""
    return f"{symbol[:-1]}, {mark}}}" if clusters(symbol)[-1].sup else f"{symbol}^{{{mark}}}"


def point_symbol(name: str) -> str:
    """`O2` → `O_{2}`, `A'` → `A′`."""
    primes = "′" * name.count("'")
    head, index = name[0], name[1:].replace("'", "").replace("_", "")
    return f"{head}{primes}_{{{index}}}" if index else head + primes


def greek(word: str) -> str:
    """The letter that the word names, as δ for delta and Δ for Delta; any other word as it is."""
    letter = _GREEK.get(word.lower())
    if letter is None:
        return word
    return letter if word.islower() else letter.upper()


def parameter_symbol(name: str) -> str:
    """`l_O2A` → `l_{O_{2}A}`, `m1` → `m_{1}`, `phi_p` → `φ_{p}`, `z'2` → `z′_{2}`."""
    name = with_plain_marks(name)
    name, primes = name.rstrip("'"), "′" * name.count("'")
    parts = re.fullmatch(r"([^\W\d_]+)(.*)", name.strip("_"))
    head, index = (parts[1], parts[2].replace("_", "")) if parts else ("p", name.replace("_", ""))
    head = greek(head) + primes
    index = re.sub(r"(?<=[A-Z])(\d+)", r"_{\1}", index)
    return f"{head}_{{{index}}}" if index else head
