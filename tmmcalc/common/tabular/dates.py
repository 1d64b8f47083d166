"""Dates that Excel has made of what was typed: 1/33 becomes January 1933, and 1/12 the first of December."""

import re
from datetime import date

_MONTHS = (
    *("jan янв січ", "feb фев лют", "mar мар бер", "apr апр кві", "may май мая тра", "jun июн чер"),
    *("jul июл лип", "aug авг сер", "sep сен вер", "oct окт жов", "nov ноя лис", "dec дек гру"),
)
_NUMBERS = {name: number for number, names in enumerate(_MONTHS, 1) for name in names.split()}
_MONTH = rf"({'|'.join(_NUMBERS)})[^\W\d_]{{0,6}}\.?"
_DAY_MONTH = re.compile(rf"(\d\d?)[-. ]{_MONTH}", re.IGNORECASE)
_MONTH_YEAR = re.compile(rf"{_MONTH}[-. ](?:19|20)?(\d\d)", re.IGNORECASE)
_WHOLE = re.compile(r"((?:19|20)\d\d)-(\d\d)-(\d\d)|(\d\d?)([./])(\d\d?)\5((?:19|20)\d\d)")
_TYPED_SINCE = 2015  # a date of an earlier year got it from the typed number, not from the calendar


def as_shown(value: date, number_format: str) -> str:
    """A cell's date as Excel writes it into CSV, which keeps the two numbers that were typed."""
    month, parts = _MONTHS[value.month - 1][:3].title(), set(number_format.lower()) & {"d", "y"}
    if parts == {"y"}:
        return f"{month}-{value.year % 100:02}"
    return f"{value.day}-{month}" if parts == {"d"} else f"{value:%Y-%m-%d}"


def typed_numbers(text: str) -> tuple[int, int] | None:
    """The two numbers that the date was made of, the smaller first; their order depends on Excel's language."""
    if found := _DAY_MONTH.fullmatch(text):
        pair = int(found[1]), _NUMBERS[found[2].lower()]
    elif found := _MONTH_YEAR.fullmatch(text):
        pair = _NUMBERS[found[1].lower()], int(found[2])
    elif found := _WHOLE.fullmatch(text.removesuffix(" 00:00:00")):
        year, first, second = map(int, found.group(1, 2, 3) if found[1] else found.group(7, 6, 4))
        pair = (max(first, second), year % 100) if year < _TYPED_SINCE or first == second == 1 else (first, second)
    else:
        return None
    return min(pair), max(pair)


def is_date(text: str) -> bool:
    return typed_numbers(text) is not None


def as_fraction(text: str) -> str | None:
    """1/N, if the date may have been that."""
    numbers = typed_numbers(text)
    return f"1/{numbers[1]}" if numbers and numbers[0] == 1 < numbers[1] else None
