"""Builds for the page. Each runs in a process of its own, so that the page stays responsive.

The process sends its status through a pipe. A file would not do: Windows cannot replace one that is being read.
"""

import multiprocessing
import secrets
import shutil
import tempfile
import threading
import zipfile
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from tmmcalc.common.files import file_errors
from tmmcalc.common.messages import Message
from tmmcalc.common.process import become_worker
from tmmcalc.errors import TmmError, internal_error

_KEPT = 4  # builds
_PREVIEW_WIDTH = {"note": 620, "sheet": 1400}  # pixels
_PREVIEW_PAGES = 6


class _Build:
    """A running or ended build. Only one thread at a time may use it."""

    def __init__(self, text: str, name: str, folder: Path) -> None:
        self.folder = folder
        self._status: dict[str, Any] = {"stage": "start", "share": 0.0}
        context = multiprocessing.get_context("spawn")
        self._reports, sender = context.Pipe(duplex=False)
        self._process = context.Process(target=_run, args=(text, name, folder, sender), daemon=True)
        with sender:  # with our end closed, reading ends when the process does
            self._process.start()

    def status(self) -> dict[str, Any]:
        is_running = self._process.is_alive()
        with suppress(EOFError, OSError):
            while self._reports.poll():
                self._status = self._reports.recv()
        if not is_running and self._status["stage"] not in ("done", "failed"):
            return {"stage": "failed", "error": Message("the build was stopped; start it again")}
        return self._status

    def stop(self) -> None:
        self._process.terminate()
        self._process.join()

    def discard(self) -> None:
        self._reports.close()
        shutil.rmtree(self.folder, ignore_errors=True)


class Builds:
    """One at a time: a new build stops one that is still running."""

    def __init__(self) -> None:
        self._root = tempfile.TemporaryDirectory(prefix="tmm-report-", ignore_cleanup_errors=True)
        self._builds: dict[str, _Build] = {}
        self._lock = threading.Lock()

    def start(self, text: str, name: str) -> str:
        with self._lock:
            self._stop()
            for old in list(self._builds)[: 1 - _KEPT]:
                self._builds.pop(old).discard()
            key = secrets.token_hex(12)
            with file_errors(folder := Path(self._root.name) / key):
                folder.mkdir(parents=True)
            self._builds[key] = _Build(text, name, folder)
            return key

    def status(self, key: str) -> dict[str, Any] | None:
        with self._lock:
            return self._builds[key].status() if key in self._builds else None

    def file(self, key: str, name: str) -> Path | None:
        """Only one that the build has listed."""
        status = self.status(key) or {}
        listed = (*status.get("files", ()), *status.get("previews", ()))
        path = Path(self._root.name) / key / "out" / name
        return path if name in listed and path.is_file() else None

    def _stop(self) -> None:
        for build in self._builds.values():
            build.stop()

    def close(self) -> None:
        with self._lock:
            self._stop()
        self._root.cleanup()


def _run(text: str, name: str, folder: Path, reports: Connection) -> None:
    become_worker()
    tempfile.tempdir = str(folder)  # so that a stopped build leaves nothing elsewhere
    try:
        reports.send({"stage": "done", "share": 1.0, **_built(text, name, folder, reports.send)})
    except Exception as error:
        failure = error if isinstance(error, TmmError) else internal_error(error)
        reports.send({"stage": "failed", "error": failure.message})


def _built(text: str, name: str, folder: Path, report: Callable[[object], None]) -> dict[str, object]:
    import pypdfium2

    from tmmcalc.apps.web.drafts import Draft
    from tmmcalc.project.builder import STAGES, build

    def progress(stage: str) -> None:
        report({"stage": stage, "share": (STAGES.index(stage) + 1) / (len(STAGES) + 1)})

    project = build(Draft(text).variant, folder, name="out", docx=True, dxf=True, progress=progress)
    with zipfile.ZipFile(project.folder / "project.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(f"{name}/{name}.toml", text)
        for file in project.written:
            archive.write(project.folder / file, f"{name}/{file}")
    previews = []
    for path in (path for path in project.files if path.suffix == ".pdf"):
        with pypdfium2.PdfDocument(path) as pages:
            for number in range(min(len(pages), _PREVIEW_PAGES)):
                previews.append(f"{path.stem}-{number + 1}.png")
                scale = _PREVIEW_WIDTH[path.stem.rstrip("0123456789")] / pages[number].get_width()
                pages[number].render(scale=scale, grayscale=True).to_pil().save(project.folder / previews[-1])
    files = [path.name for path in project.files if path.suffix in (".pdf", ".docx", ".dxf")]
    return {"files": ["project.zip", *files], "previews": previews, "notices": project.notices}
