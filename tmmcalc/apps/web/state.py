"""What the page shows of a draft: its form, its faults, its main results and its pictures."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

from tmmcalc.apps.editing.form import form_of
from tmmcalc.apps.editing.labels import word
from tmmcalc.apps.preview.scene import Scene
from tmmcalc.apps.web.drafts import SOURCE, draft
from tmmcalc.common.messages import AFTER_PLACE, located, parts_of
from tmmcalc.common.translation import translate
from tmmcalc.errors import WARNING, InputError
from tmmcalc.results import Results
from tmmcalc.solver.findings import warnings
from tmmcalc.variant.usage import unused_parameters

_FIELD = re.compile(r"[^\s:]+")
_LINE = re.compile(r"line (\d+)")


def state_of(text: str, lang: str, angle: float | None) -> dict[str, Any]:
    """As much as the text allows: a faulty one still has its form, and a linkage that jams its picture."""
    state: dict[str, Any] = {"text": text, "form": None, "scene": None, "errors": [], "warnings": []}
    try:
        current = draft(text, lang)
        state["form"] = [
            vars(section) | {"fields": list(map(vars, section.fields))} for section in form_of(current.scheme.raw, lang)
        ]
        # A recipe with no linkage takes its speed from a parameter that the text does not use.
        if "linkage" in current.scheme.raw or "synthesis" not in current.scheme.raw:
            state["unused"] = unused_parameters(current.scheme.raw)
        scene = current.scene
    except InputError as error:
        return state | _faults(error, lang)
    if angle is None:
        angle = scene.sketch.telling_angle if scene.sketch else 0.0
    if scene.sketch:
        angle = scene.sketch.mechanism.crank.nearest_angle(angle)
    state["scene"] = {
        "angle": angle,
        "start": scene.start,
        "period": scene.period,
        "sense": scene.sense,
        "scheme": None,
        "stroke": scene.cylinder and {"length": 1000 * scene.cylinder.stroke, "unit": word("units", "mm", lang)},
    }
    if scene.sketch:  # the other pictures take longer, so the page asks for them next
        state["scene"]["scheme"] = scene.sketch.at(angle).svg()
    state["scene"]["results"] = list(_results(scene.results, lang))
    if scene.error:
        return state | _faults(scene.error, lang)
    return state | {"warnings": _remarks(warnings(scene.results), lang)}


def pictures(scene: Scene, angle: float) -> dict[str, str]:
    return {kind: picture.svg() for kind, picture in scene.pictures(angle)}


def _faults(error: InputError, lang: str) -> dict[str, Any]:
    """Its faults as errors, and its hints as warnings."""
    errors, hints = [], []
    for line in parts_of(error.message, "\n"):
        first, *rest = parts_of(line, AFTER_PLACE)
        if first == WARNING:
            hints.append(located(*rest))
        else:
            errors.append(line)
    return {"errors": _remarks(errors, lang), "warnings": _remarks(hints, lang)}


def _remarks(lines: Iterable[str], lang: str) -> list[dict[str, Any]]:
    return [_remark(line, lang) for line in lines]


def _remark(line: str, lang: str) -> dict[str, Any]:
    """Parts the places from the message, so that the page can lead to the field and to the line of the text."""
    *places, message = parts_of(line, AFTER_PLACE)
    field, number = "", None
    if places[:1] == [SOURCE]:
        del places[0]
    if places and _FIELD.fullmatch(places[0]):
        field = places.pop(0)
    if places and (found := _LINE.fullmatch(places[0])):
        number = int(found[1])
        del places[0]
    return {"field": field, "line": number, "message": translate(located(*places, message), lang)}


def _results(results: Results, lang: str) -> Iterator[tuple[str, str]]:
    def shown(value: float, unit: str = "") -> str:
        number = f"{float(f'{value:.4g}'):g}".replace(".", "." if lang == "en" else ",").replace("-", "−")
        return f"{number} {word('units', unit, lang)}".strip().replace(" °", "°")

    if results.chain:
        yield "mobility", str(results.chain.mobility)
    if results.chain and results.chain.split:
        yield "formula", results.chain.split.formula
    if (linkage := results.linkage) and (length := linkage.stroke_length):
        slides = linkage.mechanism.bodies[linkage.mechanism.output].slides
        yield "stroke", shown(1000 * length, "mm") if slides else shown(length, "deg")
    if linkage and linkage.stroke:
        yield "time_ratio", shown(linkage.stroke.time_ratio)
    if results.flywheel and results.flywheel.is_given:
        yield "delta_reached", shown(results.flywheel.speed.delta)
    elif results.flywheel:
        yield "flywheel", shown(results.flywheel.inertia, "kg*m2")
    if results.transient:
        yield "transient_time", shown(results.transient.time, "s")
    if results.friction:
        yield "friction_power", shown(results.friction.mean_power, "W")
    if balancing := results.balancing:
        yield "shaking_force", shown((balancing.after or balancing.before).peak_force, "N")
    if results.rotor:
        yield "corrections", "; ".join(shown(each.mass, "kg") for each in results.rotor.corrections)
    if results.gear_train:
        yield "ratio", shown(results.gear_train.ratio)
    if results.gear_pair:
        yield "contact_ratio", shown(results.gear_pair.contact_ratio)
    if results.cam:
        yield "base_radius", shown(1000 * results.cam.cam.base_radius, "mm")
