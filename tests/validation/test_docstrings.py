"""The examples in the package's docstrings give what they show."""

import doctest
from importlib import import_module

import pytest

from tests.support.paths import ROOT


def modules_with_examples():
    names = []
    for file in sorted((ROOT / "tmmcalc").rglob("*.py")):
        if ">>> " in file.read_text("utf-8"):
            parts = file.relative_to(ROOT).with_suffix("").parts
            names.append(".".join(parts).removesuffix(".__init__"))
    return names


def test_the_package_itself_has_an_example():
    assert "tmmcalc" in modules_with_examples()


@pytest.mark.parametrize("name", modules_with_examples())
def test_a_modules_examples_hold(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    outcome = doctest.testmod(import_module(name), verbose=False, optionflags=flags)
    assert outcome.attempted > 0
    assert outcome.failed == 0
