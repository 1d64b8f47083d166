"""The linkages that every chapter and sheet is tried on: the independent solver's cases and random ones."""

from tests.support.paths import case_path
from tests.support.random_linkages import random_variant
from tests.support.samples import CASES
from tests.support.solving import solve

MECHANISMS = [*CASES, *range(15)]


def results_of(mechanism):
    return random_variant(mechanism)[1] if isinstance(mechanism, int) else solve(case_path(mechanism))
