"""Rewords pydantic's findings as faults that name the field and the cure."""

import re
from collections.abc import Collection, Iterator
from typing import Any, get_args

from pydantic import BaseModel, ValidationError
from pydantic_core import ErrorDetails

from tmmcalc.common.limits import FAULTS_SHOWN
from tmmcalc.common.messages import BEFORE_CURE, Message, message_of, one_of, parts_of, with_cure
from tmmcalc.errors import Fault, nearest, suggestion
from tmmcalc.mechanics.recipes import RECIPES
from tmmcalc.variant.gear_schema import StageKind
from tmmcalc.variant.linkage_schema import GroupKind
from tmmcalc.variant.parameters import AlreadyReported
from tmmcalc.variant.schema import FieldPath, Sections, field_name

UNKNOWN_KEY = Message("unknown key")
_TAGS = {*get_args(GroupKind), *get_args(StageKind), *RECIPES, "<name>", "<xy>", "<one>", "<many>", "[key]"}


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
        return with_cure(UNKNOWN_KEY, suggestion(str(item["loc"][-1]), _keys_beside(item["loc"], root)))
    if item["loc"] == ("format",):
        return Message("this version reads format 1; put `format = 1` on the file's first line")
    given, context = item["input"], item.get("ctx", {})
    match item["type"]:
        case "value_error":
            return message_of(context["error"])
        case "missing":
            return Message("this is required; add it")
        case "greater_than":
            return Message("{given} is too small; give a number above {limit:g}", given=given, limit=context["gt"])
        case "greater_than_equal":
            return Message("{given} is too small; give {limit:g} or more", given=given, limit=context["ge"])
        case "less_than":
            return Message("{given} is too large; give a number below {limit:g}", given=given, limit=context["lt"])
        case "less_than_equal":
            return Message("{given} is too large; give {limit:g} or less", given=given, limit=context["le"])
        case "finite_number":
            return Message("give a finite number")
        case "float_type" | "float_parsing":
            return Message("give a number, or an expression in quotes")
        case "int_type" | "int_parsing":
            return Message("give a whole number")
        case "int_from_float":
            return Message("{given} is not whole; give a whole number", given=given)
        case "bool_type":
            return Message("give true or false, without quotes")
        case "string_type":
            return Message("give text in quotes")
        case "string_too_long":
            return Message("shorten this to {count} characters", count=context["max_length"])
        case "literal_error":
            return _not_allowed(str(given), context["expected"])
        case "union_tag_invalid":
            return Message(
                'kind "{tag}" is unknown; use one of {choices}', tag=context["tag"], choices=context["expected_tags"]
            )
        case "union_tag_not_found":
            return Message("kind is required; add it")
        case "list_type" | "tuple_type":
            return Message("give a list in square brackets")
        case "too_short":
            return Message("give {least} or more entries", least=context["min_length"])
        case "too_long":
            return _too_many_entries(context["max_length"])
        case "dict_type" | "model_type" | "model_attributes_type":
            return Message("give a table here, as [section] or as key = value in braces")
    return Message("this value cannot be used; check what the field takes")


def _not_allowed(given: str, expected: str) -> str:
    """`expected` is pydantic's list of the choices, as in `'a', 'b' or 'c'`."""
    choices = one_of(re.split(r" or ", expected))
    refusal = Message('"{given}" is not allowed; use {choices}', given=given, choices=choices)
    if found := nearest(given, re.findall(r"'(\w+)'", expected)):
        return with_cure(refusal, Message('did you mean "{name}"?', name=found))
    return refusal


def _too_many_entries(most: int) -> Message:
    return Message("give at most {count} entries", count=most)


def is_unknown_key(fault: Fault) -> bool:
    """Tells whether `validation_faults` gave this for a key that its table does not have."""
    return parts_of(fault.message, BEFORE_CURE)[0] == UNKNOWN_KEY


def is_overlong_list(fault: Fault) -> bool:
    """Tells whether `validation_faults` gave this for a list with too many entries."""
    return isinstance(fault.message, Message) and fault.message.id == _too_many_entries(0).id


def _models(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models(argument)


def _keys_beside(path: FieldPath, root: type[BaseModel]) -> list[str]:
    """The keys allowed in the table that holds the last step of `path`."""
    models: list[type[BaseModel]] = [root]
    for step in path[:-1]:
        if step in ("<one>", "<many>"):
            continue
        if step in _TAGS:
            models = [
                model for model in models if any(step in get_args(f.annotation) for f in model.model_fields.values())
            ]
        elif isinstance(step, str) and step in models[0].model_fields:
            models = list(_models(models[0].model_fields[step].annotation))
    return [field.alias or name for name, field in models[0].model_fields.items()]
