"""Writes output so that a failure leaves what was there before."""

import errno
import hashlib
import io
import os
import re
import secrets
import shutil
import signal
import threading
import time
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from tmmcalc.common.messages import Message, with_cure
from tmmcalc.common.system_reasons import reason_of
from tmmcalc.errors import OutputError

STAGING = ".tmm-new-"
_STAGED = re.compile(rf"{re.escape(STAGING)}\w+[\\/](new|old)[\\/]?")
EPOCH = datetime(2000, 1, 1)  # in place of the clock, so that the same input gives the same bytes
_LONGEST_NAME = 100  # characters; in UTF-8 a Cyrillic one takes two of a name's 255 bytes
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_DENIED = (errno.EACCES, errno.EPERM, errno.EROFS)
_IN_USE = (5, 32)  # Windows' "access is denied" and "used by another process"
_PAUSES = (0.02, 0.05, 0.1, 0.3, 0.5)  # seconds between attempts on a file that is in use


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@contextmanager
def file_errors(place: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        path = Path(_STAGED.sub("", str(error.filename2 or error.filename or place)))  # as the user knows the file
        cure = Message("close the file if a viewer has it open, check the free space, or choose another --out")
        if error.errno in _DENIED and not os.path.lexists(path):
            path, cure = path.parent, Message("nothing can be written into this folder; choose another --out")
        raise OutputError.at(path, with_cure(reason_of(error), cure)) from None


def safe_name(text: str) -> str:
    """A person's or a group's name as the name of one file, on any system."""
    name = re.sub(r'[\x00-\x1f<>:"/\\|?*]', "_", text)[:_LONGEST_NAME].strip(". ") or "_"
    return f"_{name}" if _DEVICE.fullmatch(name) else name


def undated_zip(archive: bytes) -> bytes:
    """Without the clock in it, so that the same content gives the same bytes."""
    undated = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(archive)) as source, zipfile.ZipFile(undated, "w") as target:
        for name in source.namelist():
            target.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return undated.getvalue()


def write_all(files: Mapping[str, bytes], folder: Path) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def publish(files: Mapping[str, bytes], folder: Path, remove: Iterable[str] = ()) -> None:
    """All or nothing: everything is written beside its place first, and a swap that fails midway is undone.

    A file that already has its content is left alone, so it may stay open in a program that locks it.
    """
    with file_errors(folder):
        changed = {name: content for name, content in files.items() if not _has_content(folder / name, content)}
        names = [*changed, *(name for name in remove if name not in files)]
        if not names:
            return
        # A viewer may lock these: they go first, so that there is little to undo.
        names.sort(key=lambda name: ("/" in name, not name.endswith((".pdf", ".docx"))))
        with _staging_folder(folder) as staging:
            new, old = staging / "new", staging / "old"
            write_all(changed, new)
            for name in names:
                _set_aside(folder / name, old / name)
            with _uninterrupted():
                _swap(names, new, old, folder)


def _has_content(file: Path, content: bytes) -> bool:
    try:
        return file.is_file() and file.stat().st_size == len(content) and file.read_bytes() == content
    except OSError:
        return False


@contextmanager
def _staging_folder(folder: Path) -> Iterator[Path]:
    """A scratch folder inside `folder`, which inherits its permissions.

    `tempfile` will not do on Windows: its folders are the owner's alone, and files keep that when they are moved out;
    and where writing is denied, it takes the refusal for a clash of names and tries other names without end.
    """
    staging = folder / f"{STAGING}{secrets.token_hex(6)}"
    folder.mkdir(parents=True, exist_ok=True)
    staging.mkdir()
    try:
        yield staging
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _set_aside(file: Path, copy: Path) -> None:
    if file.is_file():
        copy.parent.mkdir(parents=True, exist_ok=True)
        try:
            copy.hardlink_to(file)
        except OSError:  # FAT and some network drives have no links
            shutil.copy2(file, copy)


def _swap(names: Iterable[str], new: Path, old: Path, folder: Path) -> None:
    done = []
    try:
        for name in names:
            _move(new / name, folder / name)
            done.append(name)
    except BaseException:
        for name in done:
            with suppress(OSError):
                _move(old / name, folder / name)
        raise


def _move(source: Path, target: Path) -> None:
    """With no source, the target is removed."""
    if source.exists():
        target.parent.mkdir(parents=True, exist_ok=True)
        _when_free(lambda: source.replace(target))
    else:
        _when_free(lambda: target.unlink(missing_ok=True))


def _when_free(change: Callable[[], object]) -> None:
    """Windows cannot replace a file that is being read, and its virus scanner and indexer read each new one."""
    for pause in _PAUSES:
        try:
            change()
        except PermissionError as error:
            if getattr(error, "winerror", None) not in _IN_USE:
                raise
            time.sleep(pause)
        else:
            return
    change()


@contextmanager
def _uninterrupted() -> Iterator[None]:
    """Ctrl+C or a request to stop waits until the block ends."""
    caught: list[int] = []
    stops = (signal.SIGINT, signal.SIGTERM) if threading.current_thread() is threading.main_thread() else ()
    earlier = {stop: signal.signal(stop, lambda number, _: caught.append(number)) for stop in stops}
    try:
        yield
    finally:
        for stop, handler in earlier.items():
            signal.signal(stop, handler)
        for number in caught[:1]:
            signal.raise_signal(number)
