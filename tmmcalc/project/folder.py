"""Puts output into a folder, one writer at a time, with no loss of what the user has put there.

A record in the folder holds the digest of each file that we wrote. A file that is about to be replaced and does not
match its record is the user's own, or has been edited, and is saved in `kept/N/` first.
"""

import json
import shutil
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import count
from pathlib import Path

from filelock import FileLock

from tmmcalc.common.files import STAGING, digest, file_errors, publish
from tmmcalc.common.messages import Message
from tmmcalc.errors import InputError

RECORD = ".written.json"  # of a project, whose files go when a later build no longer makes them
SINGLE_FILES_RECORD = ".written-files.json"  # of files that are written one by one, and never removed
KEPT = "kept"
_ABANDONED = 60  # seconds


def digests(files: Mapping[str, bytes]) -> dict[str, str]:
    return {name: digest(content) for name, content in files.items()}


def replace_project(files: Mapping[str, bytes], folder: Path) -> list[str]:
    """Returns notices. What an earlier build wrote and this one does not is removed, if the project has changed."""
    place, kept = _replace(files, folder, is_project=True)
    if not kept:
        return []
    message = Message(
        "files that differ from what the last build wrote are saved in {place}: {files}",
        place=place,
        files=", ".join(kept[:5]),
    )
    return [message]


def replace_files(files: Mapping[str, bytes], folder: Path) -> list[str]:
    """Writes files into a folder that they share with others. Returns a notice for each file that had to be kept."""
    place, kept = _replace(files, folder, is_project=False)
    return [
        Message("the file that was there is your own, or has been edited; it is saved as {path}", path=place / name)
        for name in kept
    ]


def is_kept_copy(path: Path) -> bool:
    """Whether this is a file that `replace_files` has saved."""
    numbered = path.absolute().parent
    return numbered.parent.name == KEPT and (numbered.parent.parent / SINGLE_FILES_RECORD).is_file()


def require_not_input(path: Path, inputs: Iterable[Path]) -> None:
    """Refuses an output that the command also reads, under whatever name."""
    for source in inputs:
        with suppress(OSError):  # one of the two does not exist
            if path.samefile(source):
                message = Message("{path} is one of the files that this command reads; choose another name", path=path)
                raise InputError.at("--out", message)


def _replace(files: Mapping[str, bytes], folder: Path, *, is_project: bool) -> tuple[Path, list[str]]:
    """Returns the folder for the user's files, and the names of those that were saved in it."""
    record_name, lock = (RECORD, ".lock") if is_project else (SINGLE_FILES_RECORD, ".written-files.lock")
    with file_errors(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with FileLock(folder / lock):
            _remove_abandoned_staging(folder)
            earlier, new = _record(folder, record_name), digests(files)
            concerned = {*earlier, *new} if is_project else set(new)
            present = {name: (folder / name).read_bytes() for name in concerned if (folder / name).is_file()}
            found = digests(present)
            ours = {name for name in present if found[name] == earlier.get(name)}
            changed = {name for name in new if name in present and found[name] != new[name]}
            others = {name: earlier[name] for name in (ours if is_project else earlier.keys()) - new.keys()}
            outdated = others if is_project and changed else {}
            record = {name: written for name, written in (others | new).items() if name not in outdated}
            place = next(f"{KEPT}/{n}" for n in count(1) if not (folder / KEPT / str(n)).exists())
            kept = sorted(changed - ours)
            copies = {f"{place}/{name}": present[name] for name in kept}
            listing = json.dumps(record, indent=1, sort_keys=True).encode()
            publish({**copies, **files, record_name: listing}, folder, remove=outdated)
    return folder / place, kept


def _remove_abandoned_staging(folder: Path) -> None:
    """That of a command that was killed."""
    for leftover in folder.glob(f"{STAGING}*"):
        with suppress(OSError):
            if time.time() - leftover.stat().st_mtime > _ABANDONED:
                shutil.rmtree(leftover)


def _record(folder: Path, record_name: str) -> dict[str, str]:
    with suppress(OSError, ValueError, AttributeError):
        written = json.loads((folder / record_name).read_bytes()).items()
        inside = folder.resolve()
        return {name: recorded for name, recorded in written if (folder / name).resolve().is_relative_to(inside)}
    return {}
