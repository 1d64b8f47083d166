"""Rosters as deans' offices keep them, and the scheme that an instructor gives with one. The lists are ours."""

import datetime

import openpyxl
import pytest

import tmmcalc
from tests.support.programs import run
from tests.support.samples import SLIDER_CRANK, edited
from tmmcalc.apps.teaching.roster import read_roster

FIRST, SECOND = ("Студент Перший", "ПМ-1", "variant13_3"), ("Студент Другий", "ПМ-1", "variant4_2")


def read(path, scheme=None):
    notices = []
    students = read_roster(path, scheme and str(scheme), notices.append)
    return [(student.name, student.group, student.entry.name) for student in students], "\n".join(notices)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        *((heading, "1") for heading in ("№ у групі", "№ в группе", "№ з/п", "Номер за списком групи", "Підгрупа")),
        *((heading, "ВН 000001") for heading in ("№ студентського квитка", "№ зачётной книжки", "Шифр студента")),
        *((heading, "s@example.org") for heading in ("E-mail студента", "Student email", "Пошта групи")),
        *((heading, "Формувальна машина") for heading in ("Тема завдання", "Тема задания", "Назва схеми", "Завдання")),
        *(
            (heading, "01.09.2025")
            for heading in ("Дата видачі завдання", "Срок сдачи задания", "Дата вибору варіанта")
        ),
        *((heading, "Особа Третя") for heading in ("Староста групи", "ПІБ керівника", "Куратор группы", "Name (eng)")),
        *((heading, "5") for heading in ("Оцінка за завдання", "Student ID", "Варіант з фізики", "Гуртожиток", "")),
    ],
)
@pytest.mark.parametrize("place", [0, 1, 3])
def test_another_column_changes_nothing_and_is_named(write, heading, cell, place):
    rows = [["ПІБ", "Група", "Варіант"], ["Студент Перший", "ПМ-1", "13_3"]]
    for row, added in zip(rows, (heading, cell), strict=True):
        row.insert(place, added)
    students, said = read(write("\n".join(map(";".join, rows)), name="r.csv"))
    assert students == [FIRST]
    assert "passed over" in said and (f'"{heading}"' in said or f'"{cell}"' in said)


@pytest.mark.parametrize(
    "line",
    [
        "Всього;;;2", ";Всього студентів: 2;;", ";Итого;ПМ-1;2", "Разом 2;;;", ";Староста групи;________;Особа Третя",
        ";Декан факультету;;О. Особа", ";Зав. кафедрой;;12.09.2025", ";Дата видачі;;01.09.2025", ";;;(підпис)",
        "1;2;3;4", ";Середній бал;;4", ";* переведений з іншої групи;;", "3;;;",
    ],
)  # fmt: skip
def test_a_row_that_is_no_students_is_named(write, line):
    students, said = read(write(f"№;ПІБ;Група;Варіант\n1;Студент Перший;ПМ-1;13_3\n{line}\n", name="r.csv"), None)
    assert students == [FIRST]
    assert 'rows passed over: 3 "' in said


LISTS = {
    "a dean's list": "ЗАТВЕРДЖУЮ;;;\nСписок студентів групи ПМ-1;;;\n№ з/п;Прізвище, ім’я, по батькові;Залікова книжка;"
    "№ варіанта\n1;2;3;4\n1.;Студент Перший;000001;13_3\n2.;Студент Другий;000002;4_2\n;;;\n;Особа Третя;;\n",
    "in Russian": "№ п/п;Ф.И.О. студента;Учебная группа;№ задания;№ варианта\n1;Студент Перший;ПМ-1;13;3\n"
    "2;Студент Другий;ПМ-1;4;2\n",
    "repeated headings": "ПІБ;Група;Варіант\nСтудент Перший;ПМ-1;13_3\nВаріант;ПІБ;Група\n4_2;Студент Другий;ПМ-1\n",
    "unknown headings": "Особа;Потік;Номер\nСтудент Перший;ПМ-1;13_3\nСтудент Другий;ПМ-1;4_2\n",
    "one unknown heading": "№;Хто;Група;Варіант\n1;Студент Перший;ПМ-1;13_3\n2;Студент Другий;ПМ-1;4_2\n",
    "one known heading": "№;ПІБ;Потік;Шифр\n1;Студент Перший;ПМ-1;13_3\n2;Студент Другий;ПМ-1;4_2\n",
    "no headings": "1;Студент;Перший;ВН 000001;ПМ-1;13_3;так\n2;Студент;Другий;ВН 000002;ПМ-1;4_2;\nВсього;2\n",
    "a heading over two columns": "ПІБ;;Група;Варіант\nСтудент;Перший;ПМ-1;13_3\nСтудент;Другий;ПМ-1;4_2\n",
    "two rows of headings": "Студент;;Керівник;;Група;Завдання;\nПрізвище;Ім'я;Прізвище;Ім'я;;схема;варіант\n"
    "Студент;Перший;Особа;Третя;ПМ-1;13;3\nСтудент;Другий;Особа;Третя;ПМ-1;4;2\n",
    "a merged group": "Група;ПІБ;Варіант\nПМ-1;Студент Перший;13_3\n;Студент Другий;4_2\n",
    "a bare subheading": "ПІБ;Варіант\nПМ-1;\n1. Студент Перший;13_3\n2. Студент Другий;4_2\n",
    "a whole name and its parts": "Прізвище;Ім’я;ПІБ;Група;Варіант\nСтудент;Перший;Студент Перший;ПМ-1;13_3\n"
    "Студент;Другий;Студент Другий;ПМ-1;4_2\n",
    "the group in a heading": "№;Студенти групи ПМ-1;Виданий варіант\n1;Студент Перший;13_3\n2;Студент Другий;4_2\n",
    "a year with the group": "ПІБ;Курс, група;Варіант (тема)\nСтудент Перший;ПМ-1;13_3\nСтудент Другий;ПМ-1;4_2\n",
    "a preamble and topics": "Факультет;ФМТ\nКурс;2\nСтудент Перший;ПМ-1;Прес;13_3\nСтудент Другий;ПМ-1;Верстат;4_2\n",
    "captions in cells": "№;ПІБ;Група;Завдання\n1;Студент Перший;ПМ-1;завд. 13, вар. №3\n2;Студент Другий;ПМ-1;4/2\n",
}


@pytest.mark.parametrize("text", LISTS.values(), ids=LISTS)
def test_lists_as_people_keep_them(write, text):
    students, said = read(write(text, name="r.csv"))
    assert students == [FIRST, SECOND]
    assert said


@pytest.mark.parametrize("headings", ["ПІБ;Група;Варіант\n", "Прізвище та ініціали;Шифр групи;Варіант завдання\n", ""])
def test_a_plain_list_has_no_warning(write, headings):
    assert read(write(f"{headings}Студент Перший;ПМ-1;13_3\n", name="r.csv")) == ([FIRST], "")


def test_a_name_in_three_columns_and_a_surname_that_is_an_office(write):
    text = "Фамилия;Имя;Отчество;Группа;Вариант\nСтароста;Студент;Первый;ПМ-1;13_3\nВторой;Студент;-;ПМ-1;4_2\n"
    assert [name for name, _, _ in read(write(text, name="r.csv"))[0]] == ["Староста Студент Первый", "Второй Студент"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("ПІБ;Варіант;;ПІБ;Варіант\nПерший;1;;Другий;2\n", "name the same thing"),
        ("№;ПІБ;Група;Пропуски\n1;Перший;ПМ-1;2\n", 'no column is headed "Варіант"'),
        ("Перший;ПМ-1;5;3\n", "two columns of numbers"),
        ("ПІБ;Варіант\nПерший;1\nСтудент Другий;\nТретій;2\n", "row 3: the variant is missing"),
        ("ПІБ;Варіант\nПерший;1\n\nДругий;\n\nТретій;2\n", "row 4: the variant is missing"),
        ("ПІБ;Група;Варіант\nПерший;ПМ-1;1\n;ПМ-1;2\n", "row 3: the name is missing"),
        ("ПІБ;Завдання;Варіант\nПерший;5;4_2\n", "different machines"),
    ],
)
def test_what_cannot_be_told_is_refused(write, text, message):
    with pytest.raises(tmmcalc.InputError, match=message):
        read(write(text, name="r.csv"), "variant4")


def test_a_workbook_with_merged_cells_and_a_sheet_of_remarks(tmp_path):
    book = openpyxl.Workbook()
    book.active.title = "Довідка"
    book.active.append(["Консультації", "щовівторка", "ауд. 12"])
    sheet = book.create_sheet("ПМ-1")
    for row in (
        ["Розподіл варіантів"],
        ["ПІБ", None, "Варіант", "Видано"],
        ["Студент", "Перший", "13_3"],
        ["Всього 1"],
    ):
        sheet.append(row)
    sheet["D3"] = datetime.date(2025, 9, 1)
    for cells in ("A1:D1", "A2:B2", "A4:D4"):
        sheet.merge_cells(cells)
    book.save(tmp_path / "r.xlsx")
    students, said = read(tmp_path / "r.xlsx")
    assert students == [FIRST]
    assert all(words in said for words in ('sheet "Довідка"', '4 "Видано"', '1 "Розподіл варіантів"; 4 "Всього 1"'))


@pytest.fixture
def own(write):
    """A department's scheme, whose variant N has a crank of N0 mm."""

    def scheme(task="task = 5", name="own.toml"):
        write("параметр;1;2;3;4;5\nr;0.01;0.02;0.03;0.04;0.05\n", name="own.csv")
        text = edited(SLIDER_CRANK, "format = 1", 'format = 1\ntable = "own.csv"', "length = 0.1", 'length = "r"')
        return write(f"{text}[document]\n{task}\n", name=name)

    return scheme


FORMS = [
    "5;3",
    "№5;вар. 3",
    "05;03",
    "5.0;3.0",
    ";5_3",
    ";5.3",
    ";5,3",
    ";5-3",
    "5;5_3",
    ";05.мар",
    ";3-May",
    ";2025-03-05",
]


@pytest.mark.parametrize("cells", [*FORMS, ";3", "own;3", "own.toml;3", ";own_3"])
def test_the_scheme_that_is_given_is_used(write, own, cells):
    (student,) = read_roster(write(f"ПІБ;Завдання;Варіант\nПерший;{cells}\n", name="r.csv"), str(own()))
    assert tmmcalc.load(student.entry).linkage.crank.length == 0.03


def test_a_scheme_with_a_catalogue_name_is_still_the_one_used(write, own):
    (student,) = read_roster(write("Перший;ПМ-1;variant5_3\n", name="r.csv"), str(own(name="variant5.toml")))
    assert tmmcalc.load(student.entry).linkage.crank.length == 0.03


@pytest.mark.parametrize("task", ["task = 7", ""])
@pytest.mark.parametrize("cells", [*FORMS, ";variant5_3", "variant5;3", ";13.бер"])
def test_a_scheme_of_another_task_or_of_none_is_refused(write, own, cells, task):
    with pytest.raises(tmmcalc.InputError, match=r"row 2: .*(leave out --scheme|into the date)"):
        read_roster(write(f"ПІБ;Завдання;Варіант\nПерший;{cells}\n", name="r.csv"), str(own(task)))


def test_beside_numbers_alone_another_machine_is_handed_out_with_a_warning(write, own):
    students, said = read(write("А;Г;2\nБ;Г;13_3\nВ;Г;5_3\n", name="r.csv"), own())
    assert [variant for _, _, variant in students] == ["own_2", "variant13_3", "own_3"]
    assert said.endswith("r.csv: row 2: variant13_3 is handed out, which is not a variant of --scheme")


def test_the_command_says_what_it_passed_over(write, tmp_path):
    write("№ у групі;ПІБ;№ студентського квитка;Група;Варіант\n1;Студент Перший;ВН 000001;ПМ-1;rgr2_1\n", name="r.csv")
    said = run("roster", "r.csv", "--engine", "embedded", cwd=tmp_path).stderr
    assert 'warning: r.csv: columns passed over: 1 "№ у групі"; 3 "№ студентського квитка"' in said
    assert (tmp_path / "build" / "ПМ-1" / "Студент Перший.pdf").is_file()


def test_the_heading_gives_the_order_of_two_numbers_and_dittos_repeat(write):
    lines = "ПІБ;Група;Варіант/завдання\nСтудент Перший;ПМ-1;3/13\nСтудент Другий;-//-;2/4"
    assert read(write(lines, name="r.csv"))[0] == [FIRST, SECOND]
