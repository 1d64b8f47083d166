"""The templates stay fit for a lecturer to edit."""

import re

import pytest
from jinja2 import meta

from tmmcalc.common.resources import TEMPLATES
from tmmcalc.common.vocabulary import languages, vocabulary
from tmmcalc.document.numbering import Numbering
from tmmcalc.document.templates import environment_for, render
from tmmcalc.document.writer import Writer

FILES = sorted(path for folder in (*languages(), "shared") for path in (TEMPLATES / folder).rglob("*.tex"))
each_template = pytest.mark.parametrize("path", FILES, ids=[path.relative_to(TEMPLATES).as_posix() for path in FILES])


@each_template
def test_its_lines_are_of_ordinary_length(path):
    lines = path.read_text("utf-8").splitlines()
    assert [number for number, line in enumerate(lines, 1) if len(line) > 120] == []


@each_template
def test_it_opens_with_the_variables_that_it_gets(path):
    source = path.read_text("utf-8")
    header = re.match(r"<#(.*?)#>", source, re.DOTALL)
    assert header, "it has no opening comment"
    listed = re.findall(r"(?m)^ +(\w+(?:, \w+)*)  +\S", header[1])
    used = meta.find_undeclared_variables(environment_for("uk", None).parse(source))
    # Jinja takes a name that is set inside a branch for one that comes from outside.
    assigned = set(re.findall(r"\w+", " ".join(re.findall(r"(?:%%|<%-?) *(?:set|macro) ([\w, ]+)", source))))
    assigned |= set(re.findall(r'import "[^"]+" as (\w+)', source))
    assert used - assigned - set(", ".join(listed).split(", ")) == set()


@pytest.mark.parametrize(
    ("typed", "printed"),
    [
        ("one\n  two\n  << 'three' >>\n  four\nfive", "one two three four\nfive"),
        ("one<% if false %>,\n  never<% endif %>\n  two", "one two"),
        ("one\n\n  two", "one\n\n  two"),
        ("one % a comment\n  two", "one % a comment\n  two"),
        ("5 \\% of\n  it", "5 \\% of it"),
        ("%% if true\n  one\n  two\n%% endif\n", "  one two\n"),
        ("<< ['one',\n  'two']|join >>", "onetwo"),
    ],
)
def test_an_indented_line_goes_on_from_the_one_above(tmp_path, typed, printed):
    (tmp_path / "uk").mkdir()
    (tmp_path / "uk" / "own.tex").write_text(typed, "utf-8")
    writer = Writer(Numbering(None), vocabulary("uk"))
    assert render("own.tex", "uk", tmp_path, {"w": writer}) == printed
