"""From a file to a validated `Variant`."""

import copy
import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

from pydantic import ValidationError

from tmmcalc.common import limits
from tmmcalc.common.messages import Message, with_cure
from tmmcalc.errors import Fault, InputError, Places, suggestion
from tmmcalc.formula import ZERO, Quantity, given
from tmmcalc.variant.catalogue import Entry, find
from tmmcalc.variant.chain_schema import chain_faults
from tmmcalc.variant.conversion import Conversion
from tmmcalc.variant.dimensions import dimension_warnings
from tmmcalc.variant.dynamics_schema import balancing_faults, transient_faults
from tmmcalc.variant.fields import listed
from tmmcalc.variant.layout_groups import BadlyDrawn
from tmmcalc.variant.layout_linkage import with_layout
from tmmcalc.variant.layout_schema import layout_faults
from tmmcalc.variant.lenient_toml import AMBIGUOUS_COMMA
from tmmcalc.variant.linkage_schema import Linkage
from tmmcalc.variant.messages import is_overlong_list, is_unknown_key, validation_faults
from tmmcalc.variant.origin import with_true_origin
from tmmcalc.variant.parameters import Parameters
from tmmcalc.variant.recipe_linkage import ASSUMED_RPM, SPEED, with_found_linkage
from tmmcalc.variant.references import linkage_faults
from tmmcalc.variant.remarks import remark_warnings
from tmmcalc.variant.salvage import class_faults, salvaged
from tmmcalc.variant.schema import OF_LINKAGE, FieldPath, Sections, Variant
from tmmcalc.variant.scheme import Raw
from tmmcalc.variant.speeds import IN_RPM, RADIANS, RPM, TURNS
from tmmcalc.variant.spelling import respelt
from tmmcalc.variant.synthesis import RecipeRuns, recipe_tables
from tmmcalc.variant.unit_warnings import unit_warnings
from tmmcalc.variant.unused import unused_keys
from tmmcalc.variant.usage import parameters_of


def load(variant: str | os.PathLike[str] | Entry) -> Variant:
    """Reads a catalogue variant by name, or a variant file by path, and checks it.

    A row of a scheme's table is named as `press_3`, for variant 3 of press.toml. It raises `InputError` with every
    fault found; likely slips that do not stop a build are in `Variant.warnings`.

    >>> variant = load("variant13_3")
    >>> [group.links for group in variant.linkage.groups]
    [(2, 3), (4, 5)]
    """
    entry = variant if isinstance(variant, Entry) else find(variant)
    return load_edited(entry, entry.raw())


def load_edited(entry: Entry, raw: Raw) -> Variant:
    """Loads a variant with `raw` in place of the entry's own data."""
    scheme = entry.scheme
    variant = validate(
        raw, entry.name, entry.source, scheme.tabulated, scheme.places, scheme.tight_lists, scheme.comments
    )
    return with_true_origin(replace(variant, doubts=(*scheme.warnings, *variant.warnings)), entry, load)


def validate(
    raw: Raw,
    name: str,
    source: str,
    tabulated: frozenset[str] = frozenset(),
    places: Places | None = None,
    tight_lists: Mapping[str, bool] | None = None,
    comments: Mapping[str, str] | None = None,
) -> Variant:
    raw = respelt(raw)
    raw["synthesis"] = recipe_tables(raw.get("synthesis", []))
    read = partial(_variant, name, source, tabulated, places or {}, tight_lists or {}, comments or {})
    if "layout" in raw:
        return _laid_out(raw, read, source, places or {})
    if "linkage" in raw or not raw["synthesis"]:
        return read(raw)
    ((_, found),) = read(_without_linkage(raw)).synthesis  # so that a fault is named as the user wrote it
    completed, is_speed_assumed = with_found_linkage(raw, found)
    variant = read(completed)
    if not is_speed_assumed:
        return variant
    warning = Fault(
        "synthesis",
        Message(
            "the crank's speed is not given, so {rpm} rpm is assumed; "
            "give it as {name} in [params], or add a [linkage]",
            rpm=ASSUMED_RPM,
            name=SPEED,
        ),
    )
    return replace(variant, doubts=(*variant.warnings, warning), is_speed_assumed=True)


def _without_linkage(raw: Raw) -> Raw:
    """For a first reading, which only finds the linkage that these sections need."""
    return {key: copy.deepcopy(entry) for key, entry in raw.items() if key not in OF_LINKAGE}


def _laid_out(raw: Raw, read: Callable[[Raw], Variant], source: str, places: Places) -> Variant:
    """The layout is read first, on its own, since the linkage is not whole without it."""
    layout = read(_without_linkage(raw)).layout
    assert layout
    try:
        completed, refusal = with_layout(raw, layout)
    except BadlyDrawn as error:
        raise InputError.in_file(source, [error.fault], places) from None
    variant = read(completed)
    if refusal is None:
        return replace(variant, linkage=variant.linkage.as_drawn()) if variant.linkage else variant
    # The parameters of the masses and loads are unused now, through no fault of the file.
    others = (fault for fault in variant.warnings if not fault.field.startswith("params."))
    return replace(variant, doubts=(refusal, *others))


def _variant(
    name: str,
    source: str,
    tabulated: frozenset[str],
    places: Places,
    tight_lists: Mapping[str, bool],
    comments: Mapping[str, str],
    raw: Raw,
) -> Variant:
    """`raw` is changed on the way."""
    table = parameters_of(raw)
    if len(table) > limits.PARAMETERS:
        fault = Fault(
            "params",
            Message("there are more than {limit} parameters; remove those that are not used", limit=limits.PARAMETERS),
        )
        raise InputError.in_file(source, [fault], places)
    remarked = list(remark_warnings(raw, places, comments))
    conversion = Conversion(raw)
    typed = {key: conversion.typed[f"params.{key}"] for key in table if f"params.{key}" in conversion.typed}
    parameters = Parameters(table, conversion.units, typed)
    parameters.refuse(fault.field.removeprefix("params.") for fault in conversion.faults)
    recipes = RecipeRuns(parameters, raw["synthesis"])
    parameters.resolve_all()
    outcomes = recipes.run_all()
    sections, faults = _sections(raw, parameters, recipes_failed=None in outcomes or not recipes.are_named)
    misfits = conversion.faults_beside([fault.field for fault in faults if is_unknown_key(fault)])
    faults = _drop_duplicate_faults(misfits, [*parameters.faults, *faults])
    if faults or sections is None:
        raise InputError.in_file(source, _explain_decimal_commas(faults, tight_lists), places)
    numbers = list(_numbers(raw, sections.model_dump(by_alias=True, exclude={"params"}, warnings=False), (), ""))
    trees = {(path, field): parameters.expression(text) for path, field, text in numbers if isinstance(text, str)}
    by_field = {field: tree for (_, field), tree in trees.items()}
    mismatches = dimension_warnings(parameters.values, sections.legend, by_field, conversion.typed)
    # A remark that names a parameter's unit also explains the odd size of the fields that it fills.
    explained = {parameters.values.get(fault.field.removeprefix("params.")) for fault in remarked}
    sizes = [fault for fault in unit_warnings(sections) if by_field.get(fault.field, ZERO) not in explained]
    of_units = _drop_duplicate_faults([*conversion.warnings, *mismatches], _drop_duplicate_faults(remarked, sizes))
    mixed = (Fault(field, AMBIGUOUS_COMMA) for field, is_mixed in tight_lists.items() if is_mixed)
    cams = listed(sections.cam)
    return Variant(
        name=name,
        source=source,
        params={name: _in_files_units(quantity) for name, quantity in parameters.values.items()},
        legend=sections.legend,
        expressions={path: tree for (path, _), tree in trees.items()},
        document=sections.document,
        linkage=sections.linkage,
        flywheel=sections.flywheel,
        gear_pair=sections.gear_pair,
        gear_train=sections.gear_train,
        cam=cams[0] if cams else None,
        further_cams=cams[1:],
        chain=sections.chain,
        layout=sections.layout,
        transient=sections.transient,
        friction=sections.friction,
        balancing=sections.balancing,
        rotor=sections.rotor,
        plots=sections.plots,
        lists_cams=isinstance(sections.cam, tuple),
        synthesis=tuple(
            (section.recipe, found) for section, found in zip(sections.synthesis, outcomes, strict=True) if found
        ),
        synthesised=frozenset(parameters.values.keys() - sections.params.keys()),
        tabulated=tabulated,
        translations=sections.translations,
        places=places,
        doubts=(*of_units, *unused_keys(sections, raw), *mixed),
        operands=parameters.values,
        typed={path: conversion.typed[field] for path, field, _ in numbers if field in conversion.typed},
    )


def _in_files_units(parameter: Quantity) -> Quantity:
    if parameter.unit not in (TURNS, RADIANS):
        return parameter
    return replace(given(parameter.symbol, parameter.value * IN_RPM[parameter.unit], RPM), typed=parameter.typed)


def _sections(raw: Raw, parameters: Parameters, *, recipes_failed: bool) -> tuple[Sections | None, list[Fault]]:
    if beyond := list(class_faults(raw.get("linkage"))):
        raw = {key: entry for key, entry in raw.items() if key not in (*OF_LINKAGE, "synthesis")}
    try:
        sections = Sections.model_validate({**raw, "synthesis": []} if recipes_failed else raw, context=parameters)
    except ValidationError as error:
        linkage = salvaged(raw.get("linkage"), parameters)
        return None, [*beyond, *validation_faults(error), *(linkage_faults(linkage) if linkage else ())]
    return sections, [*beyond, *_cross_faults(sections, parameters)]


def _drop_duplicate_faults(first: list[Fault], others: list[Fault]) -> list[Fault]:
    fields = {fault.field for fault in first}
    return [*first, *(fault for fault in others if fault.field not in fields)]


def _explain_decimal_commas(faults: list[Fault], tight_lists: Mapping[str, bool]) -> Iterator[Fault]:
    """A list such as [0,5, 1] is valid TOML, and fails only by having too many entries."""
    for fault in faults:
        if fault.field in tight_lists and is_overlong_list(fault) and not fault.field.endswith(".links"):
            yield Fault(fault.field, with_cure(Message("there are too many entries"), AMBIGUOUS_COMMA))
        else:
            yield fault


def _cross_faults(sections: Sections, parameters: Parameters) -> Iterator[Fault]:
    for name in sections.legend:
        if name not in parameters.names:
            yield Fault(
                f"legend.{name}",
                with_cure(
                    Message("there is no such parameter"),
                    suggestion(name, parameters.names),
                    Message("or remove this line"),
                ),
            )
    yield from _dynamics_faults(sections)
    if sections.chain:
        yield from chain_faults(sections.chain)
    if sections.layout:
        yield from layout_faults(sections.layout)
    if sections.linkage:
        yield from _linkage_faults(sections.linkage, sections)
    elif sections.flywheel:
        yield Fault("flywheel", Message("a flywheel is sized for a linkage; add [linkage] or remove [flywheel]"))
    elif len(sections.synthesis) > 1 and not sections.layout:
        yield Fault(
            "synthesis",
            Message("several recipes do not say how their parts are joined; add a [linkage] that uses them"),
        )


def _dynamics_faults(sections: Sections) -> Iterator[Fault]:
    linkage = sections.linkage
    for key in ("transient", "friction", "balancing", "plots"):
        is_lacking = linkage is None or (key in ("friction", "plots") and not linkage.groups)
        if getattr(sections, key) and is_lacking:
            yield Fault(key, Message("this section needs a [linkage] with a group; add one, or remove it"))
    if linkage and sections.transient:
        yield from transient_faults(sections.transient, linkage)
    if linkage and sections.balancing:
        yield from balancing_faults(sections.balancing, linkage)
    if linkage and linkage.crank.epsilon and sections.flywheel and sections.flywheel.forces == "true_speed":
        yield Fault("linkage.crank.epsilon", Message("the true speed has its own ε; remove this, or flywheel.forces"))


def _linkage_faults(linkage: Linkage, sections: Sections) -> Iterator[Fault]:
    has_flywheel = sections.flywheel is not None
    if not (linkage.groups or has_flywheel or sections.transient):
        message = Message(
            "add a [[linkage.groups]] table; a crank alone is solved only for its [flywheel] or [transient]"
        )
        yield Fault("linkage.groups", message)
        return
    yield from linkage_faults(linkage)
    if linkage.cylinder and has_flywheel:
        yield Fault("flywheel", Message("a linkage that a cylinder drives has no steady cycle; remove [flywheel]"))
    elif linkage.crank.range and has_flywheel:
        message = Message("a crank that makes part of a turn has no steady cycle; remove [flywheel], or crank.range")
        yield Fault("flywheel", message)


def _numbers(raw: Any, validated: Any, path: FieldPath, field: str) -> Iterator[tuple[FieldPath, str, object]]:
    """The fields that are numbers now: each one's path, its name in messages, and what the file has for it."""
    if raw is not None and isinstance(validated, int | float):
        yield path, field, raw
    elif isinstance(raw, dict):
        for key, entry in validated.items():
            yield from _numbers(raw.get(str(key)), entry, (*path, key), f"{field}.{key}".lstrip("."))
    elif isinstance(raw, list) and not isinstance(validated, str):  # a list of names has become one line
        for index, (own, entry) in enumerate(zip(raw, validated, strict=True)):
            yield from _numbers(own, entry, (*path, index), f"{field}[{index + 1}]")
