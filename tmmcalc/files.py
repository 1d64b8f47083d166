"""Writes output so that a failure leaves what was there before."""

import io
import re
import tempfile
import zipfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

from tmmcalc.errors import OutputError

_LONGEST_NAME = 100  # characters; in UTF-8 a Cyrillic one takes two of a name's 255 bytes
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)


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


def publish(files: Mapping[str, bytes], folder: Path) -> None:
    """Writes everything beside its place first, so that a full disk cannot leave half a file."""
    with file_errors(folder):
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(prefix=".new-", dir=folder) as staging:
            write_all(files, Path(staging))
            # A viewer may lock these: they go first, so that a refusal comes before the rest has changed.
            for name in sorted(files, key=lambda name: ("/" in name, not name.endswith((".pdf", ".docx")))):
                (folder / name).parent.mkdir(exist_ok=True)
                (Path(staging) / name).replace(folder / name)
