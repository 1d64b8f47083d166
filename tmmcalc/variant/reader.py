"""From a file to a validated `Variant`."""

import os
from collections.abc import Iterator, Mapping
from typing import Any

from pydantic import ValidationError

from tmmcalc import limits
from tmmcalc.errors import Fault, InputError, Places, suggestion
from tmmcalc.variant.catalogue import Entry, find
from tmmcalc.variant.conversion import convert
from tmmcalc.variant.doubts import doubts
from tmmcalc.variant.lenient_toml import AMBIGUOUS_COMMA
from tmmcalc.variant.messages import validation_faults
from tmmcalc.variant.parameters import Parameters
from tmmcalc.variant.references import linkage_faults
from tmmcalc.variant.salvage import class_faults, salvaged
from tmmcalc.variant.schema import FieldPath, Sections, Variant
from tmmcalc.variant.scheme import Raw
from tmmcalc.variant.spelling import respelt
from tmmcalc.variant.synthesis import RecipeRuns, recipe_tables


def load(variant: str | os.PathLike[str] | Entry) -> Variant:
    """Reads a catalogue variant by name, or a variant file by path. Raises InputError with every fault found."""
    entry = variant if isinstance(variant, Entry) else find(variant)
    return load_edited(entry, entry.raw())


def load_edited(entry: Entry, raw: Raw) -> Variant:
    """`raw` stands in for the entry's own data."""
    scheme = entry.scheme
    return validate(raw, entry.name, entry.source, scheme.tabulated, scheme.places, scheme.tight_lists)


def validate(
    raw: Raw,
    name: str,
    source: str,
    tabulated: frozenset[str] = frozenset(),
    places: Places | None = None,
    tight_lists: Mapping[str, bool] | None = None,
) -> Variant:
    raw, places, tight_lists = respelt(raw), places or {}, tight_lists or {}
    table = own if isinstance(own := raw.get("params"), dict) else {}
    if len(table) > limits.PARAMETERS:
        fault = Fault("params", f"there are more than {limits.PARAMETERS} parameters; remove those that are not used")
        raise InputError.in_file(source, [fault], places)
    raw["synthesis"] = recipe_tables(raw.get("synthesis", []))
    misfits = list(convert(raw))
    parameters = Parameters(table)
    parameters.refuse(fault.field.removeprefix("params.") for fault in misfits)
    recipes = RecipeRuns(parameters, raw["synthesis"])
    parameters.resolve_all()
    outcomes = recipes.run_all()
    sections, faults = _sections(raw, parameters, recipes_failed=None in outcomes or not recipes.are_named)
    faults = _without_echoes(misfits, [*parameters.faults, *faults])
    if faults or sections is None:
        raise InputError.in_file(source, _blaming_commas(faults, tight_lists), places)
    written = _arithmetic(raw, sections.model_dump(by_alias=True, exclude={"params"}, warnings=False), ())
    mixed = (Fault(field, AMBIGUOUS_COMMA) for field, is_mixed in tight_lists.items() if is_mixed)
    return Variant(
        name=name,
        source=source,
        params=parameters.values,
        legend=sections.legend,
        expressions={field: parameters.expression(text) for field, text in written},
        document=sections.document,
        linkage=sections.linkage,
        flywheel=sections.flywheel,
        gear_pair=sections.gear_pair,
        gear_train=sections.gear_train,
        cam=sections.cam,
        synthesis=tuple(
            (section.recipe, found) for section, found in zip(sections.synthesis, outcomes, strict=True) if found
        ),
        synthesised=frozenset(parameters.values.keys() - sections.params.keys()),
        tabulated=tabulated,
        translations=sections.translations,
        places=places,
        doubts=(*doubts(sections), *mixed),
    )


def _sections(raw: Raw, parameters: Parameters, *, recipes_failed: bool) -> tuple[Sections | None, list[Fault]]:
    if beyond := list(class_faults(raw.get("linkage"))):
        raw = {key: entry for key, entry in raw.items() if key not in ("linkage", "flywheel", "synthesis")}
    try:
        sections = Sections.model_validate({**raw, "synthesis": []} if recipes_failed else raw, context=parameters)
    except ValidationError as error:
        linkage = salvaged(raw.get("linkage"), parameters)
        return None, [*beyond, *validation_faults(error), *(linkage_faults(linkage) if linkage else ())]
    return sections, [*beyond, *_cross_faults(sections, parameters)]


def _without_echoes(first: list[Fault], others: list[Fault]) -> list[Fault]:
    fields = {fault.field for fault in first}
    return [*first, *(fault for fault in others if fault.field not in fields)]


def _blaming_commas(faults: list[Fault], tight_lists: Mapping[str, bool]) -> Iterator[Fault]:
    """A list such as [0,5, 1] is valid TOML, and fails only by having too many entries."""
    for fault in faults:
        is_split = fault.field in tight_lists and fault.message.startswith("give at most")
        yield Fault(fault.field, f"there are too many entries; {AMBIGUOUS_COMMA}") if is_split else fault


def _cross_faults(sections: Sections, parameters: Parameters) -> Iterator[Fault]:
    for name in sections.legend:
        if name not in parameters.names:
            yield Fault(
                f"legend.{name}",
                f"there is no such parameter; {suggestion(name, parameters.names)}; or remove this line",
            )
    if sections.linkage:
        yield from linkage_faults(sections.linkage)
    elif sections.flywheel:
        yield Fault("flywheel", "a flywheel is sized for a linkage; add [linkage] or remove [flywheel]")
    elif sections.synthesis:
        yield Fault("synthesis", "a recipe gives lengths to a linkage; add a [linkage] that uses them")


def _arithmetic(raw: Any, validated: Any, path: FieldPath) -> Iterator[tuple[FieldPath, str]]:
    """The fields that were text in the file and are numbers now."""
    if isinstance(raw, str) and isinstance(validated, int | float):
        yield path, raw
    elif isinstance(raw, dict):
        for key, entry in validated.items():
            yield from _arithmetic(raw.get(str(key)), entry, (*path, key))
    elif isinstance(raw, list):
        for index, entries in enumerate(zip(raw, validated, strict=True)):
            yield from _arithmetic(*entries, (*path, index))
