"""The structure of a chain as a part of a project. It has no sheet."""

from tmmcalc.chapters.chain import note
from tmmcalc.chapters.chapter import Chapter

CHAIN = Chapter(
    part="chain",
    template="chain.tex",
    subject="chain",
    sections=("chain",),
    is_present=lambda results: results.chain is not None,
    variables={"chain": note.prepare},
    given_figures=note.given_figures,
)
