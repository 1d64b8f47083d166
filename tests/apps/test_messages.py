"""Messages in the user's language."""

import os
import re
import tomllib
from collections import Counter

import pytest

from tests.support.faulty_variants import FAULTS, REFUSALS, SHAPER, refusal
from tests.support.languages import english_in
from tests.support.message_sources import english_clauses
from tests.support.paths import ROOT
from tests.support.programs import run
from tests.support.samples import SLIDER_CRANK
from tmmcalc.common.messages import catalogue, translate

each_language = pytest.mark.parametrize("lang", ["uk", "ru"])


def in_locale(**variables):
    plain = {key: value for key, value in os.environ.items() if not key.startswith(("LC_", "LANG", "TMM_LANG"))}
    return {**plain, "PYTHONIOENCODING": "utf-8", **variables}


@each_language
def test_every_clause_of_the_source_is_translated(lang):
    assert len(clauses := english_clauses()) > 400
    assert [clause for clause in clauses if clause not in catalogue(lang)] == []


@each_language
def test_no_clause_is_translated_in_two_files(lang):
    files = [tomllib.loads(path.read_text("utf-8")) for path in (ROOT / "templates" / lang / "messages").iterdir()]
    counts = Counter(clause for translations in files for clause in translations)
    assert counts.keys() == catalogue(lang).keys()
    assert [clause for clause, count in counts.items() if count > 1] == []


@each_language
def test_a_translation_keeps_every_gap(lang):
    assert catalogue(lang).keys() == catalogue("uk").keys()
    for english, words in catalogue(lang).items():
        marks = [f"<{number}>" for number in range(english.count("{}"))]
        assert sorted(re.findall(r"<\d>", words.format(*marks))) == marks, english
        assert english_in(words) == [], english


@pytest.mark.parametrize("edits", [edits for edits, _ in REFUSALS], ids=range(len(REFUSALS)))
def test_no_english_is_left_in_a_refusal(write, edits):
    message = refusal(write(SLIDER_CRANK, *edits))
    assert english_in(message)
    assert english_in(translate(message, "uk")) == english_in(translate(message, "ru")) == []


def test_no_english_is_left_in_the_faults_of_any_section(write):
    for old, new, *_ in FAULTS:
        message = refusal(write(SHAPER, old, new))
        assert english_in(translate(message, "uk")) == english_in(translate(message, "ru")) == [], message


@pytest.mark.parametrize(
    ("variables", "arguments", "opening"),
    [
        ({"LANG": "uk_UA.UTF-8"}, (), "помилка: "),
        ({"LC_ALL": "ru_RU.UTF-8", "LANG": "uk_UA.UTF-8"}, ("--lang", "uk"), "ошибка: "),
        ({"LANG": "uk_UA.UTF-8", "TMM_LANG": "en"}, (), "error: "),
        ({"LANG": "C"}, ("--lang", "ru"), "ошибка: "),
        ({"LANG": "de_DE.UTF-8"}, (), "error: "),
        ({"LANG": "uk_UA.UTF-8", "PYTHONIOENCODING": "ascii"}, (), "error: "),
    ],
)
def test_the_language_follows_the_user(variables, arguments, opening):
    assert run("build", "sixbr", *arguments, status=2, env=in_locale(**variables)).stderr.startswith(opening)


def test_a_dos_console_gets_readable_ukrainian():
    said = run("calc", "sixbr", status=2, env=in_locale(TMM_LANG="uk", PYTHONIOENCODING="cp866"), encoding="cp866")
    assert said.stderr.startswith("помилка: ") and said.stderr.count("?") == 1


@each_language
def test_results_and_warnings_are_said_in_it_but_stored_in_english(lang):
    said = run("calc", "sixbar", env=in_locale(TMM_LANG=lang))
    assert said.stderr and english_in(said.stdout + said.stderr) == []
    assert "is undercut" in run("calc", "sixbar", "--json", env=in_locale(TMM_LANG=lang)).stdout


def test_users_words_in_quotes_are_not_translated():
    assert '"add it; a length"' in translate('"add it; a length" is not allowed', "uk")
    assert translate("press and cam.toml: add it", "uk").startswith("press and cam.toml: ")
