"""Uses an installed tmm-report as a student and an instructor would, and checks what it writes.

Run it with the Python of that installation. It needs none of the test tools, so it also shows that the package's own
dependencies are enough.
"""

import io
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import time
import urllib.error
import urllib.request
import zipfile
from pathlib import Path
from typing import Any

import docx
import ezdxf
import openpyxl
import pypdfium2

ENVIRONMENT = {**os.environ, "TMM_LANG": "en", "PYTHONIOENCODING": "utf-8"}
PAGE_BUILDS = 3  # the page is asked for its status without a pause, so that a race has its chances
PATIENCE = 900  # seconds for one command or build


def require(condition: object, fault: str) -> None:
    if not condition:
        sys.exit(f"FAILED: {fault}")


def command(folder: Path, *arguments: str) -> str:
    """Runs the installed script, and gives what it printed."""
    print("tmm-report", *arguments, flush=True)
    script = shutil.which("tmm-report", path=sysconfig.get_path("scripts"))
    require(script, f"tmm-report is not installed for {sys.executable}")
    run = subprocess.run(
        [script, *arguments], cwd=folder, env=ENVIRONMENT, capture_output=True, encoding="utf-8", timeout=PATIENCE
    )
    require(run.returncode == 0, f"exit status {run.returncode}\n{run.stdout}{run.stderr}")
    return run.stdout


def text_of(pdf: bytes) -> str:
    with pypdfium2.PdfDocument(pdf) as pages:
        return " ".join(page.get_textpage().get_text_range() for page in pages)


def check_whole_project(folder: Path) -> None:
    command(folder, "build", "variant13_3", "--engine", "embedded", "--docx", "--dxf", "--tiles")
    project = folder / "build" / "variant13_3"
    require("ВИСНОВКИ" in text_of((project / "note.pdf").read_bytes()).upper(), "note.pdf has no conclusions")
    require(docx.Document(str(project / "note.docx")).element.xpath("//m:oMath"), "note.docx has no equations")
    for number in range(1, 6):
        for name in (f"sheet{number}.pdf", f"sheet{number}-a4.pdf"):
            require("Розроб." in text_of((project / name).read_bytes()), f"{name} has no title block")
        texts = ezdxf.readfile(project / f"sheet{number}.dxf").query("TEXT")
        require("Розроб." in [text.dxf.text for text in texts], f"sheet{number}.dxf has no title block")


def check_own_file(folder: Path) -> None:
    command(folder, "new", "rgr1", "моє завдання.toml", "--lang", "uk")
    command(folder, "show", "моє завдання.toml", "--out", "схема.png")
    require((folder / "схема.png").read_bytes().startswith(b"\x89PNG"), "show wrote no picture")
    batch = ("build", "моє завдання.toml", "rgr2_1", "--engine", "embedded", "--lang", "ru", "--jobs", "2")
    require("2 built" in command(folder, *batch), "a batch of two did not build two")
    require("2 unchanged" in command(folder, *batch), "an unchanged batch was built again")


def check_answer_key(folder: Path) -> None:
    command(folder, "answers", "rgr1", "--out", "відповіді.xlsx")
    sheet = openpyxl.load_workbook(folder / "відповіді.xlsx").worksheets[0]
    require(any(isinstance(cell, float) for row in sheet.values for cell in row), "the answer key has no numbers")


def check_page(folder: Path) -> None:
    print("tmm-report serve", flush=True)
    serve = [sys.executable, "-m", "tmmcalc", "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(serve, cwd=folder, env=ENVIRONMENT, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            address = re.search(r"http://127\.0\.0\.1:\d+", server.stdout.readline())
            require(address, "the server did not start")
            require(b"<html" in fetch(f"{address[0]}/"), "the page is not served")
            for _ in range(PAGE_BUILDS):
                build_through_page(address[0])
        finally:
            server.terminate()


def build_through_page(address: str) -> None:
    sample = json.loads(fetch(f"{address}/api/machines/rgr1_1"))
    key = json.loads(fetch(f"{address}/api/builds", {"text": sample["text"], "name": "проєкт"}))["key"]
    status, deadline = {"stage": "start"}, time.monotonic() + PATIENCE
    while status["stage"] not in ("done", "failed") and time.monotonic() < deadline:
        status = json.loads(fetch(f"{address}/api/builds/{key}?lang=en"))
    require(status["stage"] == "done", f"the page's build ended with {status}")
    with zipfile.ZipFile(io.BytesIO(fetch(f"{address}/api/builds/{key}/project.zip"))) as archive:
        require({"проєкт/note.docx", "проєкт/sheet1.dxf"} <= set(archive.namelist()), "project.zip lacks files")
        require("Розроб." in text_of(archive.read("проєкт/sheet1.pdf")), "the page's sheet has no title block")


def fetch(url: str, body: Any = None) -> bytes:
    """Gets the address, or posts `body` to it as JSON; never through a proxy."""
    data = None if body is None else json.dumps(body).encode()
    request = urllib.request.Request(url, data, {"Content-Type": "application/json"})
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    try:
        with opener.open(request, timeout=PATIENCE) as response:
            return response.read()
    except urllib.error.HTTPError as error:
        sys.exit(f"FAILED: {url}: {error.code} {error.read().decode()}")


def main() -> None:
    sys.stdout.reconfigure(encoding="utf-8")  # a pipe on Windows may have no Cyrillic
    with tempfile.TemporaryDirectory(prefix="курсовий проєкт ", ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch)
        require("+ embedded engine" in (report := command(folder, "doctor")), report)
        for check in (check_whole_project, check_own_file, check_answer_key, check_page):
            check(folder)
    print("The installation works.")


if __name__ == "__main__":
    main()
