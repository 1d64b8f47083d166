"""The page loses no work, and builds and saves what it shows: in Chromium, with wrong things in a wrong order."""

import io
import json
import re
import tomllib
import zipfile
from pathlib import Path

import pytest
from playwright.sync_api import expect

import tmmcalc
from tests.support.browser import Server, chromium, screenshot, visit
from tests.support.samples import SLIDER_CRANK, edited

pytestmark = pytest.mark.chromium
NO_SERVER = "Немає зв’язку"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture(scope="module")
def server():
    with Server() as server:
        yield server


@pytest.fixture
def page(browser, server):
    with visit(browser, server.address) as page:
        yield page


def field(page, name):
    """Its section is opened, as a user would have to."""
    found = page.locator(f'[id="field-{name}"]')
    page.locator("#editor").wait_for()
    found.evaluate("(input) => { input.closest('details').open = true }")
    return found


def unit(page, name):
    return page.locator(f'[id="field-{name}-unit"]')


def open_text(page, text, name="mine.toml"):
    page.locator("#cards button").first.wait_for(state="attached")
    page.locator("#files").set_input_files({"name": name, "mimeType": "text/plain", "buffer": text.encode()})


def open_slider_crank(page):
    open_text(page, SLIDER_CRANK)
    expect(page.locator("#stroke")).to_have_text("200 мм")


def saved(page):
    with page.expect_download() as download:
        page.locator("#save").click()
    return Path(download.value.path()).read_text("utf-8")


def built(page):
    """The files in the project's ZIP."""
    page.locator("#build").click()
    with page.expect_download(timeout=600_000) as download:
        page.get_by_role("link", name="Увесь проєкт, ZIP").click(timeout=600_000)
    archive = zipfile.ZipFile(io.BytesIO(Path(download.value.path()).read_bytes()))
    return {name.partition("/")[2]: archive.read(name) for name in archive.namelist()}


def test_what_is_typed_while_the_server_is_stopped_is_built_and_old_downloads_go(browser):
    with Server() as server, visit(browser, server.address) as page:
        open_slider_crank(page)
        server.stop()
        field(page, "linkage.crank.length").fill("0,125")
        field(page, "document.student").fill("Студент Перший")
        page.locator("#save").click()
        expect(page.locator("#trouble")).to_contain_text(re.compile(f"не збережено.*{NO_SERVER}", re.DOTALL))
        screenshot(page, "no-server")
        server.start()
        files = built(page)
        assert tomllib.loads(files["mine.toml"].decode())["linkage"]["crank"]["length"] == 0.125
        assert json.loads(files["results.json"])["linkage"]["stroke"] == pytest.approx(0.25)
        assert "Студент Перший" in files["note.tex"].decode()
        expect(page.locator("#trouble")).to_be_empty()

        server.stop()
        field(page, "linkage.crank.rpm").fill("150")
        expect(page.locator("#outdated")).to_be_visible()
        server.start()
        expect(page.locator("#downloads a")).to_have_count(0)
        expect(page.locator("#stage")).not_to_contain_text("Готово")
        screenshot(page, "build-gone")

        page.locator("#build").click()
        expect(page.locator("#progress")).to_be_visible()
        server.stop()
        expect(page.locator("#progress")).to_be_hidden()
        expect(page.locator("#stage")).to_contain_text("ще раз")
        expect(page.locator("#build")).to_be_enabled()


def test_typing_that_never_reached_the_server_outlives_a_reload(page):
    open_slider_crank(page)
    page.route("**/api/edit*", lambda route: route.abort())
    field(page, "linkage.crank.length").fill("0.15")
    field(page, "document.student").fill("Студент Перший")
    page.reload()
    page.unroute("**/api/edit*")
    page.locator("#resume").click()
    expect(page.locator("#stroke")).to_have_text("300 мм")
    expect(field(page, "document.student")).to_have_value("Студент Перший")


def test_the_text_is_saved_without_the_server_and_the_form_waits_for_it(page):
    open_slider_crank(page)
    page.route("**/api/edit*", lambda route: route.abort())
    page.locator("#as-text").click()
    page.locator("#text").fill(text := SLIDER_CRANK.replace("0.1", "0.15"))
    assert saved(page) == text
    page.locator("#as-form").click()
    expect(field(page, "linkage.crank.length")).to_be_disabled()
    page.unroute("**/api/edit*")
    expect(field(page, "linkage.crank.length")).to_have_value("0.15")


def test_slow_answers_lose_no_key_and_a_double_click_removes_one_group(page):
    page.locator("#variant10").click()
    held = []
    field(page, "params.m2")
    page.route("**/api/edit*", lambda route: held.append(route))
    field(page, "params.m2").fill("")
    page.keyboard.type("7,25")
    field(page, "document.student").press_sequentially("Студент Перший")
    with page.expect_download() as download:
        page.locator("#save").click()
        page.unroute("**/api/edit*")  # this lets the held requests go
    raw = tomllib.loads(Path(download.value.path()).read_text("utf-8"))
    assert held and (raw["params"]["m2"], raw["document"]["student"]) == ("7,25 кг", "Студент Перший")

    page.locator("#add").click()
    field(page, "linkage.groups[3].joint")
    field(page, "linkage.groups[2].joint")
    page.locator("#remove-1").evaluate("(button) => { button.click(); button.click() }")
    assert [group["links"] for group in tomllib.loads(saved(page))["linkage"]["groups"]] == [[2, 3], [6, 7]]


def test_a_description_that_is_too_long_is_kept_and_not_built(page):
    open_slider_crank(page)
    field(page, "document.description").fill(long := "Довгий опис. " * 500)
    field(page, "linkage.crank.length").fill("0.15")
    assert tomllib.loads(saved(page))["document"]["description"] == long
    expect(field(page, "document.description")).to_have_attribute("aria-invalid", "true")
    page.locator("#build").click()
    expect(page.locator("#trouble")).to_contain_text("5000")


def test_a_value_that_no_file_can_hold_stays_on_screen_and_stops_saving(page):
    open_slider_crank(page)
    field(page, "document.description").fill(huge := "я" * 150_000)
    field(page, "linkage.crank.length").fill("0.15")
    expect(page.locator("#stroke")).to_have_text("300 мм")
    assert field(page, "document.description").input_value() == huge
    page.locator("#save").click()
    expect(page.locator("#trouble")).to_contain_text(re.compile("не збережено.*як працює машина", re.DOTALL))
    screenshot(page, "refused")
    field(page, "document.description").fill("Коротко.")
    assert tomllib.loads(saved(page))["document"]["description"] == "Коротко."


def test_two_tabs_keep_two_drafts(page, server):
    open_slider_crank(page)
    field(page, "document.student").fill("Студент Перший")
    saved(page)
    other = page.context.new_page()
    other.goto(server.address)
    other.locator("#resume").click()
    field(other, "document.student").fill("Студент Другий")
    saved(other)
    field(page, "linkage.crank.length").fill("0.15")
    expect(page.locator("#stroke")).to_have_text("300 мм")
    for tab, student, stroke in ((other, "Студент Другий", "200 мм"), (page, "Студент Перший", "300 мм")):
        tab.reload()
        tab.locator("#resume").click()
        expect(field(tab, "document.student")).to_have_value(student)
        expect(tab.locator("#stroke")).to_have_text(stroke)
    other.close()
    page.locator("#machines").click()
    expect(page.locator("#drafts li")).to_have_count(2)
    screenshot(page, "drafts")
    page.locator("#drafts").get_by_role("link", name=re.compile("^mine.*Студент Другий")).click()
    expect(page.locator("#stroke")).to_have_text("200 мм")


def test_a_broken_or_empty_file_costs_no_work(page):
    open_slider_crank(page)
    field(page, "linkage.crank.length").fill("0.15")
    expect(page.locator("#stroke")).to_have_text("300 мм")
    open_text(page, " \n", "empty.toml")
    expect(page.locator("#trouble")).to_contain_text("empty.toml")
    expect(page.locator("#stroke")).to_have_text("300 мм")
    open_text(page, "[linkage", "broken.toml")
    expect(page.locator("#text")).to_have_value("[linkage")
    page.reload()
    page.locator("#resume").click()
    page.locator("#undo").click()
    expect(page.locator("#stroke")).to_have_text("300 мм")
    expect(field(page, "linkage.crank.length")).to_be_visible()


def test_open_asks_nothing_before_the_file_chooser(page):
    """A browser opens the chooser only within seconds of the click."""
    open_slider_crank(page)
    field(page, "linkage.crank.length").fill("0.15")
    expect(page.locator("#stroke")).to_have_text("300 мм")
    questions = []
    page.on("dialog", lambda dialog: (questions.append(dialog.message), dialog.accept()))
    with page.expect_file_chooser():
        page.locator("#open").click()
    assert questions == []


def test_another_variant_or_machine_keeps_the_title_page(page):
    page.locator("#variant3").click()
    field(page, "document.student").fill("Студент Перший")
    field(page, "document.title").fill("Мій прес")
    field(page, "params.F_ко").fill("50")
    expect(page.locator("#title")).to_have_text("Мій прес")
    page.once("dialog", lambda dialog: dialog.accept())
    page.locator("#sample").select_option("variant3_2")
    expect(field(page, "params.F_ко")).to_have_value("42")
    document = tomllib.loads(saved(page))["document"]
    assert [document[key] for key in ("student", "title", "variant")] == ["Студент Перший", "Мій прес", "2"]
    page.locator("#undo").click()
    expect(field(page, "params.F_ко")).to_have_value("50")
    expect(page.locator("#sample")).to_have_value("variant3_1")
    page.locator("#machines").click()
    page.locator("#variant10").click()
    expect(page.locator("#title")).to_have_text("Стругальний верстат")
    expect(field(page, "document.student")).to_have_value("Студент Перший")


def test_a_cancelled_or_failed_change_of_variant_shows_the_old_number(page):
    page.locator("#variant3").click()
    page.route("**/api/machines/variant3_4*", lambda route: route.abort())
    page.locator("#sample").select_option("variant3_4")
    expect(page.locator("#trouble")).to_contain_text("Варіант не змінено")
    expect(page.locator("#sample")).to_have_value("variant3_1")
    field(page, "params.F_ко").fill("50")
    page.once("dialog", lambda dialog: dialog.dismiss())
    page.locator("#sample").select_option("variant3_2")
    expect(page.locator("#sample")).to_have_value("variant3_1")
    expect(field(page, "params.F_ко")).to_have_value("50")


def test_a_number_is_taken_in_the_unit_beside_it(page, write):
    page.locator("#variant3").click()
    field(page, "params.F_ко").fill("")
    field(page, "params.l_O1C").fill("780/2")
    saved(page)
    page.reload()
    page.locator("#resume").click()
    expect(unit(page, "params.F_ко")).to_have_text("кН")
    field(page, "params.F_ко").press_sequentially("36")
    field(page, "params.l_CD").fill("l_O1C - 0.15")
    expect(unit(page, "params.l_CD")).to_have_text("м")
    field(page, "params.m5").fill("0,06 т")
    expect(unit(page, "params.m5")).to_have_text("т")
    field(page, "params.K").fill("1,15 мм")
    saved(page)
    field(page, "params.K").fill("1,15")
    params = tmmcalc.load(write(saved(page))).params
    values = [params[name].value for name in ("F_ко", "l_O1C", "l_CD", "m5", "K")]
    assert values == pytest.approx([36_000, 0.39, 0.24, 60, 1.15])


def test_a_number_typed_over_a_formula_takes_the_formula_s_data_away(page):
    page.locator("#variant11").click()
    expect(unit(page, "params.l_O1B")).to_be_visible()
    field(page, "params.l_OA").fill("90")
    field(page, "params.l_O1B").fill("2")
    expect(page.locator('[id="field-params.H"]')).to_have_count(0)
    expect(page.locator("#notice")).to_contain_text("H, K")
    page.keyboard.type("*H")
    expect(field(page, "params.H")).to_have_value("360")
    field(page, "params.l_O1B").fill("580")
    params = tomllib.loads(saved(page))["params"]
    assert params["l_O1B"] == "580 мм" and not params.keys() & {"H", "K", "theta"}
    screenshot(page, "typed-lengths")


def test_lengths_typed_in_the_text_leave_data_that_one_button_removes(page):
    page.locator("#variant11").click()
    page.locator("#as-text").click()
    text = page.locator("#text").input_value()
    page.locator("#text").fill(edited(text, "l_OO1*sin(theta/2)", "90 мм", "H/(2*sin(theta/2))", "580 мм"))
    expect(page.locator("#remarks .warning").filter(has_text="document.origin")).to_have_count(1)
    page.locator("#as-form").click()
    expect(page.locator("#form")).to_contain_text("theta, H, K")
    screenshot(page, "unused")
    page.locator("#remove-unused").click()
    assert not tomllib.loads(saved(page))["params"].keys() & {"H", "K", "theta"}
    expect(page.locator("#remarks li")).to_have_count(0)


def test_a_load_can_be_appended_after_a_group_is_replaced(page):
    page.locator("#variant10").click()
    field(page, "linkage.groups[2].joint")
    page.locator("#remove-1").click()
    page.locator("#kind").select_option("RRP")
    page.locator("#add").click()
    joint = field(page, "linkage.groups[2].joint").input_value()
    page.locator("#as-text").click()
    load = f'\n[[linkage.loads]]\nlink = 5\npoint = "{joint}"\nforce = 2000\n'
    page.locator("#text").fill(page.locator("#text").input_value() + load)
    page.locator("#as-form").click()
    field(page, "linkage.loads[1].force").fill("2500")
    raw = tomllib.loads(saved(page))
    expect(page.locator("#remarks .error")).to_have_count(0)
    assert (raw["linkage"]["output"]["link"], raw["linkage"]["loads"][0]["force"]) == (5, 2500)
    assert not raw["params"].keys() & {"l_CD", "a", "m4", "m5", "F_ко"}


def test_a_warning_is_told_from_an_error(page):
    open_slider_crank(page)
    field(page, "linkage.loads[1].force").fill("2")
    expect(page.locator("#remarks .warning")).to_contain_text(re.compile("Попередження.*кН"))
    expect(page.locator("#remarks .error")).to_have_count(0)
    field(page, "linkage.crank.length").fill("100")
    expect(page.locator("#remarks .error")).to_contain_text("Помилка")
    expect(page.locator("#remarks .warning").filter(has_text="100 мм")).to_have_count(1)
    screenshot(page, "warnings")


def test_a_table_s_warnings_are_shown_with_each_of_its_variants(page):
    scheme = 'table = "own.csv"\n' + SLIDER_CRANK.replace("0.1", '"r"').replace("1000", '"F"')
    table = "Параметр;Позначення;1;2\nрадіус, мм;r;100;125\nсила опору;F;2;3\nПримітка: сили в кН\n"
    files = {"own.toml": scheme, "own.csv": table}
    page.locator("#cards button").first.wait_for()
    page.locator("#files").set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": text.encode()} for name, text in files.items()]
    )
    page.locator("#sample").select_option("2")
    expect(page.locator("#stroke")).to_have_text("250 мм")
    expect(page.locator("#remarks .warning")).to_contain_text(re.compile("own.csv.*кН"))


def test_a_draft_of_the_first_release_opens_and_a_damaged_one_is_passed_over(page):
    draft = {"saved": SLIDER_CRANK, "name": "mine", "text": SLIDER_CRANK.replace("0.1", "0.15"), "labels": []}
    page.evaluate("(draft) => { localStorage.draft = draft; localStorage['draft-2'] = '{' }", json.dumps(draft))
    page.reload()
    page.locator("#resume").click()
    expect(page.locator("#stroke")).to_have_text("300 мм")
    page.go_back()
    page.locator("#variant3").click()
    expect(page.locator("#title")).to_have_text("Витяжний прес")
    page.go_back()
    page.locator("#drafts").get_by_role("link", name=re.compile("^mine")).click()
    expect(page.locator("#stroke")).to_have_text("300 мм")


def test_a_full_storage_is_reported_and_the_page_still_works(page):
    open_slider_crank(page)
    fill = """() => {
        for (let size = 1 << 22, key = 0; size; ) {
            try { localStorage[key++] = "x".repeat(size) } catch { size >>= 1 }
        }
    }"""
    page.evaluate(fill)
    field(page, "document.description").fill("Опис. " * 100)
    field(page, "linkage.crank.length").fill("0.15")
    expect(page.locator("#stroke")).to_have_text("300 мм")
    expect(page.locator("#trouble")).to_contain_text("Браузер не зберігає")
    page.once("dialog", lambda dialog: dialog.dismiss())
    page.locator("#machines").click()
    page.locator("#variant3").click()
    page.locator("#resume").click()
    assert tomllib.loads(saved(page))["linkage"]["crank"]["length"] == 0.15


def test_an_undone_change_can_be_redone_and_a_draft_deleted(page):
    open_slider_crank(page)
    field(page, "linkage.crank.length").fill("0.15")
    page.locator("#undo").click()
    expect(field(page, "linkage.crank.length")).to_have_value("0.1")
    page.locator("#redo").click()
    expect(page.locator("#stroke")).to_have_text("300 мм")
    page.locator("#machines").click()
    page.once("dialog", lambda dialog: dialog.accept())
    page.locator("#drafts button").click()
    expect(page.locator("#resume")).to_be_hidden()
    assert page.evaluate("Object.keys(localStorage)") == ["lang"]
