"""A project's folder: replaced as a whole, by one build at a time, with no loss of what the user has put there."""

import json
import shutil
import time
from collections.abc import Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from filelock import FileLock

from tmmcalc.files import STAGING, digest, file_errors, publish

RECORD = ".written.json"  # the digest of each file that we wrote
KEPT = "kept"
_ABANDONED = 60  # seconds


def digests(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: digest(content) for name, content in files.items()}


def replace_project(files: Mapping[str, bytes], folder: Path) -> list[str]:
    """Returns notices. What an earlier build wrote and this one does not is removed, if the project has changed."""
    with file_errors(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / ".lock"):
            for leftover in folder.glob(f"{STAGING}*"):  # of a build that was killed
                with suppress(OSError):
                    if time.time() - leftover.stat().st_mtime > _ABANDONED:
                        shutil.rmtree(leftover)
            earlier, new = _record(folder), digests(files)
            present = {name: (folder / name).read_bytes() for name in {*earlier, *new} if (folder / name).is_file()}
            found = digests(present)
            ours = {name for name in present if found[name] == earlier.get(name)}
            changed = {name for name in new if name in present and found[name] != new[name]}
            leftovers = {name: earlier[name] for name in ours - new.keys()}
            place = next(f"{KEPT}/{n}" for n in count(1) if not (folder / KEPT / str(n)).exists())
            kept = {f"{place}/{name}": present[name] for name in sorted(changed - ours)}
            record = json.dumps(new if changed else leftovers | new, indent=1, sort_keys=True).encode()
            publish({**kept, **files, RECORD: record}, folder, remove=leftovers if changed else ())
    names = ", ".join(sorted(changed - ours)[:5])
    return [f"files that differ from what the last build wrote are saved in {folder / place}: {names}"] * bool(kept)


def _record(folder: Path) -> dict[str, str]:
    with suppress(OSError, ValueError, AttributeError):
        written = json.loads((folder / RECORD).read_bytes()).items()
        inside = folder.resolve()
        return {name: recorded for name, recorded in written if (folder / name).resolve().is_relative_to(inside)}
    return {}
