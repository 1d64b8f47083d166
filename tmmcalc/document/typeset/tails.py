"""Tells XeLaTeX, which cannot look ahead, where the last lines of each part begin.

A part that runs over by a line or two then takes these lines to its last page together.
"""

import math
import re

_PART = re.compile(r"^(?=\\tmm(?:chapter|part|front|contents|appendix)\{)", re.MULTILINE)
# After a full stop, a table or a figure; or in a run of formulas.
_PAUSE = re.compile(r"(?:\.\}?|row\n\}|^\\tmmfigure.*)\n\n|,\}\n(?=\\tmmformula)", re.MULTILINE)
_UNMEASURED = re.compile(r"\\tmm(?:figure|table|fill)")
_LEAST, _MOST = 5, 10  # lines in a tail
_LETTERS_IN_LINE = 68


def with_tails(body: str) -> str:
    return "".join(map(_marked, _PART.split(body)))


def _marked(part: str) -> str:
    start = 0
    for pause in reversed(list(_PAUSE.finditer(part))):
        tail = part[pause.end() :]
        if _UNMEASURED.search(tail) or (lines := _lines(tail)) > _MOST:
            break
        start = pause.end() if lines else 0
        if lines >= _LEAST:
            break
    return f"{part[:start]}\\tmmtail\n{part[start:]}" if start else part


def _lines(tex: str) -> float:
    """A rough count. A line of a formula is taller than one of text."""
    formula = re.compile(r"\\tmmformula.*(?:\\\\\n.*)*(?<!\\\\)$", re.MULTILINE)
    displayed = sum(found.count("\n") + 1 for found in formula.findall(tex))
    passages = re.split(r"\n\s*\n", formula.sub("\n\n", tex))
    letters = (len(re.sub(r"\\[a-z]+|[${}_^]", "", passage).strip()) for passage in passages)
    return 1.5 * displayed + sum(math.ceil(count / _LETTERS_IN_LINE) for count in letters)
