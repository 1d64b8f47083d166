"""The page's server, started as a user starts it; and the page itself, in Chromium."""

import base64
import io
import json
import re
import zipfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import httpx
import pytest

from tests.support.browser import Server, chromium, screenshot, visit
from tests.support.paths import ROOT
from tests.support.programs import run
from tests.support.samples import SLIDER_CRANK
from tests.support.variant_tables import SCHEME, TABLE

STATIC = ROOT / "tmmcalc" / "apps" / "web" / "static"


@pytest.fixture(scope="module")
def address():
    with Server() as server:
        yield server.address


@pytest.fixture
def client(address):
    with httpx.Client(base_url=address, trust_env=False, timeout=120) as client:
        yield client


def test_every_word_of_the_page_is_in_three_languages(client):
    words = client.get("/static/words.json").json()
    by_key = client.get("/api/words").json()["languages"]
    assert [by_key[lang]["words"]["open"] for lang in ("uk", "ru", "en")] == words["open"]
    assert all(len(texts) == 3 and all(texts) for texts in words.values())
    source = "".join(path.read_text("utf-8") for path in STATIC.iterdir())
    assert set(re.findall(r'(?:data-word="|data-label="|word\(")(\w+)"', source)) <= words.keys()
    assert "http" not in source


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({}, 200),
        ({"Host": "rebound.example"}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec-Fetch-Site": "cross-site"}, 403),
        ({"Content-Type": "text/plain"}, 415),
    ],
)
def test_only_our_own_page_is_answered(client, headers, status):
    assert client.post("/api/edit", json={"text": SLIDER_CRANK}, headers=headers).status_code == status


def test_every_machine_has_a_thumbnail_even_if_its_link_1_cannot_turn_fully(client):
    for machine in client.get("/api/machines").json():
        assert client.get(f"/api/machines/{machine['variants'][0]}.svg").status_code == 200, machine["name"]


def test_a_large_or_malformed_request_is_refused(client):
    assert client.post("/api/edit", json={"text": "#" * 3_000_001}).status_code == 413
    assert (
        client.post("/api/edit", content=iter([b"{}"]), headers={"Content-Type": "application/json"}).status_code == 411
    )
    assert client.post("/api/edit", json={"text": 1}).status_code == 422
    assert "200 kB" in client.post("/api/edit?lang=en", json={"text": "#" * 300_000}).json()["errors"][0]["message"]


def test_it_reads_no_file_but_its_own(client, write, tmp_path):
    write(TABLE, name="press.csv")
    for path in ("/static/..%2Fapp.py", f"/api/machines/{write(SLIDER_CRANK)}", "/api/builds/x/note.pdf", "/docs"):
        assert client.get(path).status_code == 404
    for text in (
        SCHEME.replace("press.csv", f"{tmp_path}/press.csv"),
        f"{SLIDER_CRANK}[document]\nprofile = '{tmp_path}'",
    ):
        assert (
            "reads no other files"
            in client.post("/api/edit?lang=en", json={"text": text}).json()["errors"][0]["message"]
        )
        assert client.post("/api/builds", json={"text": text}).status_code == 422


def test_a_scheme_opens_with_its_table_in_any_encoding(client):
    files = {"press.toml": SCHEME.encode("utf-16"), "таблиця.csv": TABLE.encode("cp1251")}
    body = {"files": {name: base64.b64encode(data).decode() for name, data in files.items()}, "label": "2"}
    opened = client.post("/api/open", json=body).json()
    state = client.post("/api/edit?lang=en", json={"text": opened["text"]}).json()
    assert (opened["name"], state["scene"]["results"][0]) == ("press_2", ["stroke", "250 mm"])


def test_a_build_that_another_has_stopped_says_so(client):
    first, second = (client.post("/api/builds", json={"text": SLIDER_CRANK}).json()["key"] for _ in range(2))
    with ThreadPoolExecutor(4) as askers:
        answers = list(askers.map(lambda key: client.get(f"/api/builds/{key}?lang=en").json(), [first, second] * 20))
    assert {answer["error"] for answer in answers[::2]} == {"the build was stopped; start it again"}
    assert {answer["error"] for answer in answers[1::2]} == {""}


def test_a_port_in_use(address):
    assert "choose another" in run("serve", "--no-browser", "--port", address.rpartition(":")[2], status=3).stderr


@pytest.fixture
def page(address):
    with chromium() as browser, visit(browser, address) as page:
        yield page


@pytest.mark.chromium
def test_from_a_machine_to_the_pdf(page, client):
    from playwright.sync_api import expect

    expect(page.locator("#cards img")).to_have_count(36)
    page.wait_for_load_state("networkidle")
    screenshot(page, "gallery")
    page.get_by_role("button", name="Механізм подачі заготовок").click()
    length = page.get_by_label("l_OA довжина кривошипа")
    expect(length).to_have_value("85")
    expect(page.locator("#pictures figure")).to_have_count(7)
    stroke = page.locator("#stroke").inner_text()
    screenshot(page, "editor")

    length.fill("300")
    expect(length).to_have_attribute("aria-invalid", "true")
    expect(length).to_have_accessible_description(re.compile("мм.*оберт"))
    expect(page.locator('#scheme g[color="#d01818"]')).to_have_count(1)
    screenshot(page, "jam")
    length.fill("вісімдесят")
    expect(page.locator("#stage-view")).to_have_class("stale")
    length.fill("80,5")
    expect(page.locator("#remarks .error")).to_have_count(0)
    expect(page.locator("#stroke")).not_to_have_text(stroke)

    page.get_by_text("Титульний аркуш і основний напис").click()
    page.get_by_label("виконавець").fill("<b>Студентка</b>")
    page.get_by_role("button", name="Скласти проєкт").click()
    expect(page.locator("#progress")).to_be_visible()
    before = page.locator("#pictures").inner_html()
    page.locator("#angle").fill("200")
    page.wait_for_function("(before) => document.getElementById('pictures').innerHTML !== before", arg=before)
    assert page.locator("#progress").is_visible(), "the page answers while it builds"
    expect(page.locator("#stage")).to_contain_text("Готово", timeout=600_000)
    page.wait_for_load_state("networkidle")
    screenshot(page, "built")

    def download(name):
        with page.expect_download() as started:
            page.get_by_role("link", name=name, exact=True).click()
        return Path(started.value.path()).read_bytes()

    assert download("Записка, PDF").startswith(b"%PDF")
    archive = zipfile.ZipFile(io.BytesIO(download("Увесь проєкт, ZIP")))
    inside = {name.partition("/")[2]: archive.read(name) for name in archive.namelist()}
    assert inside["note.docx"] == download("Записка, DOCX") and inside["sheet5.dxf"] == download("Аркуш 5, DXF")
    assert json.loads(inside["results.json"])["params"]["l_OA"] == 0.0805
    assert "Студентка" in inside["note.tex"].decode()
    link = page.get_by_role("link", name="Записка, PDF").get_attribute("href")
    assert client.get(link.replace("note.pdf", "..%2Fstatus.json")).status_code == 404


@pytest.mark.chromium
def test_groups_text_and_files_by_keyboard_on_a_narrow_screen(page, write):
    from playwright.sync_api import expect

    def press(selector, key="Enter"):
        for _ in range(150):
            if page.locator(selector).evaluate("(element) => element === document.activeElement"):
                return page.keyboard.press(key)
            page.keyboard.press("Tab")
        pytest.fail(f"Tab does not reach {selector}")

    page.set_viewport_size({"width": 360, "height": 740})
    page.locator("#lang").select_option("en")
    expect(page.locator("#machines")).to_have_text("Machines")
    page.locator("#files").set_input_files(write(SLIDER_CRANK))
    expect(page.locator("#stroke")).to_have_text("200 mm")
    press("#angle", "Home")
    expect(page.locator("#degrees")).to_have_text("0°")
    press("#add")
    expect(page.get_by_text("Assur group 2: RRR")).to_be_visible()
    press("#flip-1")
    expect(page.locator('[id="field-linkage.groups[2].side"]')).to_have_value("right")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    screenshot(page, "narrow")
    press("#remove-1")
    expect(page.get_by_text("Assur group 2")).to_have_count(0)
    press("#as-text")
    page.locator("#text").fill(SLIDER_CRANK.replace("0.1", "0,125"))
    expect(page.locator("#stroke")).to_have_text("250 mm")
    with page.expect_download() as saved:
        press("#save")
    assert "0,125" in Path(saved.value.path()).read_text()
    press("#undo")
    expect(page.locator("#stroke")).to_have_text("200 mm")


@pytest.mark.chromium
def test_given_lengths_replace_a_synthesis_and_a_half_typed_number_keeps_its_unit(page):
    from playwright.sync_api import expect

    page.locator("#rgr2").click()
    page.locator("#own-lengths").click()
    expect(page.locator("#own-lengths")).to_have_count(0)
    expect(page.locator('[id="field-params.K"]')).to_have_count(0)
    page.get_by_text("Нерухомі точки").click()
    place = page.locator('[id^="field-linkage.pivots"]').first
    place.fill("0,")
    expect(page.locator("#stage-view")).to_have_class("stale")
    place.fill("0,001")
    expect(page.locator("#stage-view")).not_to_have_class("stale")
    expect(place).to_have_accessible_description(re.compile("^м( |$)"))
