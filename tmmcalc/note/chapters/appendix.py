"""The appendix: exact values for all positions."""

from tmmcalc.drawing import notation
from tmmcalc.note.materials import Materials
from tmmcalc.note.tables import Column, number_column


def prepare(materials: Materials) -> dict[str, list[Column]]:
    linkage, words = materials.linkage, materials.words
    mechanism, analysis = linkage.mechanism, linkage.analysis
    points = [name for name, link in mechanism.owners.items() if link and name != mechanism.crank.pin]
    links = [link for link, body in mechanism.bodies.items() if link != 1 and body.end]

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

    reactions = [
        number_column(f"R_{{{notation.link_pair(*pair.links)}}}", "N", abs(reaction.force), words)
        for pair, reaction in analysis.balance.reactions.items()
    ]
    torque = number_column(f"M_{{{words.indices['balancing']}}}", "N*m", analysis.balance.drive_torque, words)
    return {
        "velocities": [
            number_column("φ_{1}", "deg", analysis.motion.crank_deg, words, decimals=2),
            *motion("v", "m/s", "omega", "ω", "1/s"),
        ],
        "accelerations": motion("a", "m/s2", "epsilon", "ε", "1/s2"),
        "reactions": [*reactions, torque],
    }
