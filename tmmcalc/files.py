"""Writes output so that a failure leaves what was there before."""

import hashlib
import io
import re
import shutil
import signal
import tempfile
import threading
import zipfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path

from tmmcalc.errors import OutputError

STAGING = ".tmm-new-"
EPOCH = datetime(2000, 1, 1)  # in place of the clock, so that the same input gives the same bytes
_LONGEST_NAME = 100  # characters; in UTF-8 a Cyrillic one takes two of a name's 255 bytes
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


def digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()


@contextmanager
def file_errors(place: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        cure = "close the file if a viewer has it open, check the free space, or choose another --out"
        raise OutputError(f"{error.filename2 or error.filename or place}: {error.strerror}; {cure}") from None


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
    """All or nothing: everything is written beside its place first, and a swap that fails midway is undone."""
    with file_errors(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=STAGING, dir=folder, ignore_cleanup_errors=True) as staging:
            new, old = Path(staging) / "new", Path(staging) / "old"
            write_all(files, new)
            # A viewer may lock these: they go first, so that there is little to undo.
            names = sorted((*files, *remove), key=lambda name: ("/" in name, not name.endswith((".pdf", ".docx"))))
            for name in names:
                _set_aside(folder / name, old / name)
            with _uninterrupted():
                _swap(names, new, old, folder)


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
        source.replace(target)
    else:
        target.unlink(missing_ok=True)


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
