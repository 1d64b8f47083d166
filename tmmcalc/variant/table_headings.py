"""Finds the texts of a table, and of its scheme, that may state a line's unit."""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from tmmcalc.common.tabular import number_in
from tmmcalc.variant.measures import Uses
from tmmcalc.variant.table_layout import FIELD, Names, Reading, Remark
from tmmcalc.variant.table_units import Line, Offer, Remarks, offers_in
from tmmcalc.variant.unit_words import mentions
from tmmcalc.variant.units import measured, unit_named

FOOTNOTE = re.compile(r"[*¹²³]|прим[іе.]|note", re.IGNORECASE)


@dataclass(frozen=True)
class TextColumns:
    """Of the cells before the values."""

    units: int | None
    meanings: int | None
    texts: Sequence[int]  # the meanings, and all others but the names and the units


class Headings:
    """`lines` are by their index in the reading's body."""

    def __init__(
        self, reading: Reading, columns: TextColumns, lines: Mapping[int, Line], remarks: Sequence[Remark], names: Names
    ) -> None:
        self._reading, self._columns, self._lines = reading, columns, lines
        self._subheadings = [remark for remark in remarks if self._is_subheading(remark)]
        general = [remark for remark in remarks if not self._is_subheading(remark)]
        self._remarks = Remarks([*general, *self._misplaced_notes()], list(lines.values()), names)

    def offers(self, index: int, uses: Uses) -> list[Sequence[Offer]]:
        """In ranks, the most particular first."""
        line = self._lines[index]
        above = [remark for remark in self._subheadings if (remark.before or 0) <= index]
        nearest = max(above, key=lambda remark: remark.before or 0, default=None)
        headings = [self._of_column(index, column) for column in self._columns.texts]
        headings.append(offers_in(nearest.text, nearest.place) if nearest else [])
        return [*self._remarks.ranks(line, headings), self._unit_above(index), _of_scheme(line.key, uses)]

    def _is_subheading(self, remark: Remark) -> bool:
        is_over_values = remark.before is not None and remark.before <= max(self._lines, default=-1)
        return is_over_values and not FOOTNOTE.match(remark.text)

    def _misplaced_notes(self) -> Iterator[Remark]:
        """A footnote under a table of variants in rows stands in one line's cell, but may speak of others."""
        for column in (column for column in self._columns.texts if FOOTNOTE.match(self._reading.header[column])):
            for index, line in self._lines.items():
                text = self._reading.body[index][column]
                if any(not line.expected.suits(mention.unit) for mention in mentions(text)):
                    yield Remark(text, self._reading.places[index])

    def _filled_above(self, index: int, column: int) -> int | None:
        """The line itself if its cell has text, or else the nearest such line above."""
        return next((above for above in range(index, -1, -1) if self._reading.body[above][column]), None)

    def _of_column(self, index: int, column: int) -> list[Offer]:
        if (above := self._filled_above(index, column)) is None:
            return []
        place, heading = self._reading.places[above], self._lines.get(above)
        if column == self._columns.meanings and heading and (unit := unit_named(heading.unit)):
            return [Offer(heading.unit, unit, place)]
        return offers_in(self._reading.body[above][column], place)

    def _unit_above(self, index: int) -> list[Offer]:
        """An empty cell in the column of units may be a merged one, or may mean the file's own unit."""
        above = None if self._columns.units is None else self._filled_above(index, self._columns.units)
        if above is None or above not in self._lines or not (unit := unit_named(self._lines[above].unit)):
            return []
        line, other = self._lines[index], self._lines[above]
        if line.expected.measure is None and line.key[:1] != other.key[:1]:
            return []
        return [Offer(other.unit, unit, self._reading.places[above], beside=other.numbers)]


def _of_scheme(key: str, uses: Uses) -> list[Offer]:
    """The unit of the value that the row replaces, or else the one in the scheme's legend."""
    field = key if FIELD.fullmatch(key) else f"params.{key}"
    if (own := measured(uses.texts.get(field, ""))) and (number := number_in(own.amount)):
        return [Offer(own.written, own.unit, field, beside=(float(number),))]
    return offers_in(str(uses.legend.get(key, "")), f"legend.{key}")
