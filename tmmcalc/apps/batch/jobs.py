"""One piece of a batch, and how it ended."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path

from tmmcalc.errors import TmmError, internal_error
from tmmcalc.project.options import Options
from tmmcalc.variant.catalogue import Entry
from tmmcalc.variant.scheme import Raw


@dataclass(frozen=True)
class Job:
    entry: Entry
    out: Path
    options: Options = field(default_factory=Options)
    own_name: str = ""  # of the output, if it is not the variant's
    document: Mapping[str, str] = field(default_factory=dict)  # put over the file's [document]
    assignment_only: bool = False

    @property
    def name(self) -> str:
        return self.own_name or self.entry.name

    @property
    def label(self) -> str:
        """How messages name it."""
        return self.own_name or self.entry.address

    def raw(self) -> Raw:
        raw = self.entry.raw()
        if self.document and isinstance(own := raw.get("document", {}), dict):
            raw["document"] = {**own, **self.document}
        return raw


@dataclass(frozen=True)
class Outcome:
    label: str
    folder: Path | None = None
    files: tuple[str, ...] = ()  # the main ones
    engine: str = ""
    notices: tuple[str, ...] = ()
    written: tuple[str, ...] = ()  # all of them; none if the earlier output still holds
    error: TmmError | None = None
    digests: Mapping[str, str] = field(default_factory=dict)  # of the files as they were written
    folder_notices: tuple[str, ...] = ()  # those of `notices` that hold for this build alone


def perform(job: Job) -> Outcome:
    """Never raises: even a fault of ours must not stop the other jobs."""
    try:
        return _built(job)
    except TmmError as error:
        return Outcome(job.label, error=error)
    except Exception as error:
        return Outcome(job.label, error=internal_error(error, job.entry.source))


def _built(job: Job) -> Outcome:
    # Imported here, so that a batch with nothing to do does not load the mechanics and the typesetters.
    from tmmcalc.project.builder import build, build_assignment
    from tmmcalc.solver import solve
    from tmmcalc.variant.reader import load_edited

    entry, options = job.entry, job.options
    results = solve(load_edited(entry, job.raw()))
    if job.assignment_only:
        project = build_assignment(
            results, job.out, name=job.name, engine=options.engine, lang=options.lang, profile=options.profile
        )
    else:
        project = build(results, job.out, name=job.name, **asdict(options))
    files = tuple(file.name for file in project.files)
    return Outcome(
        job.label,
        project.folder,
        files,
        project.engine,
        project.notices,
        project.written,
        digests=project.digests,
        folder_notices=project.folder_notices,
    )
