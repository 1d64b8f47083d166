"""Reads each line of a table of variants: its parameter, its meaning and its unit."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from tmmcalc.common.messages import Message, all_of, located
from tmmcalc.common.tabular import Grid, is_ditto, number_in
from tmmcalc.errors import Fault
from tmmcalc.variant import expectations
from tmmcalc.variant.dimensions import WEIGHT
from tmmcalc.variant.measures import NAME, Uses
from tmmcalc.variant.speeds import is_angular_speed
from tmmcalc.variant.table_headings import FOOTNOTE, Headings, TextColumns
from tmmcalc.variant.table_layout import FIELD, Label, Names, Reading, Remark, split_unit
from tmmcalc.variant.table_units import Line, Offer, offers_in, verdict_on
from tmmcalc.variant.unit_words import mentions, unread_scale, without
from tmmcalc.variant.units import MEASURES, measured, unit_named

_UNIT_HEADING = re.compile(r"од\b|один|ед\b|един|розмірн|размерн|unit", re.IGNORECASE)
_LIKE_A_UNIT = re.compile(r"[^\W\d][^\s]{0,6}|.*10 ?[\^⁻²³-].*")
_ADOPTION = re.compile(r"\b(прийняти|приймати|принять|принимать|[ву]зяти|взять)\b\D{0,80}\d", re.IGNORECASE)
_ASSIGNMENT = re.compile(rf"({NAME.pattern})(?: ?=| [—–]| (?:рівн|равн|дорівню|станов|прийн|прин)\w+)+ ?[-−]?\d")


@dataclass(frozen=True)
class Row:
    key: str  # a parameter's name, or a field
    meaning: str
    unit: str  # as written
    cells: tuple[str, ...]
    place: str = ""
    is_unit_inferred: bool = False  # from words or from a heading; then it is not put on expressions with names

    def with_unit(self, cell: str) -> str:
        """Each value of the cell with the row's unit, unless it has its own."""
        parts = [part.strip() for part in cell.split(";")]
        return "; ".join(f"{part} {self.unit}" if self._takes_unit(part) else part for part in parts)

    def _takes_unit(self, value: str) -> bool:
        if not self.unit or not value.strip("-–—") or value == "best" or measured(value):
            return False
        return not (self.is_unit_inferred and NAME.search(value))


class RowReader:
    """`rows` are the lines that have values. `warnings` tell what was inferred or passed over."""

    def __init__(self, reading: Reading, names: Names, uses: Uses) -> None:
        self._reading, self._names, self._uses = reading, names, uses
        self.faults: list[Fault] = []
        self.warnings: list[str] = []
        start, body = reading.start, reading.body
        self._keys = reading.key_column
        self._units = _unit_column(reading.header[:start], body, self._keys)
        self._texts = [index for index in range(start) if index not in (self._keys, self._units, *reading.unread)]
        # Of two levels of headings, the lower one tells the rows apart.
        described = [index for index in self._texts if not FOOTNOTE.match(reading.header[index])] or self._texts
        self._meanings = max(described, key=lambda index: sum(map(len, {line[index] for line in body})), default=None)
        self._remarks = list(reading.remarks)
        self._rows: dict[int, Row] = {}  # by the index in the body
        for index, line in enumerate(body):
            if any(line[start:]) and len(set(line) - {""}) > 1:
                self._rows[index] = self._own_row(index)
            elif any(line):
                self._remarks.append(Remark(" ".join(dict.fromkeys(line)).strip(), reading.places[index], index))
        self._lines = {index: self._line(index) for index in self._rows}
        self._infer_units()
        self.warnings += self._passed_over()
        self.rows = list(self._rows.values())

    def _own_row(self, index: int) -> Row:
        """With what the line itself says."""
        line, place = self._reading.body[index], self._reading.places[index]
        name = line[self._keys]
        label = self._reading.labels[index][self._keys] or Label(split_unit(name)[0])
        meaning = "" if self._meanings is None or line[self._meanings] == name else line[self._meanings]
        written = [label.unit, "" if self._units is None or line[self._units] == name else line[self._units]]
        if is_ditto(written[1]) and self._rows:
            written[1] = self._rows[max(self._rows)].unit
        words, ending = split_unit(meaning)
        if _ends_in_unit(meaning, label.key, has_unit=any(written)):
            meaning, written = words, [*written, ending]
        given = {unit_named(unit): unit for unit in written if unit_named(unit) != ""}
        if len(given) > 1:
            both = all_of(Message('"{text}"', text=unit) for unit in given.values())
            self.faults.append(
                Fault(label.key, located(place, Message("the units {units} disagree; keep one", units=both)))
            )
        meaning = meaning if re.search(r"[^\W\d]", meaning) else label.words
        return Row(label.key, meaning, next(iter(given.values()), ""), tuple(line[self._reading.start :]), place)

    def _expected(self, row: Row) -> expectations.Expectation:
        if FIELD.fullmatch(row.key):
            return expectations.of_field(row.key)
        return expectations.of_parameter(row.key, row.meaning, self._uses)

    def _line(self, index: int) -> Line:
        row = self._rows[index]
        numbers = (number_in(part.strip()) for cell in row.cells for part in cell.split(";"))
        words = " ".join(self._reading.body[index][: self._reading.start])
        return Line(row.key, words, tuple(float(n) for n in numbers if n is not None), self._expected(row), row.unit)

    def _infer_units(self) -> None:
        columns = TextColumns(self._units, self._meanings, self._texts)
        headings = Headings(self._reading, columns, self._lines, self._remarks, self._names)
        told: dict[tuple[str, str, bool], list[str]] = {}
        for index, row in self._rows.items():
            if row.key.startswith("document."):
                continue
            line, own = self._lines[index], self._units_in_words(index)
            has_no_unit = self._units is not None and self._reading.body[index][self._units]  # it has a dash
            ranks = [own] if has_no_unit else [own, *headings.offers(index, self._uses)]
            if row.unit or not (verdict := verdict_on(line, ranks, self._uses)):
                continue
            offer = verdict.offer
            if verdict.is_taken:
                self._take(index, offer)
            if line.expected.size(offer.unit) != 1 and not (verdict.is_taken and offer.place == row.place):
                told.setdefault((offer.place, offer.written, verdict.is_taken), []).append(row.key)
        for (place, unit, is_taken), keys in told.items():
            names = ", ".join(keys)
            if is_taken:
                self.warnings.append(
                    located(
                        place,
                        Message(
                            'the unit "{unit}" is taken for {names}; write a unit beside each name',
                            unit=unit,
                            names=names,
                        ),
                    )
                )
            else:
                self.warnings.append(
                    located(
                        place,
                        Message(
                            'the unit "{unit}" is not applied to {names}; '
                            "if it should be, write it beside each name, and see that no formula converts it again",
                            unit=unit,
                            names=names,
                        ),
                    )
                )

    def _units_in_words(self, index: int) -> list[Offer]:
        """Those of «сила опору в кН». One that contradicts the row's own unit, or its field, is warned of."""
        row, expected = self._rows[index], self._lines[index].expected
        own = unit_named(row.unit)
        offers = [replace(offer, is_pointed=True) for offer in offers_in(row.meaning, row.place)]
        for offer in offers:
            is_other_unit = own and own != offer.unit and MEASURES[own] == MEASURES[offer.unit]
            if is_other_unit or (not own and expected.is_certain and not expected.suits(offer.unit)):
                self.warnings.append(
                    located(
                        row.place,
                        Message(
                            '"{unit}" in the description does not agree with {name}, and is not applied; '
                            "check the unit",
                            unit=offer.written,
                            name=row.key,
                        ),
                    )
                )
        return offers

    def _take(self, index: int, offer: Offer) -> None:
        """The unit leaves the description. A heading that gives an undescribed line its unit describes it too."""
        row = self._rows[index]
        heading = next((other for other in self._rows.values() if other.place == offer.place), row)
        meaning = row.meaning or heading.meaning
        if mention := next((mention for mention in mentions(meaning) if mention.unit == offer.unit), None):
            meaning = without(meaning, mention)
        self._rows[index] = replace(row, meaning=meaning, unit=offer.written, is_unit_inferred=True)

    def _passed_over(self) -> Iterator[str]:
        """Texts that bear on the values, but that nothing is taken from."""
        texts = [(remark.place, remark.text) for remark in self._remarks]
        for place, text in texts:
            names = (self._names.label(found[1]) for found in _ASSIGNMENT.finditer(text[:1000]))
            keys = dict.fromkeys(label.key for label in names if label)
            for key in keys:
                yield located(
                    place, Message("the value of {key} in this remark is not read; give it a row of its own", key=key)
                )
            if not keys and _ADOPTION.search(text):
                yield located(place, Message("the value in this remark is not read; give it a row of its own"))
            if number_in(text) is not None and place in self._lone_places():
                yield located(
                    place, Message("a number stands alone here, and is not read; put it in its row, or remove it")
                )
        for place, text in [*texts, *((self._rows[index].place, line.words) for index, line in self._lines.items())]:
            if scale := unread_scale(text):
                yield located(
                    place,
                    Message(
                        '"{scale}" is not applied to the values; write them out in a unit such as мм or кН', scale=scale
                    ),
                )
        for row in self._rows.values():
            units = {found.written: found.unit for cell in row.cells if (found := measured(cell))}
            scaled = [written for written, unit in units.items() if self._expected(row).size(unit) != 1]
            if scaled and not row.unit and any(number_in(cell) for cell in row.cells):
                yield located(
                    row.place,
                    Message(
                        'the unit "{unit}" is applied only to the cells that have it; write a unit beside each name',
                        unit=scaled[0],
                    ),
                )
            if row.cells[0] and not any(row.cells[1:]) and len(row.cells) > 1 and not row.key.startswith("document."):
                yield located(
                    row.place,
                    Message(
                        "only the first variant has a value, so the others keep the scheme's own; "
                        "fill their cells, or put dashes in them"
                    ),
                )
            is_bare_field = FIELD.fullmatch(row.key) and not row.unit and not units
            measure = self._expected(row).measure if is_bare_field else None
            if measure == "kg" and WEIGHT.match(row.meaning):
                yield located(row.place, Message("a weight stands here in place of a mass; divide it by 9.81"))
            if measure == "rpm" and is_angular_speed("", row.meaning):
                yield located(
                    row.place,
                    Message(
                        "this looks like an angular velocity, but it has no unit, so {name} takes it as rpm; "
                        "write рад/с or об/хв",
                        name=row.key,
                    ),
                )

    def _lone_places(self) -> set[str]:
        return {remark.place for remark in self._remarks if remark.before is not None}


def _ends_in_unit(meaning: str, key: str, *, has_unit: bool) -> bool:
    """Beside a unit, the `m2` of «маси m1, m2» and the `C` of «точки B, C» are names."""
    ending = split_unit(meaning)[1]
    unit = unit_named(ending)
    if key.startswith("document."):
        return False
    if not unit:
        return not has_unit and bool(_LIKE_A_UNIT.fullmatch(ending)) and "," in meaning and not mentions(ending)
    is_set_apart = re.search(r"[,(\[] ?$", meaning[: meaning.rfind(ending)])
    is_name = has_unit and (ending == key or MEASURES[unit] in ("s", "m2"))
    return bool(is_set_apart) and not is_name


def _unit_column(header: list[str], body: Grid, keys: int) -> int | None:
    scores = {
        index: (bool(_UNIT_HEADING.match(heading)), sum(bool(unit_named(row[index])) for row in body))
        for index, heading in enumerate(header)
        if index != keys
    }
    best = max(scores, key=scores.__getitem__, default=None)
    return best if best is not None and any(scores[best]) else None
