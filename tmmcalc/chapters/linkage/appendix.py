"""The appendix: exact values for all positions."""

from collections.abc import Iterator

from tmmcalc.chapters.context import ChapterContext
from tmmcalc.chapters.forces.views.loads import load_index, load_symbol, load_unit
from tmmcalc.chapters.linkage.symbols import balancing_symbol, input_coordinate, reaction_symbol
from tmmcalc.common.vocabulary import Vocabulary
from tmmcalc.document.tables import Column, number_column
from tmmcalc.drawing import notation
from tmmcalc.mechanics.linkage.loads import AnyLoad, TimedLoad
from tmmcalc.results import LinkageResults


def prepare(materials: ChapterContext) -> dict[str, list[Column]]:
    linkage, words = materials.linkage, materials.words
    mechanism, analysis = linkage.mechanism, linkage.analysis
    given_links, given_points = ((), ()) if mechanism.crank.cylinder else ((1,), (mechanism.crank.pin,))
    points = [name for name, link in mechanism.owners.items() if link and name not in given_points]
    links = [link for link, body in mechanism.bodies.items() if link not in given_links and body.end]

    def motion(letter: str, unit: str, rate: str, symbol: str, rate_unit: str) -> list[Column]:
        linear = {
            f"{letter}_{{{notation.point(n)}}}": [abs(getattr(s.points[n], letter)) for s in analysis.states]
            for n in points
        }
        angular = {f"{symbol}_{{{link}}}": [getattr(s.links[link], rate) for s in analysis.states] for link in links}
        return [
            *(number_column(name, unit, values, words) for name, values in linear.items()),
            *(number_column(name, rate_unit, values, words) for name, values in angular.items()),
        ]

    balance = materials.at_true_speed.linkage.cycle.analysis.balance
    reactions = [
        number_column(reaction_symbol(pair), "N", abs(reaction.force), words)
        for pair, reaction in balance.reactions.items()
    ]
    torque = number_column(*balancing_symbol(mechanism, words), balance.drive_torque, words)
    return {
        "velocities": [
            *([travel_column(linkage, words)] if mechanism.crank.cylinder else []),
            number_column("φ_{1}", "deg", map(mechanism.angle_at, analysis.motion.crank_deg), words, decimals=2),
            *motion("v", "m/s", "omega", "ω", "1/s"),
        ],
        "accelerations": motion("a", "m/s2", "epsilon", "ε", "1/s2"),
        "reactions": [*reactions, torque],
        "loads": list(_loads(materials)) if any(map(_has_curve, mechanism.loads)) else [],
    }


def travel_column(linkage: LinkageResults, words: Vocabulary) -> Column:
    """An input piston's travel in each position."""
    travels = [input_coordinate(linkage.mechanism, position.crank_deg).value for position in linkage.positions]
    return number_column("s", "m", travels, words)


def _has_curve(load: AnyLoad) -> bool:
    return load.varies if isinstance(load, TimedLoad) else load.has_diagram


def _loads(context: ChapterContext) -> Iterator[Column]:
    mechanism, words = context.linkage.mechanism, context.words
    for number, (load, reading) in enumerate(
        zip(mechanism.loads, context.linkage.cycle.analysis.readings, strict=True)
    ):
        if load.has_diagram:
            index = load_index(mechanism, number)
            yield number_column(notation.indexed("σ", index), "", reading.share, words, decimals=4)
            yield number_column(
                notation.indexed("ζ", index), "", reading.ordinate * (reading.size != 0), words, decimals=4
            )
        yield number_column(load_symbol(mechanism, number, words), load_unit(load), reading.size, words)
