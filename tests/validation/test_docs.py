"""The documents' examples run, and their links lead somewhere."""

import re
import shlex

import pytest

import tmmcalc
from tests.support.paths import ROOT
from tests.support.programs import run
from tmmcalc.variant.catalogue import catalogue, expand

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def examples(language):
    return [
        code for page in PAGES for code in re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    ]


def test_the_example_variants_build(write, tmp_path):
    assert examples("toml")
    write(*examples("csv"), name="press.csv")
    for text in (text for text in examples("toml") if "based_on" not in text):
        variant = tmmcalc.load(expand(str(write(text)))[-1])
        assert all(file.is_file() for file in tmmcalc.build(variant, tmp_path, engine="embedded").files)


@pytest.mark.parametrize("page", [page for page in PAGES if "```sh" in page.read_text("utf-8")], ids=lambda p: p.name)
def test_a_pages_commands_run_in_order(page, tmp_path):
    """All but `serve`, which does not end; the web page's tests start it."""
    text = page.read_text("utf-8")
    for roster in re.findall(r"```text\n(.*?)```", text, re.DOTALL):
        (tmp_path / "group.csv").write_text(roster, "utf-8")
    script = "".join(re.findall(r"```sh\n(.*?)```", text, re.DOTALL))
    commands = [shlex.split(line, comments=True)[1:] for line in script.splitlines() if line.startswith("tmm-report")]
    assert commands
    for command in commands:
        assert command == ["serve"] or run(*command, cwd=tmp_path).stdout


def test_the_catalogues_page_shows_every_machine():
    page = (ROOT / "docs" / "catalogue.md").read_text("utf-8")
    for entry in catalogue():
        assert f"(catalogue/{entry.scheme.path.stem}.png)" in page
        assert entry.raw()["document"]["title"] in page


def test_the_python_example_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (code,) = examples("python")
    exec(code, {})
    assert (tmp_path / "build" / "variant13_3" / "note.pdf").is_file()


def test_links_lead_to_files():
    links = [(page, target) for page in PAGES for target in re.findall(r"\]\(([^)#]+)", page.read_text("utf-8"))]
    assert [target for page, target in links if not (page.parent / target).is_file()] == []
