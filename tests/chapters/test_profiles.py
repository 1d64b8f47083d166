"""Profiles: ours, and a department's own."""

import re

import pdfplumber
import pytest

import tmmcalc
from tests.support.composing import set_out
from tests.support.layout_checks import assert_laid_out
from tests.support.note_checks import assert_sound
from tests.support.paths import ROOT
from tests.support.pdf_pages import MM, assert_inside_the_frame, pages_of
from tests.support.programs import ENGINES, run
from tests.support.samples import SLIDER_CRANK


@pytest.fixture
def department(tmp_path):
    def save(text, **templates):
        (tmp_path / "kafedra" / "uk").mkdir(parents=True, exist_ok=True)
        (tmp_path / "kafedra" / "profile.toml").write_text(text, "utf-8")
        for name, template in templates.items():
            (tmp_path / "kafedra" / "uk" / f"{name}.tex").write_text(template, "utf-8")
        return str(tmp_path / "kafedra")

    return save


@pytest.mark.parametrize("lang", ["uk", "ru"])
def test_vntu_has_four_chapters_gears_first_and_numbers_by_chapter(lang):
    tex, materials = set_out(tmmcalc.solve("variant13_3"), lang, "vntu")
    chapters = re.split(r"\\tmmchapter\{", tex.split(r"\tmmappendix")[0])[1:]
    assert [re.search("зуб|важ|рычаж|махов|кулач", text.split("}")[0].lower())[0][0] for text in chapters] == [
        *("з", "в" if lang == "uk" else "р", "м", "к")
    ]
    for number, text in enumerate(chapters, 1):
        for word in ("Таблиц.", "Рисунок"):
            found = re.findall(rf"\{{{word}~(\S+)~[—–]", text)
            assert found and found == [f"{number}.{n}" for n in range(1, len(found) + 1)]
    assert [sheet.subject for sheet in materials.album.sheets][:2] == ["gears_sheet", "kinematics_sheet"]
    assert_sound(tex)


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("name", ["rgr1_1", "rgr2_8"])
def test_the_short_assignment_has_twelve_steps_and_one_a2_sheet(built, name, engine):
    project = built(name, engine)
    assert len(re.findall(r"\\tmm(?:chapter|step)\{", (project.folder / "note.tex").read_text("utf-8"))) == 12
    pages = pages_of(project.folder / "note.pdf")
    assert len(pages) < 25 and "РГР ТММ" in pages[-1].block
    assert_inside_the_frame(pages)
    (sheet,) = project.folder.glob("sheet*")
    with pdfplumber.open(sheet) as pdf:
        assert (round(pdf.pages[0].width / MM), round(pdf.pages[0].height / MM)) == (594, 420)


@pytest.mark.parametrize("name", [f"rgr{task}_{variant}" for task in (1, 2) for variant in range(1, 9)])
def test_each_short_assignment_reaches_its_time_ratio(name):
    results = tmmcalc.solve(name)
    assert results.linkage.stroke.time_ratio == pytest.approx(results.variant.params["K"].value, rel=1e-6)
    assert [group.kind for group in results.linkage.mechanism.groups] == ["RRR" if name < "rgr2" else "RRP"]


@pytest.mark.parametrize("name", ["variant13_3", "variant15_1"])
def test_a_whole_project_fits_on_a2_sheets(department, name):
    tex, materials = set_out(tmmcalc.solve(name), "uk", department('sheet_format = "A2"'))
    assert (materials.album.size.width, materials.album.size.height) == (594, 420)
    assert len(materials.album.sheets) > 5 and not re.search("формату~?\\s?[AА]1", tex)
    assert_laid_out(materials.album)
    assert_sound(tex)


@pytest.mark.parametrize("engine", ENGINES)
def test_the_documented_department_profile(department, write, tmp_path, engine):
    page = (ROOT / "docs" / "profiles.md").read_text("utf-8")
    profile, template = (re.search(rf"```{kind}\n(.*?)```", page, re.DOTALL)[1] for kind in ("toml", "latex"))
    assert (profile + template).count("\n") <= 10
    department(profile, introduction=template)
    variant = write(SLIDER_CRANK + '[document]\ntitle = "Прес"\ntask = 7\nvariant = 2')
    run("build", variant, "--profile", "kafedra", "--engine", engine, cwd=tmp_path)
    note = tmp_path / "build" / "variant" / "note.pdf"
    pages = pages_of(note)
    text = " ".join(" ".join(page.text for page in pages).split())
    for phrase in ("Кафедра прикладної механіки", "ВСТУП Проєкт «Прес» виконано за завданням", "Таблиця 3.1 —"):
        assert phrase in text
    assert "ТММ.07.02" in pages[-1].block.replace(" ", "")
    with pdfplumber.open(note) as pdf:
        contents = pdf.pages[next(number for number, page in enumerate(pages) if page.has_form_2)]
        assert "Керівник" in "".join(char["text"] for char in contents.chars)
        sizes = [round(char["size"]) for char in pdf.pages[2].chars]
        assert max(set(sizes), key=sizes.count) == 12
    assert_inside_the_frame(pages)


def test_parts_can_be_dropped_reordered_and_added(department):
    folder = department('parts = ["title", "cam", "safety", "pair", "references", "appendices"]', safety="Обережно.")
    tex, materials = set_out(tmmcalc.solve("variant13_3"), "uk", folder)
    assert re.findall(r"КУЛАЧКОВОГО|Обережно|ЕВОЛЬВЕНТНОГО|МАХОВИКА", tex) == [
        "КУЛАЧКОВОГО",
        "Обережно",
        "ЕВОЛЬВЕНТНОГО",
    ]
    assert len(materials.album.sheets) == 2


def test_a_changed_template_is_built_again(department, tmp_path):
    for text in ("Перший", "Другий"):
        folder = department('based_on = "rgr"', title=text)
        run("build", "rgr1_1", "--profile", folder, "--engine", "embedded", "--out", tmp_path)
        assert text in (tmp_path / "rgr1_1" / "note.tex").read_text("utf-8")


@pytest.mark.parametrize(
    ("text", "templates", "message"),
    [
        ("sise = 12", {}, r'profile.toml.*sise.*"size"'),
        ("size = 30", {}, r"profile.toml.*size.*14"),
        ('parts = ["title", "forces"]', {}, r'"forces" refers to structure'),
        ('parts = ["titel"]', {}, r'"title"'),
        ("[uk.title_block]\nchecker = 'x'", {}, r'uk.title_block.checker.*"checked"'),
        ("", {"title": "\n<< nothing >>"}, r"title.tex, line 2.*nothing"),
        ("", {"title": "<< w.__class__.__init__ >>"}, r"title.tex, line 1.*unsafe"),
    ],
)
def test_a_faulty_profile_is_named(department, write, tmp_path, text, templates, message):
    with pytest.raises(tmmcalc.InputError, match=f"(?s){message}"):
        tmmcalc.build(write(SLIDER_CRANK), tmp_path, profile=department(text, **templates))


def test_a_profiles_folder_is_found_beside_the_variant_file(department, write):
    folder = department('based_on = "rgr"')
    assert tmmcalc.load(write(f'{SLIDER_CRANK}[document]\nprofile = "kafedra"\n')).document.profile == folder
