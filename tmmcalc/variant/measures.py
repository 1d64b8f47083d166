"""What each field of a variant file measures, and which fields hold expressions."""

import re
from collections.abc import Iterator
from typing import Any

from tmmcalc.common.lookalikes import PRIMES
from tmmcalc.formula.parser import NAME as NAME
from tmmcalc.variant.spelling import KEYWORD_KEYS, POINT_KEYS

_KEYS = {
    "m": "length lengths through along across radius bore rod lift offset arm min_curvature roller_radius "
    "cutter_radius stroke rocker crank centre_distance module base_radius backlash face_width "
    "coupler pin_x pin_y pivot_level slider_positions base travel studied_travel at "
    "journal_radius position planes radii",
    "deg": "angle slot_angle mesh_angle pressure_angle idle_pressure_angle far_angle near_angle swing phases phase "
    "range cam_starts start_angle crank_angle studied_angle return_pressure_angle helix_angle "
    "crank_angles crank_turns rocker_angles coupler_angles",
    "rpm": "rpm input_rpm output_rpm second_rpm sync_rpm start_rpm",
    "kg": "mass follower_mass",
    "kg*m2": "inertia drive_inertia rotor_inertia gear_inertia follower_inertia",
    "N": "force idle_force weight",
    "N*m": "torque idle_torque",
    "Pa": "pressure",
    "m/s": "mean_speed speed start_speed",
    "m/s2": "gravity",
    "1/s2": "epsilon",
    "W": "power",
}
_MEASURES = {key: measure for measure, keys in _KEYS.items() for key in keys.split()}
_WORD_KEYS = {*KEYWORD_KEYS, *POINT_KEYS, "results", "document", "legend", "translations", "table", "sheet", "name"}
_WORD_FIELDS = {("layout", "links"), ("plots", "kinds"), ("transient", "motor"), ("transient", "loaded")}
_NAMED_TABLES = ("params", "linkage.pivots", "linkage.points", "layout.points")  # whose keys are the user's own
SUM = re.compile(rf"[-+]?[\w.{PRIMES}]+([-+][\w.{PRIMES}]+)*")  # its terms are all of one measure
MULTIPLE = re.compile(rf"-?([\d./]+\*)?[\w{PRIMES}]+([*/][\d.]+)?")


def key_of(field: str) -> str:
    return re.sub(r"\[\d+\]", "", field).rpartition(".")[2]


def measure_of(field: str) -> str:
    """The file's own unit of it; "" for a pure number."""
    if speed := re.fullmatch(r"transient\.(torque|force)\[\d+\]\[1\]", field):  # of a point of a broken line
        return "rpm" if speed[1] == "torque" else "m/s"
    return (
        "m"
        if field.startswith(("linkage.pivots.", "layout.points.")) or ".near.joints" in field
        else _MEASURES.get(key_of(field), "")
    )


def takes(field: str, measure: str) -> bool:
    """Whether the field may hold that measure. The values of a load's diagram are shares, or else the load itself."""
    key = key_of(field)
    if key == "by_angle" and field.endswith("][1]"):
        return measure in ("", "deg")
    if key in ("acceleration", "displacement"):  # only the shape of a cam's law counts
        return measure in ("", "deg", "m", "m/s2")
    if key in ("by_angle", "by_position"):
        return measure in ("", "N", "N*m", "Pa")
    is_diagram_value = "diagram" in field and field.endswith("[2]")
    return measure == measure_of(field) or (is_diagram_value and measure in ("N", "N*m"))


def is_in_millimetres(field: str) -> bool:
    return field.startswith("gear_") and measure_of(field) == "m"


def leaves(holder: Any, field: str = "") -> Iterator[tuple[str, Any, Any]]:
    """Each value that may be a number: its field, and the table or list and the key that it stands under."""
    items = holder.items() if isinstance(holder, dict) else enumerate(holder)
    for key, entry in items:
        holds_numbers = (key in ("law", "return_law") and isinstance(entry, dict)) or field.endswith(".near")
        if key in _WORD_KEYS and not holds_numbers and field not in _NAMED_TABLES:
            continue
        if (field, key) in _WORD_FIELDS:
            continue
        own = f"{field}.{key}".lstrip(".") if isinstance(holder, dict) else f"{field}[{key + 1}]"
        if isinstance(entry, dict | list | tuple):
            yield from leaves(entry, own)
        elif key != "through":  # alone, that is a pivot's name
            yield own, holder, key


class Uses:
    """Where each parameter is used."""

    def __init__(self, raw: dict[str, Any]) -> None:
        self.texts = {field: holder[key] for field, holder, key in leaves(raw) if isinstance(holder[key], str)}
        self.legend = legend if isinstance(legend := raw.get("legend"), dict) else {}
        self._fields: dict[str, list[str]] = {}
        for field, text in self.texts.items():
            for name in set(NAME.findall(text)):
                self._fields.setdefault(name, []).append(field)

    @property
    def names(self) -> set[str]:
        return set(self._fields)

    def fields_of(self, name: str, form: re.Pattern[str] | None = None) -> list[str]:
        """Those that it fills, itself or through other parameters; with `form`, only by expressions of that form."""
        fields, names = [], [name]
        for current in names:
            for field in self._fields.get(current, ()):
                if form is None or form.fullmatch(self.texts[field].replace(" ", "")):
                    fields.append(field)
                    if field.startswith("params.") and (other := field.removeprefix("params.")) not in names:
                        names.append(other)
        return list(dict.fromkeys(fields))
