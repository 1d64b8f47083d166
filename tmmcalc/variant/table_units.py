"""Gives a table's rows the units that it states elsewhere: in a heading over several rows, a title or a footnote.

A spreadsheet saves a merged cell into CSV as its first cell alone, so a heading may speak of the empty cells below it.
Such a unit is an inference. It is taken only where it suits the quantity and gives numbers of a usual size, and the
user is told of it whether it is taken or not.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from statistics import median

from tmmcalc.variant.expectations import Expectation
from tmmcalc.variant.hand_conversion import Handling, handling_of
from tmmcalc.variant.measures import Uses
from tmmcalc.variant.table_layout import Names, Remark
from tmmcalc.variant.unit_words import Mention, mentions

_ALIKE = 5  # times: numbers this near each other are likely to be in one unit
_FOOTNOTE_MARK = re.compile(r"\*+|(?<![мm])[¹²³]")
_STEM = 4  # letters
_GENERAL_WORDS = (
    "довжини длины розміри размеры лінійні линейные сили силы сила маси массы маса кути углы моменти тиск давления "
    "ланок ланки звеньев усі всі все решта інші остальные задано наведено подано вказано указаны даны приведены "
    "примітка таблиця для"
)


@dataclass(frozen=True)
class Line:
    """A row of values, as far as its unit goes."""

    key: str
    words: str  # all its text but the values
    numbers: tuple[float, ...]  # of the cells that are bare numbers
    expected: Expectation
    unit: str = ""  # its own, as written


@dataclass(frozen=True)
class Offer:
    """A unit that may be a line's."""

    written: str
    unit: str
    place: str
    is_sure: bool = True  # that the text speaks of this line
    is_pointed: bool = False  # the text points to this line, so a mere guess at the line's measure gives way
    beside: tuple[float, ...] = field(default=())  # the numbers that it was written for, if it is in their own row


@dataclass(frozen=True)
class Verdict:
    offer: Offer
    is_taken: bool


def verdict_on(line: Line, ranks: Sequence[Sequence[Offer]], uses: Uses) -> Verdict | None:
    """The first rank of offers that has one for this line decides. None if there is nothing to take or to say."""
    expected = line.expected
    if not line.numbers:
        return None
    for rank in ranks:
        offers = {offer.unit: offer for offer in rank if _may_suit(offer, expected)}
        if not offers:
            continue
        offer = next((offer for offer in offers.values() if expected.size(offer.unit) != 1), None)
        if offer is None:  # it is the file's own unit
            return None if expected.measure is None else Verdict(next(iter(offers.values())), is_taken=True)
        handling = handling_of(line.key, offer.unit, expected.size(offer.unit), uses)
        if handling is Handling.BY_HAND:
            return None
        is_plain = len(offers) == 1 and offer.is_sure and (expected.measure is not None or offer.is_pointed)
        return Verdict(offer, is_plain and handling is Handling.NONE and _is_likely(line, offer))
    return None


def _may_suit(offer: Offer, expected: Expectation) -> bool:
    return expected.measure is None or expected.suits(offer.unit) or (offer.is_pointed and not expected.is_certain)


def _is_likely(line: Line, offer: Offer) -> bool:
    if not line.expected.suits(offer.unit):
        return True  # there is no usual size to judge by
    if not line.expected.are_usual(line.numbers, offer.unit):
        return not line.expected.are_usual(line.numbers) and not offer.beside
    if not offer.beside or not line.expected.are_usual(line.numbers):
        return True
    own, other = (median(map(abs, numbers)) for numbers in (line.numbers, offer.beside))
    return own <= _ALIKE * other and other <= _ALIKE * own


def offers_in(text: str, place: str) -> list[Offer]:
    return [_offer(mention, place) for mention in mentions(text)]


def _offer(mention: Mention, place: str) -> Offer:
    return Offer(mention.written, mention.unit, place, is_sure=not mention.is_qualified)


class Remarks:
    """A table's titles and footnotes, sorted by the lines that they speak of."""

    def __init__(self, remarks: Sequence[Remark], lines: Sequence[Line], names: Names) -> None:
        self._particular: dict[str, list[Offer]] = {}
        self._general: list[Offer] = []
        self._of_others: list[Offer] = []
        for remark in remarks:
            for mention in mentions(remark.text):
                offer = _offer(mention, remark.place)
                named = [] if mention.is_qualified else list(_named_in(remark, mention, lines, names))
                described = named or list(_described_in(mention, lines))
                for key in described:
                    self._particular.setdefault(key, []).append(replace(offer, is_pointed=bool(named)))
                if not described:
                    self._general.append(offer)
                elif not named:
                    self._of_others.append(replace(offer, is_sure=False))

    def ranks(self, line: Line, headings: Sequence[Sequence[Offer]]) -> list[Sequence[Offer]]:
        """With the line's own headings, the most particular first."""
        return [self._particular.get(line.key, []), *headings, self._general, self._of_others]


def _named_in(remark: Remark, mention: Mention, lines: Sequence[Line], names: Names) -> Iterator[str]:
    """The lines that the remark points to, by their symbols or by a footnote's mark."""
    mark = _FOOTNOTE_MARK.match(remark.text)
    labels = (names.label(word.rstrip(".")) for word in re.split(r"[\s,;:()]+", mention.subject))
    keys = {label.key for label in labels if label}
    for line in lines:
        is_marked = mark is not None and mark[0] in _FOOTNOTE_MARK.findall(line.words)
        is_named = line.key in keys and (not line.expected.is_certain or line.expected.suits(mention.unit))
        if is_marked or is_named:
            yield line.key


def _described_in(mention: Mention, lines: Sequence[Line]) -> Iterator[str]:
    """The lines that «хід повзуна — у см» speaks of: those whose descriptions have all its particular words."""
    if topic := _stems(mention.subject) - _stems(_GENERAL_WORDS):
        yield from (line.key for line in lines if line.expected.suits(mention.unit) and topic <= _stems(line.words))


def _stems(text: str) -> set[str]:
    return {word[:_STEM] for word in re.findall(r"[^\W\d_]{3,}", text.lower())}
