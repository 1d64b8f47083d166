"""From a file to a validated `Variant`."""

import os
from collections.abc import Iterator
from typing import Any

from pydantic import ValidationError

from tmmcalc.errors import Fault, InputError, suggestion
from tmmcalc.variant.catalogue import Entry, find
from tmmcalc.variant.messages import validation_faults
from tmmcalc.variant.parameters import Parameters
from tmmcalc.variant.references import linkage_faults
from tmmcalc.variant.schema import FieldPath, Sections, Variant
from tmmcalc.variant.scheme import Raw
from tmmcalc.variant.synthesis import RecipeRuns, recipe_tables


def load(variant: str | os.PathLike[str] | Entry) -> Variant:
    """Reads a catalogue variant by name, or a variant file by path. Raises InputError with every fault found."""
    entry = variant if isinstance(variant, Entry) else find(variant)
    return validate(entry.raw(), entry.name, entry.source, entry.scheme.tabulated)


def validate(raw: Raw, name: str, source: str, tabulated: frozenset[str] = frozenset()) -> Variant:
    table = raw.get("params", {})
    parameters = Parameters(table if isinstance(table, dict) else {})
    raw["synthesis"] = recipe_tables(raw.get("synthesis", []))
    recipes = RecipeRuns(parameters, raw["synthesis"])
    if not parameters.faults:
        parameters.resolve_all()
    outcomes = [] if parameters.faults else [recipes.run(index) for index in range(len(raw["synthesis"]))]
    if parameters.faults:
        raise InputError.in_file(source, parameters.faults)
    try:
        sections = Sections.model_validate(raw, context=parameters)
    except ValidationError as error:
        raise InputError.in_file(source, validation_faults(error)) from None
    if faults := list(_cross_faults(sections, parameters)):
        raise InputError.in_file(source, faults)
    written = _arithmetic(raw, sections.model_dump(by_alias=True, exclude={"params"}, warnings=False), ())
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
    )


def _cross_faults(sections: Sections, parameters: Parameters) -> Iterator[Fault]:
    for name in sections.legend:
        if name not in parameters.values:
            yield Fault(f"legend.{name}", f"there is no such parameter; {suggestion(name, parameters.values)}")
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
