"""A scheme filled from a table of variants."""

import io
from datetime import date

import openpyxl
import pytest

import tmmcalc
from tests.support.composing import note_of
from tests.support.samples import edited
from tests.support.variant_tables import ROWS, SCHEME, TABLE, as_csv, as_xlsx
from tmmcalc.common.resources import VARIANTS
from tmmcalc.variant.catalogue import expand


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
        ("кН", "пуд", r'press\.csv: F: row 3: the unit "пуд" is unknown'),
        ("87.5", "87,5", r"press\.csv: r: row 2: there are more values"),
        ("87.5", "", r"press\.csv: r: row 2: variant 3 has no value"),
        ("87.5", "abc", r'press\.toml \(variant 3 of press\.csv\): params\.r: press\.csv: row 2: "abc" is not in'),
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


def labelled(form):
    return [["Параметр", "1", "2", "3"], *([form.format(*row[:3]).strip(", "), *row[3:]] for row in ROWS[1:4])]


def merged_workbook():
    """A title, headings on two rows, and one module for all the variants."""
    book, file = (
        openpyxl.load_workbook(io.BytesIO(as_xlsx([["Таблиця 7"], [], [*ROWS[0][:3], "Варіанти"]]))),
        io.BytesIO(),
    )
    for row in (["", "", "", 1, 2, 3], *ROWS[1:3], ["Зубчаста передача"], ["модуль", "m", "мм", 2.5]):
        book.active.append(row)
    for cells in ("A1:F1", "A3:A4", "B3:B4", "C3:C4", "D3:F3", "A7:F7", "D8:F8"):
        book.active.merge_cells(cells)
    book.active["A90000"].number_format = "0.00"
    book.save(file)
    return file.getvalue()


IN_ROWS = [list(row) for row in zip(*labelled("{1}, {2}"), strict=True)]
FORMS = {
    "unit after the name": as_csv(labelled("{1}, {2}"), ";").encode(),
    "unit in brackets": as_csv(labelled("{1} ({2})"), ";").encode(),
    "words, name and unit": as_csv(labelled("{0} {1}, {2}"), ";").encode(),
    "unit after the words": as_csv([[f"{r[0]}, {r[2]}", r[1], *r[3:]] for r in ROWS[:4]]).encode(),
    "in rows under a title": as_csv([["Завдання 7, прес"], [], *IN_ROWS, [], ["Примітка"]], ";").encode("cp1251"),
    "ordinals too": as_csv([["№", "Варіант", *IN_ROWS[0][1:]], ["1", "3", *IN_ROWS[3][1:]]]).encode(),
    "merged": merged_workbook(),
    "units in the cells": as_csv(
        [ROWS[0], *([*r[:2], "", *(f"{c} {r[2]}" for c in r[3:])] for r in ROWS[1:4])]
    ).encode(),
    "other units": edited(TABLE, "мм,100,125,87.5", "см,1,2,8.75", "мм,4,5,2.5", "м,4,5,0.0025").encode(),
    "excel's separator line": ("sep=;\r\n" + as_csv(COMMAS, ";")).encode(),
}


@pytest.mark.parametrize("form", FORMS)
def test_labels_units_and_headings_in_their_usual_forms(press, tmp_path, form):
    press(FORMS[form])
    assert numbers(tmmcalc.load(tmp_path / "press_3")) == (0.0875, 0.35, 3000, 2.5)


def test_the_tenth_variant_may_be_numbered_0(press, tmp_path):
    press(as_csv([["", *range(1, 10), 0], ["r, мм", *range(101, 111)], ["F", *[1] * 10], ["m", *[2] * 10]]).encode())
    assert [tmmcalc.load(tmp_path / f"press_{n}").linkage.crank.length for n in (9, 0, 10)] == [0.109, 0.11, 0.11]


def with_cell(name, value, number_format):
    book, file = openpyxl.load_workbook(io.BytesIO(as_xlsx(ROWS))), io.BytesIO()
    book.active[name], book.active[name].number_format = value, number_format
    book.save(file)
    return file.getvalue()


@pytest.mark.parametrize(
    ("table", "fraction"),
    [
        (with_cell("F5", date(1933, 1, 1), "mmm-yy"), 33),
        (with_cell("F5", date(2025, 1, 1), "mmm\\-yy"), 25),
        (with_cell("F5", date(2026, 1, 25), "d-mmm"), 25),
        (with_cell("F5", date(2026, 12, 1), "dd/mmm"), 12),
        *((edited(TABLE, "0.02", text).encode(), 33) for text in ("Jan-33", "янв.33", "Січ.33", "01.01.1933")),
        (edited(TABLE, "0.02", "01.дек").encode(), 12),
    ],
    ids=range(9),
)
def test_a_fraction_that_excel_made_a_date(press, tmp_path, table, fraction):
    press(table)
    assert tmmcalc.load(tmp_path / "press_3").flywheel.delta == 1 / fraction


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (with_cell("F4", date(2026, 5, 2), "dd/mmm"), r'params\.m: press\.csv: row 4: Excel .* date "2-May"'),
        (with_cell("F5", date(1934, 3, 1), "mmm-yy"), r"flywheel\.delta: .*Excel has turned"),
        (
            edited(TABLE, "кН", "кг").encode(),
            r'params\.F: press\.csv: row 3: .*"кг" does not suit linkage\.loads\[1\]\.force',
        ),
        (edited(TABLE, "r,мм", "r,кН").encode(), r"params\.r: .*which is a length"),
        (edited(TABLE, "сила пресування", '"сила, Н"').encode(), r'F: row 3: the units "кН" and "Н" disagree'),
        (edited(TABLE, "сила пресування,F,кН", '"сила, пуд",F,').encode(), r'the unit "пуд" is unknown'),
    ],
    ids=range(6),
)
def test_an_ambiguous_table_is_refused_with_the_cause(press, tmp_path, table, message):
    press(table)
    with pytest.raises(tmmcalc.InputError, match=message):
        tmmcalc.load(tmp_path / "press_3")
