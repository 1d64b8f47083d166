"""The page's server, started as a user starts it, and Chromium to look at it with."""

import re
import shutil
import subprocess
import sys
from contextlib import contextmanager

from tests.support.paths import ROOT


class Server:
    """It can be stopped, and started again on the same port."""

    def __init__(self):
        self.address, self._process = "http://127.0.0.1:0", None

    def start(self):
        command = [sys.executable, "-m", "tmmcalc", "serve", "--port", self.address.rpartition(":")[2], "--no-browser"]
        self._process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.address = re.search(r"http://127\.0\.0\.1:\d+", self._process.stdout.readline())[0]

    def stop(self):
        self._process.terminate()
        self._process.communicate()

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_):
        if self._process.returncode is None:
            self.stop()


@contextmanager
def chromium():
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        arguments = ["--disable-background-networking", "--no-proxy-server"]
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=arguments)
        yield browser
        browser.close()


@contextmanager
def visit(browser, address):
    """A tab of a browser with nothing stored. No script may fail in it, and nothing may be asked of another site."""
    context, problems = browser.new_context(viewport={"width": 1400, "height": 900}, locale="uk-UA"), []
    context.on("weberror", lambda failure: problems.append(failure.error))
    context.on("request", lambda request: request.url.startswith((address, "blob:")) or problems.append(request.url))
    page = context.new_page()
    page.goto(address)
    yield page
    context.close()
    assert problems == []


def screenshot(page, name):
    page.screenshot(path=ROOT / "build" / "screenshots" / f"{name}.png")
