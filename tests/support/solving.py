"""Solves a variant that is given as the sections of its file."""

import json
import re
import tempfile
from functools import cache
from pathlib import Path

import tmmcalc


def variant_text(**sections):
    return "format = 1\n" + "".join(f"{name} = {toml_value(section)}\n" for name, section in sections.items())


def solved(**sections):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "gears.toml"
        path.write_text(variant_text(**sections))
        return tmmcalc.solve(path)


def _key(key):
    return key if re.fullmatch(r"[A-Za-z0-9_]+", str(key)) else json.dumps(key)


def toml_value(value):
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_key(key)} = {toml_value(entry)}" for key, entry in value.items()) + " }"
    if isinstance(value, list):
        return "[" + ", ".join(map(toml_value, value)) + "]"
    return json.dumps(value)


solve = cache(tmmcalc.solve)
