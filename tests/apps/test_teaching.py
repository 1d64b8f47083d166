"""The instructor's commands. A student's answers come from the independent solver's cases and from closed forms."""

import csv
import json
import math

import openpyxl
import pdfplumber
import pytest

import tmmcalc
from tests.support.composing import set_out
from tests.support.paths import case_path
from tests.support.programs import ENGINES, run
from tests.support.samples import SLIDER_CRANK, edited
from tmmcalc.apps.teaching.forms import write_blank
from tmmcalc.apps.teaching.marking import Examiner, Tolerances
from tmmcalc.apps.teaching.roster import read_roster
from tmmcalc.apps.teaching.steps import course_steps
from tmmcalc.common.vocabulary import vocabulary
from tmmcalc.solver.findings import shortcomings
from tmmcalc.variant.catalogue import expand


def expected(case):
    return json.loads(case_path(case).with_suffix(".expected.json").read_text())


SHAPER = expected("gear-shaper")
HOSTILE = "=1+1 R&D_100% #1 $x^2$"


def records(rows):
    header, *body = rows
    return [dict(zip(header, row, strict=True)) for row in body]


def csv_rows(path):
    return list(csv.reader(path.read_text("utf-8-sig").splitlines()))


def test_the_key_has_main_results_with_units_and_each_variants_positions(write, tmp_path):
    own = write(f"{SLIDER_CRANK}[document]\ntitle = '{HOSTILE}'\n")
    result = run("answers", "variant13_3", own, "variant25_1", "variant99_1", "--out", tmp_path / "key.xlsx", status=1)
    assert "left out: variant99_1" in result.stdout
    book = openpyxl.load_workbook(tmp_path / "key.xlsx")
    shaper, press, _ = records(book.worksheets[0].values)
    assert shaper["Хід вихідної ланки, м"] == pytest.approx(SHAPER["linkage"]["stroke"])
    assert shaper["Момент інерції маховика, зведений до кривошипа, кг·м²"] == pytest.approx(
        SHAPER["flywheel"]["inertia"], rel=1e-4
    )
    assert shaper["Міжосьова відстань, мм"] == pytest.approx(SHAPER["gear_pair"]["centre_distance_mm"], rel=1e-5)
    assert shaper["Найменший початковий радіус кулачка, м"] == pytest.approx(SHAPER["cam"]["min_base_radius"], rel=1e-4)
    assert press["Сталий момент на валу кривошипа, Н·м"] == pytest.approx(1000 * 0.2 / (2 * math.pi), rel=1e-5)
    assert (press["Машина"], press["Міжосьова відстань, мм"]) == (HOSTILE, None)
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    rows = {row["Положення"]: row for row in records(book["variant13_3"].values)}  # the manual's figures, corrected
    assert rows[3]["Зрівноважувальний момент (±), Н·м"] == pytest.approx(100.7, abs=0.05)
    assert abs(rows[3]["Кутова швидкість ланки 3 (±), с⁻¹"]) == pytest.approx(4.844, abs=5e-4)
    assert rows[10]["Зведений момент інерції, кг·м²"] == pytest.approx(3.347, abs=5e-4)
    assert book["variant25_1"].max_row == 25


def test_the_key_as_csv(write, tmp_path):
    run(
        "answers", "variant13_3", write(f"{SLIDER_CRANK}[document]\ntitle = '{HOSTILE}'\n"), "--out", tmp_path / "k.csv"
    )
    shaper, press = records(csv_rows(tmp_path / "k.csv"))
    assert float(shaper["Коефіцієнт зміни середньої швидкості"]) == 2.2
    assert press["Машина"] == f"'{HOSTILE}"
    assert [row["Варіант"] for row in records(csv_rows(tmp_path / "k-positions.csv"))] == ["variant13_3"] * 13 + [
        "variant"
    ] * 12
    assert ".xlsx or .csv" in run("answers", "sixbar", "--out", tmp_path / "k.doc", status=2).stderr


RANGED = (
    edited(SLIDER_CRANK, "length = 0.1", 'length = "r"', "length = 0.4", 'length = "l"')
    + "[params]\nr = 0.1\nl = 0.4\n"
)


def test_generated_variants_are_distinct_in_range_and_sound_and_follow_the_seed(write, tmp_path):
    def generate(name, seed):
        ranges = ("--range", "r=0.05:0.2:0.01", "--range", "l=0.10:0.40", "--range", "linkage.crank.rpm=90|120")
        run("generate", write(RANGED), *ranges, "--count", 12, "--seed", seed, "--out", tmp_path / name)
        return (tmp_path / name).read_bytes()

    assert generate("a.csv", 7) == generate("b.csv", 7) != generate("c.csv", 8)
    linkages = [tmmcalc.load(entry).linkage for entry in expand(str(tmp_path / "a.toml"))]
    drawn = {(linkage.crank.length, linkage.groups[0].length, linkage.crank.rpm) for linkage in linkages}
    assert len(drawn) == 12
    # The pressure angle is asin(r/l); about half of these ranges break its 30°.
    assert all(0.05 <= r <= 0.2 and 2 * r <= rod <= 0.4 and rpm in (90, 120) for r, rod, rpm in drawn)


def test_a_catalogue_machine_gives_new_variants_without_ranges(tmp_path):
    run("generate", "variant3", "--count", 3, "--out", tmp_path / "мій прес.xlsx")
    fresh = [tmmcalc.load(entry) for entry in expand(str(tmp_path / "мій прес.toml"))]
    assert [shortcomings(tmmcalc.solve(variant)) for variant in fresh] == [[]] * 3
    known = [tmmcalc.load(entry).linkage for entry in expand("variant3")]
    assert all(variant.linkage not in known and variant.document.origin == "generated" for variant in fresh)


@pytest.mark.parametrize(
    ("arguments", "status", "cure"),
    [
        (("--range", "r=0.05|0.06"), 1, "found only 2 of 10 variants; there are no more distinct"),
        (("--range", "r=0.41:0.45"), 1, "cannot make a full turn"),
        (("--range", "rr=1:2"), 2, 'did you mean "r"'),
        (("--range", "r=2:1"), 2, "NAME=LOW:HIGH"),
        ((), 2, "add --range"),
    ],
)
def test_generate_says_why_it_cannot(write, tmp_path, arguments, status, cure):
    assert cure in run("generate", write(RANGED), *arguments, "--out", tmp_path / "t.csv", status=status).stderr
    assert not (tmp_path / "t.csv").exists()


def test_generate_keeps_the_scheme_that_it_draws_from(write, tmp_path):
    scheme = write(RANGED)
    assert (
        "another name"
        in run("generate", scheme, "--range", "r=0.1:0.2", "--out", scheme.with_suffix(".csv"), status=2).stderr
    )
    assert scheme.read_text() == RANGED


def text_of(path):
    with pdfplumber.open(path) as pdf:
        return [" ".join(page.extract_text(x_tolerance=1.5).split()) for page in pdf.pages]


@pytest.mark.parametrize("engine", ENGINES)
def test_a_roster_gives_each_student_an_assignment_without_answers(tmp_path, engine):
    rows = "Список\n№;ПІБ;Група;Варіант\n1;Студент Перший;ПМ-1;13_3\n\n2;../../=Друга;ПМ/2;25.2\n"
    (tmp_path / "roster.csv").write_bytes(rows.encode("cp1251"))
    run("roster", "roster.csv", "--forms", "--engine", engine, cwd=tmp_path)
    written = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*.pdf")}
    assert written == {"build/ПМ-1/Студент Перший.pdf", "build/ПМ_2/_.._=Друга.pdf"}
    pages = text_of(tmp_path / "build" / "ПМ-1" / "Студент Перший.pdf")
    assert "Студент Перший, група ПМ-1" in pages[0] and len(pages) <= 3
    assert all(words in " ".join(pages) for words in ("2,15", "трикутного", "Схема кулачкового механізму"))
    assert "0,1389" not in " ".join(pages)  # the crank's length is to be found
    form = tmp_path / "build" / "ПМ-1" / "Студент Перший.xlsx"
    assert Examiner([], Tolerances()).mark(form).form.student == "Студент Перший"


def test_a_roster_gives_named_projects(write, tmp_path):
    write(SLIDER_CRANK, name="press.toml")
    write("Студент Перший,ПМ-1,press.toml\n", name="roster.csv")
    run("roster", tmp_path / "roster.csv", "--projects", "--engine", "embedded", "--out", tmp_path)
    folder = tmp_path / "ПМ-1" / "Студент Перший"
    assert "Виконавець: Студент Перший" in text_of(folder / "note.pdf")[0]
    assert "ПМ-1" in text_of(folder / "sheet1.pdf")[0]


def test_a_rosters_columns_and_faults(write):
    apart = write("Прізвище,Ім’я,Завдання,Варіант\nПерший,Студент,4,2\n", name="r.csv")
    assert [(s.name, s.entry.name) for s in read_roster(apart)] == [("Перший Студент", "variant4_2")]
    assert read_roster(write("А,Г,7\n", name="r.csv"), "variant5")[0].entry.name == "variant5_7"
    with pytest.raises(tmmcalc.InputError) as refusal:
        read_roster(write("А,Г,1_1\nА,Г,1_2\nБ,Г,\nВ,Г,1_9\nД,Г,3\n", name="r.csv"))
    cures = ("row 2: А is in this group twice", "row 3: the variant is missing", "row 4: variant1_9", "--scheme")
    assert all(cure in line for cure, line in zip(cures, str(refusal.value).splitlines(), strict=True))


def true_answers(case, number):
    """By the form's codes."""
    position = expected(case)["linkage"]["positions"][number]
    answers = {f"{key}_{name}": math.hypot(*point[key]) for name, point in position["points"].items() for key in "va"}
    answers |= {
        f"{key}_{link}": rates[key] for link, rates in position["links"].items() for key in ("omega", "epsilon")
    }
    answers |= {f"R_{pair.replace('-', '_')}": math.hypot(*force) for pair, force in position["reactions"].items()}
    return answers | {
        "M_bal": position["drive_torque"],
        "omega_1": abs(answers["omega_1"]),
        "position": f"{position['crank_deg']}°",
    }


def fill(path, answers):
    book = openpyxl.load_workbook(path)
    for row in book.active.iter_rows():
        if row[3].value in answers:
            row[1].value = answers[row[3].value]
    book.save(path)


@pytest.fixture
def marked(tmp_path):
    def mark(case="gear-shaper", number=1, tolerances=None, **changes):
        (form := tmp_path / "form.xlsx").unlink(missing_ok=True)
        write_blank(tmmcalc.solve(case_path(case)), form, vocabulary("uk"))
        fill(form, true_answers(case, number) | changes)
        return Examiner([str(case_path(case))], tolerances or Tolerances()).mark(form)

    return mark


TRUE = true_answers("gear-shaper", 1)


@pytest.mark.parametrize("case", ["gear-shaper", "six-bar", "shaper-yoke", "tangent"])
def test_the_independent_solvers_answers_are_right(marked, case):
    found = marked(case, 4)
    assert found.first_wrong is None
    assert found.count("right") > 15 and not found.passed  # the rest are blank


@pytest.mark.parametrize(("key", "factor", "is_right"), [
    ("v_C", 1.049, True), ("v_C", 1.051, False), ("a_C", 0.949, False), ("R_0_3", 1.069, True), ("R_0_3", 0.929, False),
])  # fmt: skip
def test_the_courses_tolerances(marked, key, factor, is_right):
    assert (marked(**{key: TRUE[key] * factor}).first_wrong is None) == is_right
    assert marked(tolerances=Tolerances(10, 10), **{key: TRUE[key] * factor}).first_wrong is None


def without_coriolis(case, number, block, pivot, link):
    """The slotted link's ε from the block's acceleration alone."""
    position = expected(case)["linkage"]["positions"][number]
    arm = complex(*position["points"][block]["r"]) - pivot
    return {f"epsilon_{link}": (complex(*position["points"][block]["a"]) / arm).imag}


@pytest.mark.parametrize(
    ("changes", "key", "slip"),
    [
        ({"epsilon_4": -TRUE["epsilon_4"], "M_bal": 1}, "epsilon_4", "sign"),
        ({"stroke": 200}, "stroke", "millimetres"),
        ({"v_B": 1000 * TRUE["v_B"]}, "v_B", "millimetres"),
        ({"omega_1": 134, "v_A": 134 * 0.1389}, "omega_1", "rpm"),
        ({"a_A": 134**2 * 0.1389}, "a_A", "rpm"),
        (without_coriolis("gear-shaper", 1, "A", 0, 3), "epsilon_3", "no_coriolis"),
        ({"coriolis_2": 0}, "coriolis_2", "no_coriolis"),
        ({"R_4_5": TRUE["R_4_5"] / 1000}, "R_4_5", "kilo"),
        ({"v_B": TRUE["v_B"] * 9.98}, "v_B", "decimal"),
        ({"v_C": TRUE["v_C"] * 1.4}, "v_C", ""),
    ],
)
def test_the_first_wrong_step_and_its_slip(marked, changes, key, slip):
    first = marked(**changes).first_wrong
    assert (first.step.key, first.slip) == (key, slip)


def test_a_missing_coriolis_term_is_known_on_a_slider_too(marked):
    """A block on a turning link drives a slider, so the slider's acceleration makes up for what is left out."""
    linkage = tmmcalc.load(case_path("tangent")).linkage
    group = next(group for group in linkage.groups if group.kind == "PRP")
    position, guide = expected("tangent")["linkage"]["positions"][4], math.radians(group.guide.angle)
    slot, joint = position["links"][str(group.slot_link)], position["points"][group.joint]
    hinge = (
        linkage.crank.pivot
        if group.slot_link == 1
        else next(g for g in linkage.groups if group.slot_link in g.links).start[1]
    )
    arm = complex(*joint["r"]) - complex(*linkage.pivots[hinge])
    across = math.sin(guide - math.atan2(arm.imag, arm.real))
    first = marked("tangent", 4, **{f"a_{group.joint}": abs(slot["epsilon"] * abs(arm) / across)}).first_wrong
    assert (first.step.key, first.slip) == (f"a_{group.joint}", "no_coriolis")


def test_a_folder_of_forms(tmp_path):
    (folder := tmp_path / "forms").mkdir()
    for name, answers in (("a", {"student": HOSTILE[1:], "omega_1": "134"}), ("b", {"K": "2,2", "stroke": "двісті"})):
        run("check", "--blank", "variant13_3", "--out", folder / f"{name}.xlsx")
        fill(folder / f"{name}.xlsx", answers)
    (folder / "notes.csv").write_text("not,a,form")
    result = run("check", folder, "--out", folder / "marks.xlsx", status=1)
    assert "first wrong step: omega_1" in result.stdout and "rpm was used for rad/s" in result.stdout
    assert "not a number" in result.stdout and "notes.csv: this is not an answer form" in result.stderr
    first, second, unread = records(openpyxl.load_workbook(folder / "marks.xlsx").worksheets[0].values)
    assert "notes.csv" in unread.values()
    assert (first["Виконавець"], first["Імовірна причина"]) == (HOSTILE[1:], "Узято об/хв замість рад/с")
    assert (second["Правильно"], second["Перша помилка"]) == (1, "Хід вихідної ланки")
    assert "may hold answers" in run("check", "--blank", "variant13_3", "--out", folder / "a.xlsx", status=2).stderr


def test_a_wholly_right_form_passes(write, tmp_path):
    """An unloaded slider-crank with the crank square to the guide."""
    text = SLIDER_CRANK.split("masses")[0].replace('"backward"', '"backward", studied_position = 3')
    variant = write(text + SLIDER_CRANK[SLIDER_CRANK.index("[[linkage.groups]]") : SLIDER_CRANK.index("[flywheel]")])
    omega, run_ = 4 * math.pi, math.sqrt(0.4**2 - 0.1**2)
    answers = {"W": 1, "crank": 0.1, "stroke": 0.2, "K": 1, "omega_1": omega, "v_A": 0.1 * omega, "v_B": 0.1 * omega}
    answers |= {
        "omega_2": 0.001,
        "a_A": 0.1 * omega**2,
        "a_B": (0.1 * omega) ** 2 / run_,
        "epsilon_2": 0.1 * omega**2 / run_,
    }
    run("check", "--blank", variant, "--out", form := tmp_path / "form.xlsx")
    fill(form, answers | {"position": 9, "epsilon_2": -answers["epsilon_2"]})
    assert "11 right" in run("check", form, "--variant", variant).stdout
    fill(form, answers | {"position": 3})
    assert "--variant" in run("check", form, status=2).stderr
    assert "11 right, 0 wrong, 0 blank" in run("check", form, "--variant", variant).stdout


def test_no_command_writes_over_a_file_that_is_not_its_own(tmp_path):
    (grades := tmp_path / "grades.csv").write_text("name,grade")
    run("check", "--blank", "13_3", "--out", form := tmp_path / "form.csv")
    for command in (("answers", "13_3"), ("generate", "variant4", "--count", 1), ("check", form)):
        assert "choose another name" in run(*command, "--out", grades, status=2).stderr
    assert grades.read_text() == "name,grade"
    for _ in range(2):
        run("answers", "13_3", "--out", tmp_path / "key.csv")
        run("check", form, "--out", tmp_path / "marks.csv", status=1)
    assert "marks.csv" not in run("check", tmp_path, status=1).stderr


def test_a_form_is_marked_only_against_the_numbers_that_it_was_written_for(write, tmp_path):
    run("generate", "variant4", "--count", 1, "--range", "n1=61:61", "--out", "variant4.csv", cwd=tmp_path)
    write("1;Студент Перший;1\n", name="group.csv")
    run("roster", "group.csv", "--scheme", "variant4.toml", "--forms", "--engine", "embedded", cwd=tmp_path)
    assert "61 об/хв" in " ".join(text_of(tmp_path / "build" / "Студент Перший.pdf"))
    fill(form := tmp_path / "build" / "Студент Перший.xlsx", {"omega_1": 61 * math.pi / 30})
    book = openpyxl.load_workbook(form)
    book.active.insert_cols(2)
    book.create_sheet("чернетка", 0)
    book.save(form)
    assert "had other numbers" in run("check", form, status=2).stderr
    assert "1 right, 0 wrong" in run("check", form, "--variant", "variant4.toml", status=1, cwd=tmp_path).stdout


def test_a_roster_with_a_sheet_for_each_group(tmp_path):
    book = openpyxl.Workbook()
    for sheet, name in ((book.active, "Перший"), (book.create_sheet(), "Другий")):
        sheet.title = f"ПМ-{len(name)}{name[0]}"
        sheet.append(["ПІБ студента", "Номер варіанта", "ПІБ керівника"])
        sheet.append([name, "4_2", "Керівник"])
    book.save(tmp_path / "groups.xlsx")
    assert [(s.name, s.group) for s in read_roster(tmp_path / "groups.xlsx")] == [
        ("Перший", "ПМ-6П"),
        ("Другий", "ПМ-6Д"),
    ]


@pytest.mark.parametrize(
    "text",
    [
        "Список студентів\n\nГрупа ТМ-21\n№;ПІБ;Варіант\n1;Перший Студент;13/3\n",
        "ПІБ;Перший Студент\nГрупа;ТМ-21\nВаріант;13_3\n",
        "Студент;;Група;Варіант\nПрізвище;Ім’я;;\nПерший;Студент;ТМ-21;13.3\n",
        "ПІБ\tГрупа\tВаріант\nПерший Студент\tТМ-21\t13.бер\n",
        "Список\nПерший Студент;ТМ-21;13-3\n",
    ],
    ids=["title and subheading", "in columns", "two rows of headings", "made a date", "no headings"],
)
def test_rosters_as_people_keep_them(write, text):
    (student,) = read_roster(write(text, name="r.csv"))
    assert (student.name, student.group, student.entry.name) == ("Перший Студент", "ТМ-21", "variant13_3")


def test_a_date_that_may_be_two_variants_is_refused(write):
    with pytest.raises(tmmcalc.InputError, match=r"row 1: Excel has turned"):
        read_roster(write("А;Г;05.мар", name="r.csv"))


def test_answers_with_units_and_signs(marked):
    def verdict(key, answer):
        return next(mark.verdict for mark in marked(**{key: answer}).marks if mark.step.key == key)

    assert verdict("R_0_3", f"≈ {TRUE['R_0_3'] / 1000:.3f} кН".replace(".", ",")) == "right"
    assert verdict("v_C", f"{TRUE['v_C'] * 1000:.0f} мм/с") == "right"
    assert verdict("omega_1", "134 об/хв") == verdict("omega_1", "14,03 рад/с") == "right"
    assert verdict("v_C", f"{TRUE['v_C']:.3f} мм/с") == "wrong"
    assert verdict("v_C", f"{TRUE['v_C']:.3f} Н") == verdict("v_C", "01.май") == "unreadable"


def test_a_form_turned_on_its_side_with_a_changed_unit(tmp_path):
    write_blank(tmmcalc.solve(case_path("gear-shaper")), form := tmp_path / "form.csv", vocabulary("uk"))
    changes = {"position": [TRUE["position"], ""], "R_0_3": [TRUE["R_0_3"] / 1000, "кН"]}
    rows = [[*row, "", "", "", ""][:4] for row in csv_rows(form)]
    rows = [[row[0], *changes.get(row[3], row[1:3]), row[3]] for row in rows]
    form.write_text("\n".join("\t".join(map(str, line)) for line in zip(*rows, strict=True)), "utf-16")
    found = Examiner([str(case_path("gear-shaper"))], Tolerances()).mark(form)
    assert (found.count("right"), found.first_wrong) == (1, None)


def test_a_point_with_a_cyrillic_name_is_marked(write, tmp_path):
    variant = write(SLIDER_CRANK, 'pin = "A"', 'pin = "Д"', 'from = "A"', 'from = "Д"')
    run("check", "--blank", variant, "--out", form := tmp_path / "form.xlsx")
    fill(form, {"v_Д": 0.1 * 4 * math.pi, "a_Д": 0.1 * (4 * math.pi) ** 2})
    assert "2 right, 0 wrong" in run("check", form, "--variant", variant, status=1).stdout


def test_the_key_the_summary_and_the_note_have_one_contact_ratio(write):
    """An undercut pinion: the usual formula gives 1.511, and counts flank that has been cut away."""
    variant = write("format = 1\n[gear_pair]\nmodule = 2\nteeth = [10, 30]\nshifts = [0, 0]\n")
    results = tmmcalc.solve(variant)
    (marked,) = (step.value for step in course_steps(results) if step.key == "eps")
    assert marked < 1.2
    assert f"contact ratio {marked:.3f}" in run("calc", variant).stdout
    assert f"{marked:.3f}".replace(".", "{,}") in set_out(results)[0]


def test_of_two_copies_of_a_form_the_filled_one_is_marked(tmp_path):
    write_blank(tmmcalc.solve("rgr2_1"), form := tmp_path / "form.xlsx", vocabulary("uk"))
    book = openpyxl.load_workbook(form)
    row = next(cells[0].row for cells in book.active.iter_rows() if cells[3].value == "W")
    book.copy_worksheet(book.active).cell(row, 2, "1")
    book.save(form)
    assert Examiner([], Tolerances()).mark(form).count("right") == 1
    book.active.cell(row, 2, "2")
    book.save(form)
    with pytest.raises(tmmcalc.InputError, match="have different answers"):
        Examiner([], Tolerances()).mark(form)
