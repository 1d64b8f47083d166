"""A record in each project's folder of what it was built from, by which an unchanged one is known."""

import json
from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from importlib import metadata

from tmmcalc.apps.batch.jobs import Job, Outcome
from tmmcalc.common.files import digest, publish
from tmmcalc.common.messages import from_data, to_data
from tmmcalc.common.resources import PACKAGE, TEMPLATES, lettering_fonts
from tmmcalc.errors import TmmError
from tmmcalc.project.folder import digests
from tmmcalc.project.profiles import load_profile

STAMP = ".built.json"
_LIBRARIES = (
    "babel",
    "contourpy",
    "ezdxf",
    "fonttools",
    "jinja2",
    "matplotlib",
    "numpy",
    "pylatex",
    "pypandoc-binary",
    "pypdfium2",
    "python-docx",
    "reportlab",
    "typst",
)


def _version(library: str) -> str:
    with suppress(metadata.PackageNotFoundError):
        return metadata.version(library)
    return ""


@cache
def _product() -> str:
    """Our code and templates, the libraries that shape the output, and the drawings' font."""
    files = [*sorted(PACKAGE.rglob("*.py")), *sorted(TEMPLATES.rglob("*.*")), *lettering_fonts()[:1]]
    return digest(repr([*(digest(file.read_bytes()) for file in files), *map(_version, _LIBRARIES)]).encode())


def _fingerprint(job: Job) -> str:
    options = {**vars(job.options), "engine": job.options.chosen_engine}
    raw, entry = job.raw(), job.entry
    profile = load_profile(job.options.profile or raw.get("document", {}).get("profile", "full"))
    own_style = [(file.parts[-2:], digest(file.read_bytes())) for file in profile.files()]
    scheme = entry.scheme
    read = (raw, sorted(scheme.tabulated), scheme.warnings, dict(scheme.comments))  # the last two give warnings
    return digest(repr((read, entry.name, options, own_style, _product())).encode())


def unchanged(job: Job) -> Outcome | None:
    """The earlier outcome, if the input is the same and every file is as it was written."""
    folder = job.out / job.name
    with suppress(OSError, ValueError, LookupError, TypeError, AttributeError, TmmError):  # then it is built again
        stamp = json.loads((folder / STAMP).read_bytes())
        if stamp["input"] != _fingerprint(job):
            return None
        present = digests({name: (folder / name).read_bytes() for name in stamp["written"]})
        if stamp["output"] == _output_fingerprint(present):
            return Outcome(
                job.label,
                folder,
                tuple(stamp["files"]),
                job.options.chosen_engine,
                tuple(map(from_data, stamp["notices"])),
            )
    return None


def _output_fingerprint(file_digests: Mapping[str, str]) -> str:
    """One digest for a whole output. Those of single files are kept in the folder's own record alone."""
    return digest(repr(sorted(file_digests.items())).encode())


def record(job: Job, outcome: Outcome) -> None:
    """Not after a fall back to the other engine: the next build should try the right one again."""
    if outcome.folder and outcome.engine == job.options.chosen_engine and not job.assignment_only:
        with suppress(OSError, TmmError):  # without its stamp, a project is only built again
            notices = [to_data(notice) for notice in outcome.notices if notice not in outcome.folder_notices]
            stamp = {
                "input": _fingerprint(job),
                "output": _output_fingerprint(outcome.digests),  # not read back: another build may have followed ours
                "files": outcome.files,
                "notices": notices,
                "written": sorted(outcome.digests),
            }
            publish({STAMP: json.dumps(stamp, indent=1).encode()}, outcome.folder)
