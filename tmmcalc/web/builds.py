"""Builds for the page. Each runs in a process of its own, so that the page stays responsive."""

import json
import multiprocessing
import secrets
import shutil
import tempfile
import threading
import zipfile
from dataclasses import dataclass
from multiprocessing.process import BaseProcess
from pathlib import Path
from typing import Any

from tmmcalc.errors import TmmError, internal_error
from tmmcalc.files import publish
from tmmcalc.process import become_worker

_KEPT = 4  # builds
_STATUS = "status.json"
_PREVIEW_WIDTH = {"note": 620, "sheet": 1400}  # pixels
_PREVIEW_PAGES = 6


@dataclass(frozen=True)
class _Build:
    folder: Path
    process: BaseProcess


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
                shutil.rmtree(self._builds.pop(old).folder, ignore_errors=True)
            key = secrets.token_hex(12)
            folder = Path(self._root.name) / key
            _report(folder, stage="start", share=0.0)
            process = multiprocessing.get_context("spawn").Process(target=_run, args=(text, name, folder), daemon=True)
            process.start()
            self._builds[key] = _Build(folder, process)
            return key

    def status(self, key: str) -> dict[str, Any] | None:
        if (build := self._builds.get(key)) is None:
            return None
        is_running = build.process.is_alive()
        status: dict[str, Any] = json.loads((build.folder / _STATUS).read_bytes())
        if not is_running and status["stage"] not in ("done", "failed"):
            return {"stage": "failed", "error": "the build was stopped; start it again"}
        return status

    def file(self, key: str, name: str) -> Path | None:
        """Only one that the build has listed."""
        status = self.status(key) or {}
        listed = (*status.get("files", ()), *status.get("previews", ()))
        return self._builds[key].folder / "out" / name if name in listed else None

    def _stop(self) -> None:
        for build in self._builds.values():
            build.process.terminate()
            build.process.join()

    def close(self) -> None:
        self._stop()
        self._root.cleanup()


def _report(folder: Path, **status: object) -> None:
    publish({_STATUS: json.dumps(status).encode()}, folder)


def _run(text: str, name: str, folder: Path) -> None:
    become_worker()
    tempfile.tempdir = str(folder)  # so that a stopped build leaves nothing elsewhere
    try:
        _report(folder, stage="done", share=1.0, **_built(text, name, folder))
    except Exception as error:
        _report(folder, stage="failed", error=str(error if isinstance(error, TmmError) else internal_error(error)))


def _built(text: str, name: str, folder: Path) -> dict[str, object]:
    import pypdfium2

    from tmmcalc.project import STAGES, build
    from tmmcalc.web.drafts import Draft

    def progress(stage: str) -> None:
        _report(folder, stage=stage, share=(STAGES.index(stage) + 1) / (len(STAGES) + 1))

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
