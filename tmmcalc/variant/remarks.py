"""Warns of a unit that a variant file states only in a comment or in the legend, where it converts nothing."""

from collections.abc import Iterator, Mapping
from typing import Any

from tmmcalc.common.messages import Message, with_cure
from tmmcalc.common.tabular import number_in
from tmmcalc.errors import Fault, Places
from tmmcalc.variant import expectations
from tmmcalc.variant.hand_conversion import Handling, handling_of
from tmmcalc.variant.measures import Uses, leaves
from tmmcalc.variant.unit_words import mentions


def remark_warnings(raw: dict[str, Any], places: Places, comments: Mapping[str, str]) -> Iterator[Fault]:
    """`comments` are by their places. A table's or a section's comment speaks of all the numbers in it."""
    stated = {place: found for place, comment in comments.items() if (found := mentions(comment))}
    uses = Uses(raw)
    for field, holder, key in leaves(raw):
        if not (number := number_in(str(holder[key]))):
            continue
        meaning = str(uses.legend.get(key, "")) if field.startswith("params.") else ""
        remarks = [mention for place in _places_around(field, places) for mention in stated.get(place, ())]
        if not (remarks := [*mentions(meaning), *remarks]):
            continue
        is_parameter = field.startswith("params.")
        expected = expectations.of_parameter(key, meaning, uses) if is_parameter else expectations.of_field(field)
        mention = next((mention for mention in remarks if expected.suits(mention.unit)), None)
        if not mention or (size := expected.size(mention.unit)) == 1:
            continue
        if is_parameter and handling_of(key, mention.unit, size, uses) is not Handling.NONE:
            continue
        if expected.are_usual([float(number)], mention.unit):
            trouble = Message(
                '"{unit}" stands only in a comment or a description, where it converts nothing', unit=mention.written
            )
            if mention.unit == "1/s":
                yield Fault(field, with_cure(trouble, Message("write рад/с or об/с")))
            else:
                yield Fault(
                    field,
                    with_cure(
                        trouble,
                        Message('if you meant "{number} {unit}", write that', number=number, unit=mention.written),
                    ),
                )


def _places_around(field: str, places: Places) -> Iterator[str]:
    """Those of the field and of the tables that hold it, the nearest first."""
    while field:
        yield places.get(field, "")
        field = field.rpartition("[" if field.endswith("]") else ".")[0]
