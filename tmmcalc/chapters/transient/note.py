"""The chapter on unsteady motion: the drive, the first steps by hand, the results and their check."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.transient.graphs import Letters, letters_of, path_unit, round_values, transient_graphs
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.tables import Column, number_column
from tmmcalc.formula import PI, Expr, Quantity, define, degrees, given, sqrt
from tmmcalc.mechanics.dynamics.characteristics import KlossCurve
from tmmcalc.mechanics.dynamics.transient import BALANCE_TOLERANCE, Transient


@dataclass(frozen=True)
class StepWorking:
    known: tuple[Quantity, ...]  # the drive at its start, the loads' work in it, and the inertia at its end
    speed: Quantity
    time: Quantity


@dataclass(frozen=True)
class TransientChapter:
    """What transient.tex gets as `transient`."""

    found: Transient
    letters: Letters
    added: Quantity  # the constant inertia or mass
    motor: dict[str, Quantity]  # the terms of Kloss's formula, if a motor drives
    model: list[Column]  # the reduced moment, its work and the inertia, by position
    start: dict[str, Quantity]
    stride: Quantity  # of the steps by hand
    steps: list[StepWorking]
    fine_speed: Quantity  # where they end
    table: list[Column]
    end: dict[str, Quantity]
    balance: dict[str, Quantity]
    settled: dict[str, Quantity]
    graphs: list[str]  # the keys of the figures


def _motor(curve: KlossCurve, words: Vocabulary) -> dict[str, Quantity]:
    index, motor = words.indices, curve.motor
    rpm, field = (
        given(f"n_{{{index['motor']}}}", motor.rpm, "rpm"),
        given(f"n_{{{index['synchronous']}}}", curve.sync_rpm, "rpm"),
    )
    power, overload = given(f"P_{{{index['motor']}}}", 1000 * motor.kilowatts, "W"), given("λ", curve.overload)
    ratio = define("u", rpm / given("n_{1}", motor.rpm / curve.ratio, "rpm")).tied(curve.ratio)
    efficiency = given("η", curve.efficiency)
    torque = define(f"M_{{{index['rated']}}}", 30 * power / (PI * rpm), "N*m").tied(curve.rated_torque)
    slip = define(f"s_{{{index['rated']}}}", 1 - rpm / field).tied(curve.rated_slip)
    critical = define(f"s_{{{index['critical']}}}", slip * (overload + sqrt(overload**2 - 1)))
    return {
        "power": power,
        "rpm": rpm,
        "field": field,
        "overload": overload,
        "efficiency": efficiency,
        "torque": torque,
        "slip": slip,
        "critical": critical.tied(curve.critical_slip),
        "ratio": ratio,
        "peak": define("M_{max}", overload * torque * ratio * efficiency, "N*m").tied(curve.peak),
        "top": define(f"ω_{{{index['synchronous']}}}", PI * field / (30 * ratio), "1/s").tied(curve.top_speed),
    }


def _start(found: Transient, letters: Letters, words: Vocabulary) -> dict[str, Quantity]:
    track, run, zero = found.track, found.run, np.zeros(1)
    speed, inertia = letters.speed.of(0, run.speed[0]), letters.inertia.of(0, track.inertia(zero)[0])
    drive = letters.drive.of(words.indices["driving"], run.drive[0])
    loads = letters.drive.of(words.indices["reduced"], track.moment(zero)[0])
    surplus: Expr = drive + loads
    if speed.value:
        surplus -= speed**2 * Quantity(f"{letters.inertia.symbol}′", float(track.slope(zero)[0])) / 2
    gain = define(letters.gain.indexed(0), surplus / inertia, letters.gain.unit)
    return {
        "speed": speed,
        "inertia": inertia,
        "gain": gain.tied(run.acceleration[0], size=abs(run.acceleration).max()),
    }


def _stride(found: Transient, letters: Letters) -> Quantity:
    turned = found.hand_steps[0].turned if found.hand_steps else 0.0
    if found.track.mechanism.crank.cylinder:
        return Quantity("Δs", turned * found.track.unit, "m")
    return define("Δφ", PI * degrees(turned) / degrees(180), "rad").tied(turned * found.track.unit)


def _steps(found: Transient, letters: Letters, start: dict[str, Quantity], stride: Quantity) -> Iterator[StepWorking]:
    before, inertia = start["speed"], start["inertia"]
    for number, step in enumerate(found.hand_steps, 1):
        drive, after = (
            letters.drive.of(f"({number - 1})", step.drive),
            letters.inertia.of(f"({number})", step.inertias[1]),
        )
        work = Quantity(f"ΔA_{{({number})}}", step.work, "J")
        formula = sqrt((inertia * before**2 + 2 * (drive * stride + work)) / after)
        speed = define(letters.speed.indexed(f"({number})"), formula, letters.speed.unit).tied(step.speed)
        time = define(f"Δt_{{({number})}}", 2 * stride / (before + speed), "s").tied(step.time)
        yield StepWorking((drive, work, after), speed, time)
        before, inertia = speed, after


def _model(context: ChapterContext, found: Transient, letters: Letters) -> list[Column]:
    track, words, reduced = found.track, context.words, context.words.indices["reduced"]
    turned = np.array([position.turned for position in context.linkage.cycle.positions])
    return [
        number_column(letters.path.symbol, letters.path.unit, turned * path_unit(found), words),
        number_column(letters.drive.indexed(reduced), letters.drive.unit, track.moment(turned), words),
        number_column("A", "J", track.work(turned), words),
        number_column(letters.inertia.symbol, letters.inertia.unit, track.inertia(turned), words),
    ]


def _table(found: Transient, letters: Letters, words: Vocabulary) -> list[Column]:
    run, unit = found.run, path_unit(found)
    end = float(run.turned[-1]) * unit
    places = [place for place in round_values(end, is_angle=unit == 1) if place < end * (1 - 1e-3)] + [end]
    columns = {
        (letters.speed.symbol, letters.speed.unit): run.speed,
        (letters.gain.symbol, letters.gain.unit): run.acceleration,
        (letters.drive.indexed(words.indices["driving"]), letters.drive.unit): run.drive,
        ("t", "s"): run.time,
    }
    return [
        number_column(letters.path.symbol, letters.path.unit, places, words),
        *(number_column(*head, np.interp(places, run.turned * unit, row), words) for head, row in columns.items()),
    ]


def _end(found: Transient, letters: Letters, words: Vocabulary) -> dict[str, Quantity]:
    index = words.indices["end"]
    speed = letters.speed.of(index, found.run.speed[-1])
    return {
        "path": letters.path.of(index, found.run.turned[-1] * path_unit(found)),
        "speed": speed,
        "rpm": Quantity(f"n_{{{index}}}", speed.value * 30 / np.pi, "rpm"),
        "time": Quantity(f"t_{{{index}}}", found.time, "s"),
        "angle": Quantity("φ_{1}", found.last_coordinate, "deg"),
    }


def _balance(
    found: Transient, start: dict[str, Quantity], speed: Quantity, letters: Letters, words: Vocabulary
) -> dict[str, Quantity]:
    first, last, driving, loads = found.energies
    inertia = letters.inertia.of(words.indices["end"], found.track.inertia(found.run.turned[-1:])[0])
    change = define("ΔE", (inertia * speed**2 - start["inertia"] * start["speed"] ** 2) / 2, "J")
    change = change.tied(last - first, tolerance=BALANCE_TOLERANCE, size=found.energy_scale)
    works = Quantity(f"A_{{{words.indices['driving']}}}", driving, "J") + Quantity("A", loads, "J")
    whole = define("A_{Σ}", works, "J").tied(last - first, tolerance=BALANCE_TOLERANCE, size=found.energy_scale)
    return {"change": change, "works": whole, "limit": Quantity("", 100 * BALANCE_TOLERANCE, "%", exact=True)}


def _settled(found: Transient, letters: Letters, words: Vocabulary) -> dict[str, Quantity]:
    if found.settled is None:
        return {}
    high, low = letters.speed.of("max", found.settled.speed.max()), letters.speed.of("min", found.settled.speed.min())
    return {
        "resistance": letters.drive.of(words.indices["opposing"], found.track.mean_resistance),
        "high": high,
        "low": low,
        "delta": define("δ", 2 * (high - low) / (high + low)).tied(found.settled.delta, size=1e-3),
    }


def prepare(context: ChapterContext) -> TransientChapter:
    found, words = context.results.transient, context.words
    assert found
    letters, graphs = letters_of(found), transient_graphs(found, words)
    for key, (graph, marks) in graphs.items():
        context.add_graph(key, graph, marks, 55)
    start, stride, end = _start(found, letters, words), _stride(found, letters), _end(found, letters, words)
    reached = found.hand_steps[-1].turned if found.hand_steps else 0.0
    return TransientChapter(
        found=found,
        letters=letters,
        added=given(letters.inertia.indexed(words.indices["added"]), found.track.added, letters.inertia.unit),
        motor=_motor(found.drive, words) if isinstance(found.drive, KlossCurve) else {},
        model=_model(context, found, letters),
        start=start,
        stride=stride,
        steps=list(_steps(found, letters, start, stride)),
        fine_speed=letters.speed.of(
            f"({len(found.hand_steps)})", np.interp(reached, found.run.turned, found.run.speed)
        ),
        table=_table(found, letters, words),
        end=end,
        balance=_balance(found, start, end["speed"], letters, words),
        settled=_settled(found, letters, words),
        graphs=list(graphs),
    )
