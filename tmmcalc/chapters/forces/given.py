"""The masses and loads in the assignment."""

from collections.abc import Iterator

from tmmcalc.chapters.forces.working.loads import load_workings
from tmmcalc.chapters.given import Field, Subject
from tmmcalc.chapters.linkage.symbols import inertia_symbol
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.formula import given
from tmmcalc.results import Results


def fields(results: Results, words: Vocabulary) -> Iterator[Field]:
    linkage = results.linkage
    assert linkage
    mechanism = linkage.mechanism
    for link, mass in mechanism.masses.items():
        path = ("linkage", "masses", link)
        if mass.mass:
            yield Field(
                Subject("mass", link, mass.centre), given(f"m_{{{link}}}", mass.mass, "kg"), (*path, "mass"), "forces"
            )
        if mass.inertia:
            inertia = given(inertia_symbol(mechanism, link), mass.inertia, "kg*m2")
            yield Field(Subject("inertia", link), inertia, (*path, "inertia"), "forces")
    for number, working in enumerate(load_workings(linkage, words)):
        for key, quantity in working.data().items():
            load = working.load
            varies = load.strokes[key.startswith("idle_")][1] is not None
            subject = Subject("peak_" * (varies and not working.is_cylinder) + key, load.link, load.point or "", number)
            yield Field(subject, quantity, ("linkage", "loads", number, key), "forces")
    if gear := mechanism.crank.gear:
        for key, symbol, unit in (
            ("radius", "r_{w}", "m"),
            ("mesh_angle", "γ_{w}", "deg"),
            ("pressure_angle", "α_{w}", "deg"),
        ):
            quantity = given(symbol, getattr(gear, key), unit)
            yield Field(Subject(f"gear_{key}", 1), quantity, ("linkage", "crank", "gear", key), "forces")
