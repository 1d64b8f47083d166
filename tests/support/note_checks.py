"""Checks of a note's LaTeX."""

import re

from tests.support import calculator


def last_printed(tex):
    return {line.symbol: line.printed for line in calculator.lines_of(tex)}


def assert_sound(tex):
    assert [line for line in calculator.lines_of(tex) if not line.holds] == []
    assert not re.search(r"<<|>>|<%|None|nan|\binf\b|\?|@| ,|\d\.\d+e", tex)
