"""From a keystroke in the web page's form to the new scheme, results and faults on the screen, in Chromium."""

import re
import shutil
import statistics
import subprocess
from collections.abc import Iterator

from benchmark.timing import COMMAND, Measure

_EDIT = """([name, value]) => {
  const input = document.getElementById(`field-params.${name}`), start = performance.now();
  const shown = (id) => new Promise((resolve) => {
    const painted = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - start)));
    new MutationObserver(painted).observe(document.getElementById(id), { childList: true });
  });
  const times = Promise.all([shown("scheme"), shown("pictures")]);
  input.value = value;
  input.dispatchEvent(new Event("input"));
  return times;
}"""


def measure() -> Iterator[Measure]:
    from playwright.sync_api import sync_playwright

    command = [COMMAND, "serve", "--port", "0", "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server, sync_playwright() as playwright:
        try:
            address = re.findall(r"http://[\d.:]+", server.stdout.readline() if server.stdout else "")
            page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
            page.goto(address[0], wait_until="networkidle")
            page.locator("#variant4").click()
            page.locator("#stroke").wait_for()
            page.wait_for_load_state("networkidle")
            times = [page.evaluate(_EDIT, ["l_OA", str(70 + step)]) for step in range(15)]
        finally:
            server.terminate()
    first, rest = map(statistics.median, zip(*times, strict=True))
    yield Measure("an edit shows on the web page, median ms", f"the plans follow at {rest:.0f} ms", first, 200)
