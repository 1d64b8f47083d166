"""`tmm-report plot`, and the plots of the note."""

import csv
import io
import math
import subprocess
import sys

import numpy as np
import pdfplumber
import pytest
from openpyxl import load_workbook
from PIL import Image

import tmmcalc
from tests.support.composing import note_of, set_out
from tests.support.paths import assignment_path
from tests.support.programs import run
from tests.support.variant_tables import SCHEME, TABLE
from tmmcalc.apps.preview.curves import Curves
from tmmcalc.project.export import cam_csv, cam_workbook

ENGINE, PRESS = (assignment_path(name) for name in ("v-twin", "running-press"))


def columns(path):
    head, *rows = csv.reader(path.read_text("utf-8-sig").splitlines())
    return dict(zip(head, np.array(rows, float).T, strict=True))


def test_the_numbers_are_those_of_a_slider_crank(tmp_path):
    run("plot", ENGINE, "s_3", "ds3", "vA", "--out", tmp_path / "a.csv", "--out", tmp_path / "a.xlsx")
    table = columns(tmp_path / "a.csv")
    angle = np.radians(table["crank, deg"] - 45)
    rod = np.sqrt(0.2**2 - (0.05 * np.sin(angle)) ** 2)
    assert table["s_3, m"] == pytest.approx(0.05 * np.cos(angle) + rod)
    assert table["ds_3, m"] == pytest.approx(-0.05 * np.sin(angle) * (1 + 0.05 * np.cos(angle) / rod), abs=1e-9)
    assert list(table["v_A, m/s"]) == pytest.approx([2 * math.pi] * 721)
    head, *rows = load_workbook(tmp_path / "a.xlsx").active.values
    assert head == tuple(table)
    np.testing.assert_allclose(np.transpose(rows), list(table.values()))


def test_pictures_in_each_format(tmp_path):
    outs = [part for kind in ("png", "svg", "pdf") for part in ("--out", tmp_path / f"a.{kind}")]
    run("plot", PRESS, "M_bal", "R_0_1", "R_0_5", "--lang", "ru", *outs)
    ink = np.asarray(Image.open(tmp_path / "a.png").convert("RGB"))
    assert ink.min() < 50
    assert (ink[..., 0] == ink[..., 2]).all()  # it has no colour
    assert "<image" not in (tmp_path / "a.svg").read_text("utf-8")
    (page,) = pdfplumber.open(io.BytesIO((tmp_path / "a.pdf").read_bytes())).pages
    assert not page.images
    assert "Положение" in page.extract_text()


@pytest.mark.parametrize("name", ["running-press", "tipper", "crank-alone", "four-cams", "double-rocker"])
def test_every_listed_quantity_can_be_drawn(name, tmp_path):
    curves = Curves(tmmcalc.solve(assignment_path(name)))
    every = curves.chosen([line[7:] for line in curves.listing().splitlines()])
    assert all(np.isfinite(series.values).all() for series in every)
    one_of_each = list({series.code.partition("_")[0]: series for series in every}.values())
    for start in range(0, len(one_of_each), 12):
        assert curves.file(one_of_each[start : start + 12], tmp_path / "a.svg").startswith(b"<?xml")


@pytest.mark.parametrize(
    ("arguments", "cure"),
    [
        ((PRESS, "Mbl"), "M_bal"),
        ((PRESS, "M_bal", "--out", "a.doc"), ".xlsx"),
        ((assignment_path("rotor"),), "[linkage]"),
        ((ENGINE, "v_B", "--lang", "de"), "uk"),
        ((ENGINE, ","), "name a quantity"),
        ((ENGINE, "--out", "a.png"), "name a quantity"),
        ((ENGINE, "v_B", "a.png"), "put --out"),
        ((ENGINE, "omega_true"), "add [flywheel]"),
    ],
)
def test_wrong_requests_are_refused(arguments, cure):
    assert cure in run("plot", *arguments, status=2).stderr


def test_matplotlib_is_imported_only_for_a_plot(tmp_path):
    code = (
        f"import sys, tmmcalc; tmmcalc.build({str(assignment_path('rotor'))!r}, {str(tmp_path)!r}, engine='embedded'); "
    )
    code += "sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_the_notes_plots_are_vector_drawings_of_the_size_that_the_page_keeps():
    files = note_of(tmmcalc.solve(PRESS)).files
    for key in ("analogues-1", "hodographs-1", "cyclogram-1"):
        path = f"figures/plot-{key}.pdf"
        page, blank = (pdfplumber.open(io.BytesIO(each[path])).pages[0] for each in (files, files.blanks()))
        assert list(page.mediabox) == pytest.approx(list(blank.mediabox), abs=0.01)
        assert page.extract_text()
        assert not page.images
    assert "робочий хід" in page.extract_text()


def test_the_cyclogram_places_the_cams_phases():
    body, _ = set_out(tmmcalc.solve(PRESS))
    assert "Кулачок & Віддалення & 200,0 & 270,0" in body
    assert "Кулачок & Ближнє стояння & 0,0 & 200,0" in body


def test_the_cams_workbook_has_the_numbers_of_its_csv():
    design = tmmcalc.solve(PRESS).cam
    head, *rows = load_workbook(io.BytesIO(cam_workbook(design))).active.values
    text_head, *text_rows = csv.reader(cam_csv(design).splitlines())
    assert list(head) == text_head
    assert np.array(rows) == pytest.approx(np.array(text_rows, float))


def test_the_variants_own_table_is_not_written_over(write):
    table, scheme = write(TABLE, name="press.csv"), write(SCHEME, name="press.toml")
    assert "choose another name" in run("plot", scheme.with_name("press_2"), "x_A", "--out", table, status=2).stderr


def test_the_files_warnings_are_shown(write, tmp_path):
    path = write(ENGINE.read_text("utf-8").replace("radius = 0.06", "radius = 60"))
    assert "unusually large" in run("plot", path, "v_B", "--out", tmp_path / "a.csv").stderr
