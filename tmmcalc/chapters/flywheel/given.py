"""The flywheel's data in the assignment."""

from collections.abc import Iterator

from tmmcalc.chapters.given import Field, Subject
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.formula import given
from tmmcalc.results import Results


def fields(results: Results, words: Vocabulary) -> Iterator[Field]:
    """Gives the coefficient of fluctuation, and the drive's inertia if there is one."""
    if flywheel := results.variant.flywheel:
        yield Field(Subject("delta"), given("δ", flywheel.delta), ("flywheel", "delta"), "dynamics")
        if flywheel.drive_inertia:
            inertia = given(f"J_{{{words.indices['drive']}}}", flywheel.drive_inertia, "kg*m2")
            yield Field(Subject("drive_inertia"), inertia, ("flywheel", "drive_inertia"), "dynamics")
