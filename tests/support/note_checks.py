"""Checks of a note's LaTeX."""

import re

from tests.support import calculator


def last_printed(tex):
    return {line.symbol: line.printed for line in calculator.lines_of(tex)}


def assert_sound(tex):
    """Each substituted line gives its printed result, and nothing of the program shows through."""
    worked = [line for line in calculator.lines_of(tex) if line.computed is not None]
    assert worked, "the note works nothing out"
    assert [line for line in worked if not line.holds] == []
    assert not re.search(r"<<|>>|<%|None|nan|\binf\b|\?|@| ,|\d\.\d+e", tex)
