"""Tables whose units stand in words, headings and footnotes, and whose parts could be lost: read right, or told of."""

import io

import openpyxl
import pytest

import tmmcalc
from tests.support.languages import english_in
from tests.support.programs import run
from tests.support.samples import SLIDER_CRANK, edited
from tmmcalc.common.messages import Joined
from tmmcalc.common.translation import translate
from tmmcalc.variant.catalogue import expand

SCHEME = edited(
    SLIDER_CRANK,
    *("format = 1", 'format = 1\ntable = "press.csv"\nparams = { r = 0.1, F1 = 900, F2 = 50, lambda = 4, n1 = 120 }'),
    *("length = 0.1", 'length = "r"', "length = 0.4", 'length = "lambda*r"', "rpm = 120", 'rpm = "n1"'),
    *("force = 1000", 'force = "F1", idle_force = "F2"'),
)


def workbook(sheets, formats=(), comments=()):
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, text in sheets.items():
        sheet = book.create_sheet(title)
        for line in text.split("|"):
            sheet.append([int(cell) if cell.isdigit() else cell or None for cell in line.split(";")])
    for cell, number_format in formats:
        book.active[cell].number_format = number_format
    for cell, text in comments:
        book.active[cell].comment = openpyxl.comments.Comment(text, "")
    book.save(file)
    return file.getvalue()


@pytest.fixture
def read(write, tmp_path):
    """The parameters of variant 1, and the warnings. In a table's text, | starts a row."""

    def load(table, *edits, label="1"):
        (tmp_path / "press.csv").write_bytes(table if isinstance(table, bytes) else table.replace("|", "\n").encode())
        write(SCHEME, *edits, name="press.toml")
        variant = tmmcalc.load(tmp_path / f"press_{label}")
        told = Joined("\n", (fault.worded({}) for fault in variant.warnings))
        assert english_in(translate(told, "uk")) == english_in(translate(told, "ru")) == []
        return {name: quantity.value for name, quantity in variant.params.items()}, told

    return load


HEAD = "Параметр;Позначення;1;2|"
UNITS = "Параметр;Позначення;Одиниця;1;2|"
BARE = "довжина кривошипа;r;80;100|відношення;lambda;4;5|сила різання;F1;30;40|сила тертя;F2;12;15"
ALL = {"r": 0.08, "lambda": 4, "F1": 30000, "F2": 12000}
FORCES = {"F1": 30000, "F2": 12000}


@pytest.mark.parametrize(
    ("table", "values"),
    [
        (HEAD + "сила опору в кН;F1;30;40", {"F1": 30000}),
        (HEAD + "сила опору (у кілоньютонах);F1;30;40", {"F1": 30000}),
        (HEAD + "сила опору, в кН;F1;30;40", {"F1": 30000}),
        (HEAD + "сила в кН на повзуні;F1;30;40", {"F1": 30000}),
        (HEAD + "длина кривошипа мм;r;80;100", {"r": 0.08}),
        (HEAD + "сила опору — кгс;F1;100;40", {"F1": 980.665}),
        ("Параметр;1;2|сила опору F1 в кН;30;40|довжина в см r;8;9", {"F1": 30000, "r": 0.08}),
        (HEAD + "сила в кН;F1;30;40|сила в кН;F2;F1/3;F1/3", {"F2": 10000}),
        (UNITS + "сила різання;F1;кН;30;40|сила тертя;F2;—»—;12;15", FORCES),
        ("Група;Параметр;Позначення;1;2|Сили, кН;на робочому ході;F1;30;40", {"F1": 30000}),
        (HEAD + "довжина кривошипа, мм;r;80;100|;lambda;4;5|;n1;90;60", {"r": 0.08, "lambda": 4, "n1": 90}),
        (UNITS + "сила;F1;кН;30;40|відношення;lambda;;4;5", {"lambda": 4}),
        (HEAD + "сила опору/кН;F1;30;40", {"F1": 30000}),
        (
            HEAD + "сила;F1;300;400|частота;n1;90;60|Реакції визначити в кН. Швидкості знайти в рад/с",
            {"F1": 300, "n1": 90},
        ),
        ("№ з/п;" + HEAD + "3;сила, кН;F1;30;40|7;сила, кН;F2;12;15", FORCES),
        ("№;" + HEAD + "1;сила, кН;F1;30;40|2;сила, кН;F2;12;15", FORCES),
        (HEAD + "сила;F1;300;400|Сили задано в Н, частота двигуна 950 об/хв", {"F1": 300}),
        (workbook({"1": HEAD + "сила;F1;30;40"}, [("C2", '0.0" кН"'), ("D2", '0\\ "кН"')]), {"F1": 30000}),
        (workbook({"а": HEAD + "сила, кН;F1;30;40", "б": HEAD + "сила, кН;F2;12;15"}), FORCES),
        (workbook({"а": ";3;4;5|F1, Н;7;8;9|F2, кН;1;1;1", "б": ";1;2|F1, кН;30;40|F2, кН;12;15"}), FORCES),
    ],
    ids=lambda table: table[-40:] if isinstance(table, str) else "",
)
def test_what_a_table_says_plainly_is_read_without_a_warning(read, table, values):
    found, told = read(table)
    assert {name: found[name] for name in values} == pytest.approx(values)
    assert told == ""


@pytest.mark.parametrize(
    ("table", "values", "warning"),
    [
        (HEAD + "Сили опору, кН;F1;30;40|;F2;12;15", FORCES, 'row 2: the unit "кН" is taken for F2'),
        (UNITS + "Сили опору;F1;кН;30;40|;F2;;12;15", FORCES, "is taken for F2"),
        (UNITS + "різання;F1;кН;30;40|тертя;F2;;12;15", FORCES, "is taken for F2"),
        (UNITS + "різання;F1;кН;30;40|тертя;F2;;500;600", {"F2": 500}, 'the unit "кН" is not applied to F2'),
        ("Варіант;Сили опору, кН;|;F1;F2|1;30;12|2;40;15", FORCES, 'column 2: the unit "кН" is taken for F2'),
        (";;Сили, кН;|Варіант;n1;F1;F2|1;90;30;12|2;60;40;15", FORCES | {"n1": 90}, "is taken for F1, F2"),
        ("Варіант;F1;F2|;кН;|1;30;12|2;40;15", FORCES, "is taken for F1, F2"),
        ("Група;Параметр;Позначення;1;2|Сили, кН;робочий хід;F1;30;40|;холостий хід;F2;12;15", FORCES, "for F2"),
        (HEAD + "Сили опору, кН|різання;F1;30;40|тертя;F2;12;15|Розміри, мм|кривошип;r;80;100", ALL, "for F1, F2"),
        (HEAD + BARE + "|Примітка. Довжини задано в мм, сили — у кН.", ALL, 'row 6: the unit "мм" is taken for r'),
        (HEAD + BARE + "|Примітка;довжини в мм, сили в кН", ALL, "is taken for F1, F2"),
        ("Таблиця 3 (розміри в міліметрах, сили в кН)|" + HEAD + BARE, ALL, 'row 1: the unit "кН"'),
        (HEAD + BARE + "|r в мм, F1 в кН, F2 в Н", ALL | {"F2": 12}, "is taken for F1;"),
        (HEAD + BARE + "|Довжини в мм. Сила різання — в кН, сила тертя — в Н", ALL | {"F2": 12}, "for F1;"),
        (HEAD + "сила;F1*;30;40|сила;F2;12;15|* у кН", {"F1": 30000, "F2": 12}, "is taken for F1;"),
        ("Варіант;r;F1|1;80;30|2;90;40|Примітка;сили в кН, довжини в мм", {"r": 0.08, "F1": 30000}, "for F1"),
        (HEAD + "довжина;r;0,08;0,1|Розміри в мм", {"r": 0.08}, "is not applied to r"),
        (HEAD + "сила;F1;30;40|Сили в кН або в Н", {"F1": 30}, "is not applied to F1"),
        (HEAD + "сила¹;F1;30;40|сила;F2;12;15|¹ кН", {"F1": 30000, "F2": 12}, "is taken for F1;"),
        (HEAD + "сила;F1;30;40|Сили подано в кілоньютонах (кН).", {"F1": 30000}, 'the unit "кН" is taken'),
        (HEAD + "сила;F1;30;40 кН", {"F1": 30}, "only to the cells that have it"),
        (HEAD + "сила;F1;30;40|Сили множити на 1000", {"F1": 30}, "is not applied to the values"),
        (HEAD + "сила;F1;30;40|Сили задано в кН, реакції визначити в Н", {"F1": 30000}, "is taken for F1"),
        (HEAD + "сила;F1;30;40|Частоту обертання прийняти 75 об/хв", {}, "the value in this remark is not read"),
        (HEAD + "частота;n1;90;", {"n1": 90}, "only the first variant has a value"),
        (HEAD + "сила;F1;100;40|Силы в кГ", {"F1": 980.665}, "is taken for F1"),
        (HEAD + "сила;F1;30;40|Для варіанта 2 сили задано в кН", {"F1": 30}, "is not applied to F1"),
        (HEAD + BARE + "|Сили, крім F2, задано в кН", {"F1": 30, "F2": 12}, "is not applied to F1, F2"),
        (HEAD + "сила;F1;30;40|Для варіанта 1 прийняти n1 рівним 75", {}, "the value of n1"),
        (HEAD + "вага повзуна;linkage.masses.3.mass;190;200", {}, "a weight stands here"),
        (workbook({"Сили, кН": HEAD + "сила;F1;30;40"}), {"F1": 30000}, "is taken for F1"),
        (workbook({"1": HEAD + BARE}, comments=[("B4", "в кН")]), {"F1": 30000, "F2": 12}, "is taken for F1;"),
        (UNITS + "сила в кН;F1;Н;30;40", {"F1": 30}, "does not agree with F1"),
        (HEAD + "сила ×10³, Н;F1;30;40", {"F1": 30}, "is not applied to the values"),
        (HEAD + "сила в тис. Н;F1;30;40", {"F1": 30}, '"тис" is not applied'),
        (HEAD + "сила;F1;30;40|Для всіх варіантів n1 = 75 об/хв", {"n1": 120}, "the value of n1 in this remark"),
        (HEAD + "сила;F1;30;40|;;12,5;", {"F1": 30}, "row 3: a number stands alone"),
        (HEAD + "кутова швидкість;linkage.crank.rpm;7;8", {}, "takes it as rpm"),
        (workbook({"а": HEAD + "сила;F1;30;40", "Примітки": "Сили в кН"}), {"F1": 30000}, 'sheet "Примітки"'),
        (";1*;2;3|F1;30;40;50", {"F1": 30}, 'column 2: the heading "1*" is taken for variant 1'),
        (";l;2;З|F1;30;40;50", {"F1": 30}, 'the heading "З" is taken for variant 3'),
        ("Варіант;F1;F2|І;30;12|2;40;15", {"F1": 30}, 'row 2: the heading "І" is taken for variant 1'),
        ("Параметр;1;;3|F1;30;40;50", {"F1": 30}, "column 3: these values are not read: there is no heading"),
        ("Параметр;1;2;2а|F1;30;40;50", {"F1": 30}, 'the heading "2а" is no variant\'s number'),
        ("Параметр;1;#REF!;3|F1;30;40;50", {"F1": 30}, "these values are not read"),
        ("Параметр;1;n/a;3|F1;30;1;50", {"F1": 30}, "these values are not read"),
        ("Параметр;1;2;резерв|F1;30;40;50", {"F1": 30}, "these values are not read"),
    ],
    ids=lambda table: table[-40:] if isinstance(table, str) else "",
)
def test_what_is_inferred_or_left_unread_is_told(read, table, values, warning):
    found, told = read(table)
    assert {name: found[name] for name in values} == pytest.approx(values)
    assert warning in told


@pytest.mark.parametrize(
    ("row", "formula", "value", "warning"),
    [
        ("сила в кН;x;12;15", "1000*x", 12, ""),
        ("сила в кгс;x;120;150", "10*x", 120, ""),
        ("маса в тоннах;x;2;3", "x*1000*9.81", 2, ""),
        ("потужність у кВт;x;2;3", "9550*x/n1", 2, ""),
        ("хід в мм;x;200;300", "F1*x/2000", 200, ""),
        ("тертя в %;x;20;30", "F1*x/100", 20, ""),
        ("швидкість у м/хв;x;36;40", "F1/x", 36, "is not applied to x"),
        ("сила в кН;x;12;15", "700*x", 12, "is not applied to x"),
        ("сила в кН;x;12;15", "0.5*x", 12000, ""),
        ("навантаження;x;12;15|Примітка: x в Н/см", "x*r", 1200, "is taken for x"),
        ("погонна маса;x;2;3|Погонна маса в кг/см", "x*r*9.81", 200, "is taken for x"),
    ],
)
def test_a_unit_is_not_applied_where_the_formula_converts_it(read, row, formula, value, warning):
    found, told = read(HEAD + row, 'idle_force = "F2"', f'idle_force = "{formula}"', "F2 = 50, ", "")
    assert found["x"] == pytest.approx(value)
    assert warning in told and bool(told) == bool(warning)


@pytest.mark.parametrize(
    ("edit", "cell", "value"),
    [('F1 = "25 кН" }', 30, 30000), ('F1 = "25 кН" }', 9000, 9000), ('F1 = 1 }\nlegend.F1 = "сила, кН"', 30, 30000)],
)
def test_the_unit_that_the_scheme_gives_a_parameter_is_not_lost(read, edit, cell, value):
    found, told = read(f"{HEAD}сила;F1;{cell};{cell}", "F1 = 900, ", "", "n1 = 120 }", f"n1 = 120, {edit}")
    assert found["F1"] == value and 'the unit "кН"' in told


def test_a_lost_first_column_is_named_when_its_variant_is_asked_for(read):
    with pytest.raises(tmmcalc.InputError, match=r'no variant "1"; the table has 2, 3\nwarning: .*column 2: these'):
        read("Параметр;;2;3|F1;30;40;50")


def test_of_two_sheets_for_the_same_variants_one_is_chosen_by_name(read):
    years = workbook({"2025": ";1;2|F1;300;400", "2024": ";1;2|F1;700;800|F2;10;20"})
    found, told = read(years)
    assert found["F1"] == 700 and 'sheet "2025" is not read, and the values come from sheet "2024"' in told
    found, told = read(years, 'table = "press.csv"', 'table = "press.csv"\nsheet = "2025"')
    assert (found["F1"], told) == (300, "")
    with pytest.raises(tmmcalc.InputError, match=r'there is no sheet "2035"; did you mean "2025"'):
        read(years, 'table = "press.csv"', 'table = "press.csv"\nsheet = 2035')


def test_the_command_line_says_what_was_inferred(read, tmp_path):
    read(HEAD + "Сили опору, кН;F1;30;40|;F2;12;15")
    assert 'press.csv: row 2: the unit "кН" is taken for F2' in run("calc", tmp_path / "press_2").stderr
    assert "is taken for F2" in run("new", tmp_path / "press_2", tmp_path / "own.toml").stderr
    assert [tmmcalc.load(entry).legend["F2"] for entry in expand(str(tmp_path / "press.toml"))] == ["Сили опору"] * 2
