"""Optional keys that an assignment often gives. The form offers them empty, and `new` as comments."""

import re
from datetime import date
from typing import Any

from tmmcalc.variant.dynamics_schema import CRANK_KEYS, CYLINDER_KEYS, MOTOR_KEYS
from tmmcalc.variant.scheme import Raw

# By the table that holds them, each with an example. A dot leads into an inline table.
_OPTIONAL: dict[str, Raw] = {
    "document": {
        "faculty": "",
        "speciality": "",
        "record_book": "",
        "commission": "",
        "issued": "",
        "deadline": "",
        "title_short": "",
        "student_short": "",
        "supervisor_short": "",
        "university_short": "",
    },
    "linkage.crank": {"epsilon": 2.5, "range": [30, 120]},
    "linkage.output": {"positions": 8, "studied_position": 2, "studied_angle": 50},
    "linkage.loads": {"name": ""},
    "flywheel": {
        "delta": 0.05,
        "inertia": 12,
        "motor.rpm": 1440,
        "motor.power": 3000,
        "motor.rotor_inertia": 0.01,
        "forces": "true_speed",
    },
    "friction": {"revolute": 0.08, "sliding": 0.1, "journal_radius": 0.02, "drive_efficiency": 0.9},
    "transient": {
        "torque": 200,
        "inertia": 12,
        "start_rpm": 60,
        "turns": 2,
        "motor": "4А100L4",
        "overload": 2.2,
        "efficiency": 0.9,
        "force": 5000,
        "mass": 20,
        "start_speed": 0.1,
        "loaded": False,
    },
    "balancing": {"partial.radius": 0.1, "partial.share": 0.5},
    "plots": {"cam_starts": [90]},
    "rotor": {"rpm": 1500},
    "gear_pair": {
        "centre_distance": 100,
        "backlash": 0.2,
        "helix_angle": 15,
        "rack.angle": 25,
        "rack.addendum": 0.8,
        "rack.clearance": 0.3,
    },
    "cam": {"base_radius": 0.06, "asymmetry": 0.4, "rpm": 200},
}
INLINE_TABLES = {key.partition(".")[0] for keys in _OPTIONAL.values() for key in keys if "." in key}
_BY_FOLLOWER: dict[str, Raw] = {
    "roller": {"return_pressure_angle": 45, "follower_mass": 1.5},
    "knife": {"return_pressure_angle": 45, "follower_mass": 1.5},
    "flat": {"follower_mass": 1.5},
    "rocker": {"centre_distance": 0.18, "return_pressure_angle": 45, "follower_inertia": 0.004},
}


def _table_name(field: str) -> str:
    return re.sub(r"\[\d+\]", "", field)


def _has(table: Any, key: str) -> bool:
    first, _, rest = key.partition(".")
    return isinstance(table, dict) and first in table and (not rest or _has(table[first], rest))


def _unsuited(field: str, raw: Raw) -> tuple[str, ...]:
    """The keys that the rest of the file rules out."""
    if field == "transient":
        if _has(raw, "linkage.cylinder"):
            return CRANK_KEYS
        has_motor = _has(raw, "transient.torque") and str(raw["transient"]["torque"]).strip().lower() == "motor"
        has_range = _has(raw, "linkage.crank.range")
        return (*CYLINDER_KEYS, *(() if has_motor else MOTOR_KEYS), *(("turns",) if has_range else ()))
    if (field == "balancing" and _has(raw, "balancing.counterweights")) or (field == "plots" and "cam" not in raw):
        return tuple(_OPTIONAL[field])
    return ()


def absent_keys(field: str, table: Raw, raw: Raw | None = None) -> Raw:
    """The optional keys that the table at `field` does not have, with their examples. `raw` is the whole file."""
    unsuited = _unsuited(field, raw or {})
    offered = {key: example for key, example in _OPTIONAL.get(_table_name(field), {}).items() if key not in unsuited}
    if _table_name(field) == "cam":
        offered = offered | _BY_FOLLOWER.get(str(table.get("follower")), {})
    return {key: example for key, example in offered.items() if not _has(table, key)}


def is_optional(field: str) -> bool:
    """Whether it is one of those keys, so that emptying it takes it out of the file."""
    tables = [*_OPTIONAL.items(), *(("cam", keys) for keys in _BY_FOLLOWER.values())]
    return not field.endswith("]") and any(
        _table_name(field) == f"{table}.{key}" for table, keys in tables for key in keys
    )


def as_typed(value: object) -> str:
    """A value of `[document]` as one line of text. The commission may be a list there, and the deadline a date."""
    if isinstance(value, date):
        return value.strftime("%d.%m.%Y")
    return "; ".join(map(str, value)) if isinstance(value, list) else str(value)
