"""Messages in the user's language."""

import os
import pickle
import re
import subprocess
import sys

import pytest

import tmmcalc
from tests.support.faulty_variants import FAULTS, REFUSALS, SHAPER
from tests.support.languages import english_in
from tests.support.message_sources import plain_messages
from tests.support.paths import ROOT
from tests.support.programs import run
from tests.support.samples import SLIDER_CRANK
from tmmcalc.common.languages import note_languages
from tmmcalc.common.messages import Message, located
from tmmcalc.common.translation import catalogue_path, read_catalogue, translate

FONTS = ("Times New Roman", "Liberation Serif", "osifont")  # their names are the same in every language
each_language = pytest.mark.parametrize("lang", note_languages())


def in_locale(**variables):
    plain = {key: value for key, value in os.environ.items() if not key.startswith(("LC_", "LANG", "TMM_LANG"))}
    return {**plain, "PYTHONIOENCODING": "utf-8", **variables}


def refusal(path):
    with pytest.raises(tmmcalc.InputError) as raised:
        tmmcalc.solve(path)
    return raised.value.message


def gaps(text):
    return set(re.findall(r"\{(\w+)", text))


def test_the_catalogues_have_every_id_of_the_source_and_no_other():
    script = [sys.executable, ROOT / "scripts" / "update_catalogues.py", "--check"]
    checked = subprocess.run(script, capture_output=True, encoding="utf-8")
    assert checked.returncode == 0, checked.stdout + checked.stderr


def test_no_error_is_made_of_words_that_cannot_be_translated():
    assert plain_messages(ROOT / "tmmcalc") == []


def test_such_words_would_be_found(tmp_path):
    (tmp_path / "own.py").write_text('raise InputError(f"{path}: this is wrong")', "utf-8")
    assert plain_messages(tmp_path) == ["own.py:1"]


@each_language
def test_a_translation_keeps_every_gap_and_no_english(lang):
    entries = [entry for entry in read_catalogue(lang) if entry.id]
    assert len(entries) > 700, catalogue_path(lang)
    for entry in entries:
        english = entry.id[0] if entry.pluralizable else entry.id
        for words in entry.string if entry.pluralizable else [entry.string]:
            assert gaps(words) == gaps(english), english
            prose = re.sub(r'\{[^}]*\}|`[^`]*`|"[^"]*"|\[[^]]*\]|--engine embedded|tmm-report \w+', "", words)
            assert english_in(prose) == [], english
            if not english.startswith(FONTS):
                assert not re.search(r"\b[a-z]+ [a-z]+\b", prose), english
                assert re.search("[А-яіІ]", prose) or not re.search("[A-Za-z]", prose), english


def test_an_error_carries_an_id_and_arguments_and_prints_in_english(write):
    path = write(SLIDER_CRANK, 'from = "A"', 'from = "Z"')
    with pytest.raises(tmmcalc.InputError) as raised:
        tmmcalc.load(path)
    fault = raised.value.faults[0].message.parts[0]
    assert (fault.id, fault.arguments) == ('there is no point "{name}" before this group', {"name": "Z"})
    assert 'there is no point "Z" before this group' in str(raised.value)
    from_another_process = pickle.loads(pickle.dumps(raised.value))
    assert "до цієї групи точку «Z» не означено" in translate(from_another_process.message, "uk")


@each_language
@pytest.mark.parametrize("command", [(), ("build",), ("check",)])
def test_the_help_is_translated(lang, command):
    said = run(*command, "--help", env=in_locale(TMM_LANG=lang)).stdout
    assert re.search("Параметр[иы]:", said)
    assert not re.search(r"\b(the|Show|Usage|default)\b", said)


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


def test_users_words_are_not_translated():
    said = translate(located("add it", Message('did you mean "{name}"?', name="define it first")), "uk")
    assert said.startswith("add it: ") and "define it first" in said and "did you mean" not in said


def test_the_released_function_still_translates_finished_sentences():
    from tmmcalc.messages import translate as translate_text

    assert translate_text("press and cam.toml: line 7: define it first", "uk").startswith(
        "press and cam.toml: рядок 7: "
    )
    assert english_in(translate_text("link 4 has no extremes; name a slider or a rocker", "ru")) == []
