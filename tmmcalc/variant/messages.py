"""Rewords pydantic's findings as faults that name the field and the cure."""

import re
from collections.abc import Collection, Iterator
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from tmmcalc.common.limits import FAULTS_SHOWN
from tmmcalc.errors import Fault, nearest, suggestion
from tmmcalc.mechanics.recipes import RECIPES
from tmmcalc.variant.gear_schema import StageKind
from tmmcalc.variant.linkage_schema import GroupKind
from tmmcalc.variant.parameters import AlreadyReported
from tmmcalc.variant.schema import FieldPath, Sections, field_name

UNKNOWN_KEY = "unknown key"
_TAGS = {*get_args(GroupKind), *get_args(StageKind), *RECIPES, "<name>", "<xy>", "[key]"}
_TABLE = "give a table here, as [section] or as key = value in braces"
_CURES = {
    "missing": "this is required; add it",
    "greater_than": "{input} is too small; give a number above {gt:g}",
    "greater_than_equal": "{input} is too small; give {ge:g} or more",
    "less_than": "{input} is too large; give a number below {lt:g}",
    "less_than_equal": "{input} is too large; give {le:g} or less",
    "finite_number": "give a finite number",
    "float_type": "give a number, or an expression in quotes",
    "float_parsing": "give a number, or an expression in quotes",
    "int_type": "give a whole number",
    "int_parsing": "give a whole number",
    "int_from_float": "{input} is not whole; give a whole number",
    "string_type": "give text in quotes",
    "string_too_long": "shorten this to {max_length} characters",
    "literal_error": '"{input}" is not allowed; use {expected}',
    "union_tag_invalid": 'kind "{tag}" is unknown; use one of {expected_tags}',
    "union_tag_not_found": "kind is required; add it",
    "list_type": "give a list in square brackets",
    "tuple_type": "give a list in square brackets",
    "too_short": "give at least {min_length} entry",
    "too_long": "give at most {max_length} entries",
    "dict_type": _TABLE,
    "model_type": _TABLE,
    "model_attributes_type": _TABLE,
    "value_error": "{error}",
}


def validation_faults(error: ValidationError, within: FieldPath = (), root: type[BaseModel] = Sections) -> list[Fault]:
    found = error.errors()
    for item in found:
        item["loc"] = (*within, *item["loc"])
    # A list whose entries failed is also reported as too short: that is an echo.
    parents = {item["loc"][:depth] for item in found for depth in range(len(item["loc"]))}
    # So is a missing key beside its misspelling, and a field whose parameter has its own fault.
    found = [item for item in found if not isinstance(item.get("ctx", {}).get("error"), AlreadyReported)]
    found = found[: 2 * FAULTS_SHOWN]
    meant = {
        (*item["loc"][:-1], nearest(str(item["loc"][-1]), _keys_beside(item["loc"], root)))
        for item in found
        if item["type"] == "extra_forbidden"
    }
    echoes: dict[str, Collection[object]] = {"too_short": parents, "missing": meant}
    return [
        Fault(field_name(tuple(step for step in item["loc"] if step not in _TAGS)), _cure(item, root))
        for item in found
        if item["loc"] not in echoes.get(item["type"], ())
    ]


def _cure(item: ErrorDetails, root: type[BaseModel]) -> str:
    if item["type"] == "extra_forbidden":
        return f"{UNKNOWN_KEY}; {suggestion(str(item['loc'][-1]), _keys_beside(item['loc'], root))}"
    if item["loc"] == ("format",):
        return "this version reads format 1; put `format = 1` on the file's first line"
    if item["type"] == "literal_error":
        choices = re.findall(r"'(\w+)'", item["ctx"]["expected"])
        if found := nearest(str(item["input"]), choices):
            return f'"{item["input"]}" is not allowed; use {item["ctx"]["expected"]}; did you mean "{found}"?'
    if item["type"] in _CURES:
        return _CURES[item["type"]].format(input=item["input"], **item.get("ctx", {}))
    return "this value cannot be used; check what the field takes"


def _models(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models(argument)


def _keys_beside(path: FieldPath, root: type[BaseModel]) -> list[str]:
    """The keys allowed in the table that holds the last step of `path`."""
    models: list[type[BaseModel]] = [root]
    for step in path[:-1]:
        if step in _TAGS:
            models = [
                model for model in models if any(step in get_args(f.annotation) for f in model.model_fields.values())
            ]
        elif isinstance(step, str) and step in models[0].model_fields:
            models = list(_models(models[0].model_fields[step].annotation))
    return [field.alias or name for name, field in models[0].model_fields.items()]
