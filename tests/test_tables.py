"""A scheme filled from a table of variants."""

import csv
import io

import openpyxl
import pytest
from conftest import SLIDER_CRANK, edited, note_of

import tmmcalc
from tmmcalc.resources import VARIANTS
from tmmcalc.variant.catalogue import expand

SCHEME = edited(
    SLIDER_CRANK,
    *("format = 1", 'format = 1\ntable = "press.csv"\ndocument = { designation = "ТММ 7.{variant}" }'),
    *("length = 0.1", 'length = "r"', "length = 0.4", 'length = "4*r"', "force = 1000", 'force = "F"'),
    *("delta = 0.05", 'delta = 0.05\n[gear_pair]\nmodule = "m"\nteeth = [13, 28]'),
)
ROWS = [
    ["Параметр", "Позначення", "Одиниця", "1", "2", "3"],
    ["довжина кривошипа", "r", "мм", "100", "125", "87.5"],
    ["сила пресування", "F", "кН", "1", "2.15", "3"],
    ["модуль", "m", "мм", "4", "5", "2.5"],
    ["нерівномірність", "flywheel.delta", "", "1/25", "", "0.02"],
    ["зміщення", "gear_pair.shifts", "", "least", "0.5; -0.1", "equal"],
]


def as_csv(rows, delimiter=","):
    text = io.StringIO()
    csv.writer(text, delimiter=delimiter).writerows(rows)
    return text.getvalue()


TABLE = as_csv(ROWS)


def as_xlsx(rows):
    book, file = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append([float(cell) if cell.replace(".", "").isdigit() else cell or None for cell in row])
    book.save(file)
    return file.getvalue()


@pytest.fixture
def press(write, tmp_path):
    def save(table=TABLE, *edits):
        (tmp_path / "press.csv").write_bytes(table if isinstance(table, bytes) else edited(table, *edits).encode())
        return write(SCHEME, name="press.toml")

    return save


def numbers(variant):
    linkage = variant.linkage
    return linkage.crank.length, linkage.groups[0].length, linkage.loads[0].force, variant.gear_pair.module


def test_a_column_fills_parameters_and_fields_in_the_files_units(press, tmp_path):
    first, second, third = map(tmmcalc.load, expand(str(press())))
    assert [numbers(v) for v in (first, second, third)] == [
        (0.1, 0.4, 1000, 4),
        (0.125, 0.5, 2150, 5),
        (0.0875, 0.35, 3000, 2.5),
    ]
    assert [v.flywheel.delta for v in (first, second, third)] == [0.04, 0.05, 0.02]
    assert [v.gear_pair.shifts for v in (first, second, third)] == ["least", (0.5, -0.1), "equal"]
    assert (second.name, second.document.designation) == ("press_2", "ТММ 7.02")
    assert tmmcalc.load(tmp_path / "press_2").linkage == second.linkage


COMMAS = [[cell.replace(".", ",") if cell[:1].isdigit() else cell for cell in row] for row in ROWS]


@pytest.mark.parametrize(
    "table",
    [
        as_csv(COMMAS, ";").encode("cp1251"),
        as_csv(COMMAS, "\t").encode("utf-16"),
        as_csv(COMMAS).encode("utf-8-sig"),
        as_csv([["Таблиця 7"], [], *ROWS[:3], [], *ROWS[3:]]).encode(),
        as_csv(zip(*ROWS, strict=True)).encode(),
        as_csv([[row[1], row[2], row[0], *row[3:]] for row in ROWS]).encode(),
        as_xlsx(ROWS),
        as_csv(
            [
                ["Параметр", "Позначення", "Вар. 1", "Вар. 2", "Вар. 3", "Од."],
                *([*r[:2], *r[3:], r[2]] for r in ROWS[1:]),
            ]
        ).encode(),
    ],
    ids=["semicolons", "tabs", "quoted-commas", "title", "in-rows", "symbol-first", "xlsx", "units-last"],
)
def test_tables_as_departments_keep_them(press, tmp_path, table):
    press(table)
    assert numbers(tmmcalc.load(tmp_path / "press_3")) == (0.0875, 0.35, 3000, 2.5)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (",F,", ",Fx,", r'press\.csv: Fx: .*did you mean "F"'),
        (",m,", ",r,", r"press\.csv: r: .*twice"),
        ("кН", "пуд", r'press\.csv: F: the unit "пуд" is unknown'),
        ("87.5", "87,5", r"press\.csv: r: there are more values"),
        ("87.5", "", r"press\.csv: r: variant 3 has no value"),
        ("87.5", "abc", r'press\.toml \(variant 3 of press\.csv\): params\.r: "abc" is not in'),
        (",1,2,3", ",1,2,2", r"press\.csv: there is no header"),
        ("flywheel.delta", "linkage.groups[2].length", r"press\.csv: linkage\.groups\[2\]\.length: .*no such place"),
        ("flywheel.delta", "flywheel.delat", r'flywheel\.delat: .*did you mean "delta"'),
        (",1,2,3", ",a,b,c", r"press\.csv: "),
    ],
)
def test_a_fault_in_a_table_is_named(press, tmp_path, old, new, message):
    press(TABLE, old, new)
    with pytest.raises(tmmcalc.InputError, match=message):
        tmmcalc.load(tmp_path / "press_3")


def test_a_scheme_or_a_missing_column_is_not_a_variant(press, tmp_path):
    with pytest.raises(tmmcalc.InputError, match=r"has 3 variants; name one, as in .*press_1"):
        tmmcalc.load(press())
    with pytest.raises(tmmcalc.InputError, match="the table has 1, 2, 3"):
        tmmcalc.load(tmp_path / "press_4")


def test_a_departments_own_table_takes_the_mark_off_our_numbers(tmp_path):
    mark = "Числові дані дібрали"
    assert mark in note_of(tmmcalc.solve("variant13_1")).body
    assert mark not in note_of(tmmcalc.solve("variant13_3")).body
    (tmp_path / "own.toml").write_bytes((VARIANTS / "variant13.toml").read_bytes())
    rows = (VARIANTS / "variant13.csv").read_text("utf-8").splitlines()
    (tmp_path / "variant13.csv").write_text("\n".join(row for row in rows if "origin" not in row), "utf-8")
    assert mark not in note_of(tmmcalc.solve(tmp_path / "own_1")).body
