"""Commands that write one file at a time lose nothing of the user's."""

import openpyxl
import pytest

from tests.support.programs import run
from tests.support.samples import SLIDER_CRANK, edited
from tmmcalc.apps.teaching.forms import form_files, hand_out_forms, read_form
from tmmcalc.apps.teaching.roster import read_roster
from tmmcalc.project.folder import replace_files, replace_project


def kept_in(folder):
    return [path.read_bytes() for path in sorted(folder.glob("kept/*/*"))]


def test_our_own_file_is_replaced_and_any_other_is_kept(tmp_path):
    (tmp_path / "b.png").write_bytes(b"theirs")
    assert replace_files({"a.png": b"first"}, tmp_path) == []
    (notice,) = replace_files({"b.png": b"first"}, tmp_path)
    assert notice.endswith(str(tmp_path / "kept" / "1" / "b.png"))
    assert replace_files({"a.png": b"second"}, tmp_path) == []
    (tmp_path / "a.png").write_bytes(b"edited")
    assert len(replace_files({"a.png": b"third"}, tmp_path)) == 1
    assert kept_in(tmp_path) == [b"theirs", b"edited"]
    assert [(tmp_path / name).read_bytes() for name in ("a.png", "b.png")] == [b"third", b"first"]


def test_a_file_written_into_a_projects_folder_outlives_the_next_build(tmp_path):
    replace_project({"note.pdf": b"old"}, tmp_path)
    replace_files({"scheme.png": b"picture"}, tmp_path)
    replace_project({"note.pdf": b"new"}, tmp_path)
    assert (tmp_path / "scheme.png").read_bytes() == b"picture"


@pytest.mark.parametrize(
    ("command", "name"),
    [
        (("show", "rgr2_1", "--out", "a.svg"), "a.svg"),
        (("roster", "r.csv", "--engine", "embedded", "--out", "."), "Перший.pdf"),
        (("answers", "rgr2_1", "--out", "key.csv"), "key-positions.csv"),
        (("check", "form.csv", "--out", "marks.csv"), "marks.csv"),
    ],
    ids=["show", "roster", "answers", "check"],
)
def test_an_edited_output_is_kept(write, tmp_path, command, name):
    write("ПІБ;Варіант\nПерший;rgr2_1\n", name="r.csv")
    if is_marking := command[0] == "check":
        run("check", "--blank", "rgr2_1", "--out", "form.csv", cwd=tmp_path)
    assert "saved as" not in run(*command, cwd=tmp_path, status=int(is_marking)).stderr
    ours = (tmp_path / name).read_bytes()
    (tmp_path / name).write_bytes(ours + b"my remark")
    assert "saved as" in run(*command, cwd=tmp_path, status=int(is_marking)).stderr
    assert kept_in(tmp_path) == [ours + b"my remark"]
    assert (tmp_path / name).read_bytes() == ours


def test_an_output_that_is_an_input_is_refused(write, tmp_path):
    table = write("параметр;1;2\nr;0.1;0.2\n", name="own.csv")
    write(edited(SLIDER_CRANK, "format = 1", 'format = 1\ntable = "own.csv"', "length = 0.1", 'length = "r"'))
    for command in (("answers", "variant.toml"), ("check", "own.csv")):
        assert "this command reads" in run(*command, "--out", table, status=2, cwd=tmp_path).stderr


def test_no_form_is_lost_or_left_in_silence(write, tmp_path):
    def hand_out(variant):
        notices = []
        roster = write("".join(f"{name};{variant}\n" for name in "АБВ"), name="r.csv")
        return hand_out_forms(read_roster(roster), out, None, notices.append), notices

    out = tmp_path / "out"
    assert hand_out("rgr2_1") == (3, [])
    for name, cell in (("А", "F1"), ("Б", "B12")):  # a remark beside the form, and an answer
        book = openpyxl.load_workbook(out / f"{name}.xlsx")
        book.active[cell] = "2"
        book.save(out / f"{name}.xlsx")
    (out / "В.xlsx").write_bytes(b"something else")
    before = [(out / f"{name}.xlsx").read_bytes() for name in "АБВ"]
    count, (remarked, answered, foreign) = hand_out("rgr2_2")
    assert "saved as" in remarked and "other numbers" in answered and "left as it is" in foreign
    assert [*kept_in(out), (out / "Б.xlsx").read_bytes(), (out / "В.xlsx").read_bytes()] == before
    assert (count, read_form(out / "А.xlsx").variant) == (1, "rgr2_2")
    assert [path.relative_to(out).as_posix() for path in form_files([out])] == ["А.xlsx", "Б.xlsx", "В.xlsx"]
