"""A scheme with its table of variants. The numbers are ours."""

import csv
import io

import openpyxl

from tests.support.samples import SLIDER_CRANK, edited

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
