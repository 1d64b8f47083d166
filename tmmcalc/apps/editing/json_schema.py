"""A JSON Schema of variant files, for editors. It describes the plain spelling; the reader takes more."""

import json
from typing import Any

from tmmcalc.apps.editing.labels import label
from tmmcalc.common.languages import interface_languages
from tmmcalc.variant.schema import Sections

FILE_NAME = "variant.schema.json"
_TABLES = {
    "Linkage": "linkage",
    "CrankGear": "gear",
    "Guide": "guide",
    "Near": "near",
    "InputCylinder": "cylinder",
    "ChainPair": "pairs",
    "Layout": "layout",
    "Slider": "sliders",
    "TransientSection": "transient",
    "FrictionSection": "friction",
}


def json_schema() -> str:
    schema = _eased(Sections.model_json_schema(), "")
    properties = schema["properties"]
    properties["params"]["additionalProperties"] = {"type": ["number", "string"]}
    # A layout, an input cylinder or a range stands in for these keys.
    del schema["$defs"]["Crank"]["required"], schema["$defs"]["Linkage"]["required"]
    recipes = properties["synthesis"]
    properties["synthesis"] = {"description": recipes.pop("description"), "anyOf": [recipes["items"], recipes]}
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema", "title": "A variant file of tmm-report"}
    return json.dumps(head | schema, indent=1, ensure_ascii=False) + "\n"


def _eased(node: Any, table: str) -> Any:
    """Any number may be text, with an expression or a unit; and TOML has no null."""
    if isinstance(node, list):
        return [_eased(item, table) for item in node if item != {"type": "null"}]
    if not isinstance(node, dict):
        return node
    eased: dict[str, Any] = {}
    for key, entry in node.items():
        if key == "$defs":
            eased[key] = {name: _eased(model, _table_of(name, model)) for name, model in entry.items()}
        elif key == "properties":
            eased[key] = {name: _described(_eased(own, table), f"{table}.{name}") for name, own in entry.items()}
        elif key not in ("title", "description", "discriminator", "gt", "ge", "lt", "le") and entry is not None:
            eased["anyOf" if key == "oneOf" else key] = _eased(entry, table)
    if "enum" not in eased and "const" not in eased:
        if eased.get("type") in ("number", "integer"):
            eased["type"] = [eased["type"], "string"]
        elif eased.get("type") == "string" and "maxLength" in eased:
            eased["type"] = ["string", "integer"]
    bounds = {"gt": "exclusiveMinimum", "ge": "minimum", "lt": "exclusiveMaximum", "le": "maximum"}
    return eased | {name: node[key] for key, name in bounds.items() if key in node}


def _table_of(name: str, model: dict[str, Any]) -> str:
    keys = model.get("properties", {})
    if "recipe" in keys:
        return "synthesis"
    if "links" in keys and name not in _TABLES:
        return "groups"
    return _TABLES.get(name, "")


def _described(schema: dict[str, Any], field: str) -> dict[str, Any]:
    return {"description": "\n".join(dict.fromkeys(label(field, lang) for lang in interface_languages())), **schema}
