"""Input beyond the limits is refused, and any input at all gives a result or an error of ours."""

import io
import math
import zipfile
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import tmmcalc
from tests.support.samples import SLIDER_CRANK, edited
from tests.support.variant_tables import ROWS, SCHEME, TABLE, as_csv, as_xlsx
from tmmcalc import formula
from tmmcalc.apps.teaching.forms import read_form
from tmmcalc.apps.teaching.roster import read_roster
from tmmcalc.common.tabular import read_grid
from tmmcalc.variant.catalogue import expand

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=300, suppress_health_check=HealthCheck)
GROUP = SLIDER_CRANK[SLIDER_CRANK.index("[[linkage.groups]]") : SLIDER_CRANK.index("[flywheel]")]


def workbook_with(xml):
    """Our table, with `xml` put at the end of its sheet."""
    file = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(as_xlsx(ROWS))) as source, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as book:
        for name in source.namelist():
            book.writestr(name, source.read(name).replace(b"</sheetData>", xml))
    return file.getvalue()


def with_length(expression):
    return edited(SLIDER_CRANK, "length = 0.4", f'length = "{expression}"')


EXCESSIVE_FILES = {
    "over the limit of 200 kB": lambda: SLIDER_CRANK + "# " + "x" * 200_000,
    "more than 2000 keys": lambda: SLIDER_CRANK + "".join(f"k{n} = 1\n" for n in range(2001)),
    "more than 500 parameters": lambda: SLIDER_CRANK + "[params]\n" + "".join(f"k{n} = 1\n" for n in range(501)),
    "nested more than 12 deep": lambda: "a = " + "[" * 100_000,
    "line 1: tables and lists are nested": lambda: "a" + ".a" * 90_000 + " = 1",
    "at most 20 entries": lambda: SLIDER_CRANK + GROUP * 20,
    "longer than 500 characters": lambda: with_length("1+" * 300 + "1"),
    "nested more than 50 deep": lambda: with_length("sqrt(" * 60 + "1" + ")" * 60),
    "over the limit of 100": lambda: with_length("9^9^9^9"),
}
EXCESSIVE_TABLES = {
    "over the limit of 2000 kB": lambda: TABLE.encode() + b"\n" * 2_000_000,
    "5000 rows": lambda: TABLE.encode() + b"a,b\n" * 400_000,
    "2000 columns": lambda: TABLE.encode() + b"," * 1_000_000,
    "more than 20 MB": lambda: workbook_with(b"</sheetData>" + b" " * 21_000_000),
    "200000 cells": lambda: workbook_with(b'</sheetData><mergeCells><mergeCell ref="A9:XFD1048576"/></mergeCells>'),
    "limit of 5000 rows": lambda: workbook_with(b'<row r="999999"><c r="A999999"><v>1</v></c></row></sheetData>'),
}


@pytest.mark.parametrize("message", EXCESSIVE_FILES)
def test_an_excessive_variant_file(write, message):
    with pytest.raises(tmmcalc.InputError, match=message):
        tmmcalc.load(write(EXCESSIVE_FILES[message]()))


@pytest.mark.parametrize("message", EXCESSIVE_TABLES)
def test_an_excessive_table(write, tmp_path, message):
    (tmp_path / "press.csv").write_bytes(EXCESSIVE_TABLES[message]())
    with pytest.raises(tmmcalc.InputError, match=message):
        expand(str(write(SCHEME)))


def test_a_formula_that_gives_empty_text_is_an_empty_cell(tmp_path):
    cells = b'<c r="A9" t="str"><f>IF(1,"",2)</f><v></v></c><c r="B9"><f>1+1</f></c>'
    (tmp_path / "t.xlsx").write_bytes(workbook_with(b'<row r="9">' + cells + b"</row></sheetData>"))
    assert read_grid(tmp_path / "t.xlsx")[8][:2] == ["", "=1+1"]


def test_a_flood_of_faults_is_cut_short(write):
    with pytest.raises(tmmcalc.InputError, match="there are more faults") as caught:
        tmmcalc.load(write(SLIDER_CRANK + "".join(f"k{n} = 1\n" for n in range(1000))))
    assert len(str(caught.value).splitlines()) == 51


def test_parameters_that_double_each_other_take_no_doubling_work(write):
    chain = "".join(f'a{n + 1} = "(a{n} + a{n})/2"\n' for n in range(400))
    variant = tmmcalc.load(write(f'{with_length("a400")}[params]\na0 = "400 мм"\n{chain}'))
    assert variant.linkage.groups[0].length == 0.4


PIECES = st.sampled_from(
    [
        *"0123456789.,+-*/^() −·°²′'\"=;%_eπ",
        "1e308",
        "sin(",
        "asin(",
        "SQRT(",
        "tg",
        "pi",
        "r",
        "мм",
        "кН",
        "nan",
        "Jan-33",
    ]
)
EXPRESSIONS = st.lists(PIECES, max_size=12).map("".join) | st.text(max_size=12)
TREES = st.recursive(
    st.integers(1, 99).map(lambda n: (f"{n // 10},{n % 10}", n / 10)),
    lambda parts: st.tuples(parts, st.sampled_from("+−·"), parts).map(
        lambda t: (
            f"({t[0][0]}{t[1]}{t[2][0]})",
            {"+": t[0][1] + t[2][1], "−": t[0][1] - t[2][1], "·": t[0][1] * t[2][1]}[t[1]],
        )
    ),
    max_leaves=12,
)


@seeded
@given(EXPRESSIONS)
def test_any_expression_has_a_finite_value_or_our_error(text):
    with suppress(formula.FormulaError):
        assert math.isfinite(formula.parse(text, lambda name: formula.given(name, 2.0)).result())


@seeded
@given(TREES)
def test_typed_arithmetic_has_its_value(tree):
    assert formula.parse(tree[0], None).result() == pytest.approx(tree[1], abs=1e-9)


@seeded
@given(EXPRESSIONS, st.sampled_from(["0.4", "120", '"ahead"', "[2, 3]", '"RRP"', "0.05", '"B"']), st.booleans())
def test_any_value_gives_a_variant_or_our_error(write, text, old, quoted):
    path = write(f"{SLIDER_CRANK}[params]\nr = 0.1", old, f'"{text}"' if quoted else text)
    with suppress(tmmcalc.InputError):
        assert tmmcalc.load(path).linkage.groups[0].length > 0


def damaged(content):
    cuts = st.lists(
        st.tuples(st.integers(0, len(content)), st.integers(0, 9), st.binary(max_size=3) | PIECES.map(str.encode)),
        max_size=4,
    )

    def apply(edits):
        result = content
        for at, length, piece in edits:
            result = result[:at] + piece + result[at + length :]
        return result

    return cuts.map(apply)


@seeded
@given(damaged(SLIDER_CRANK.encode()))
def test_a_damaged_file_gives_a_variant_or_our_error(tmp_path, content):
    (tmp_path / "v.toml").write_bytes(content)
    with suppress(tmmcalc.InputError):
        assert tmmcalc.load(tmp_path / "v.toml").name == "v"


WORDS = st.sampled_from(
    [*{cell: 0 for row in ROWS for cell in row}, "ПІБ", "варіант", "група", "variant", "student", "13_3"]
)
GRIDS = st.lists(st.lists(WORDS | EXPRESSIONS, max_size=6), max_size=6).map(
    lambda rows: as_csv(rows).encode("utf-8", "replace")
)


@seeded
@given(damaged(TABLE.encode()) | damaged(as_xlsx(ROWS)) | GRIDS | st.binary(max_size=40))
def test_any_table_gives_a_result_or_our_error(write, tmp_path, content):
    (table := tmp_path / "press.csv").write_bytes(content)
    with suppress(tmmcalc.InputError):
        assert all(tmmcalc.load(entry).linkage for entry in expand(str(write(SCHEME))))
    with suppress(tmmcalc.InputError):
        assert all(student.name for student in read_roster(table))
    with suppress(tmmcalc.InputError):
        assert read_form(table).path == table
