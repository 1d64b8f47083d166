"""Splits a chain of lower pairs into Assur groups.

The chain is given sizes at random, so that nothing in it is parallel or equal by chance. A link's place then depends
on just those pairs that belong to its own group or to the groups before it. So the links that depend on the same
pairs make one group, and a group that depends on fewer is attached earlier.
"""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

import numpy as np

from tmmcalc.mechanics.chains.chain import Chain, Contact, Joint
from tmmcalc.mechanics.chains.formula import structural_formula

_SPECIES = {"RRR": 1, "RRP": 2, "RPR": 3, "PRP": 4, "RPP": 5}
_NOISE = 1e-9


@dataclass(frozen=True)
class AssurGroup:
    links: tuple[int, ...]
    outer: tuple[tuple[int, Joint], ...]  # each pair with earlier links, and the group's link in it
    inner: tuple[Joint, ...]  # with only the group's own links

    @property
    def order(self) -> int:
        return len(self.outer)

    @property
    def pairs(self) -> int:
        return len(self.outer) + sum(joint.pairs for joint in self.inner)

    @property
    def assur_class(self) -> int:
        """The number of inner pairs in its largest closed contour, which may be a single link; 2 for a dyad."""
        on_links = [sum(link in joint.links for joint in self.inner) for link in self.links]
        return max(2, *on_links, *map(self._shortest_loop, self.inner))

    def _shortest_loop(self, joint: Joint) -> int:
        """How many inner pairs the shortest contour through this one has; 0 if there is none."""
        reached, others = {joint.links[0]}, [other for other in self.inner if other is not joint]
        for length in range(2, len(self.inner) + 1):
            reached |= {link for other in others if reached & {*other.links} for link in other.links}
            if reached & {*joint.links[1:]}:
                return length
        return 0

    @property
    def code(self) -> str:
        """A dyad's pairs, outer, inner and outer, with R for a hinge and P for a sliding pair; "" for another group."""
        if len(self.links) > 2:
            return ""
        joints = self.outer[0][1], self.inner[0], self.outer[1][1]
        return "".join("R" if joint.kind == Contact.REVOLUTE else "P" for joint in joints)

    @property
    def species(self) -> int:
        """A dyad's number in Artobolevsky's classification; 0 for another group."""
        return _SPECIES.get(self.code, 0)


@dataclass(frozen=True)
class Split:
    """A mechanism as its inputs and its groups, in the order of attachment."""

    inputs: tuple[int, ...]
    groups: tuple[AssurGroup, ...]

    @property
    def mechanism_class(self) -> int:
        return max((group.assur_class for group in self.groups), default=1)

    @property
    def formula(self) -> str:
        known, parts = [0, *self.inputs], []
        for group in self.groups:
            carriers = [next(link for link in known if link in joint.links) for _, joint in group.outer]
            parts.append((group.assur_class, sorted(group.links), carriers))
            known += group.links
        return structural_formula(self.inputs, parts)


def split(chain: Chain, inputs: Sequence[int]) -> Split | None:
    """None if these inputs do not fix the place of every link, or if some part of the chain is rigid."""
    known = {0, *inputs}
    for joint in chain.joints:
        if len(known & {*joint.links}) > 1 and 0 not in joint.links:
            return None
    depends = _dependencies(chain, known)
    if depends is None:
        return None
    members: dict[frozenset[int], list[int]] = {}
    for link, pairs in depends.items():
        members.setdefault(pairs, []).append(link)
    groups = []
    while members:  # of the groups that can be attached, that with the lowest numbers
        ready = [pairs for pairs in members if not any(other < pairs for other in members)]
        groups.append(_group(chain, links := members.pop(ready[0]), known))
        known |= {*links}
    if any(len(group.links) == 2 and not group.species for group in groups):  # three sliding pairs fix no angle
        return None
    if any(_is_truss(group) for group in groups):
        return None
    return Split(tuple(inputs), tuple(groups))


def _is_truss(group: AssurGroup) -> bool:
    """A group whose outer pairs are all on one link only makes that link larger."""
    carriers = [{*joint.links} - {*group.links} for _, joint in group.outer]
    return bool(set.intersection(*carriers))


def _dependencies(chain: Chain, known: Collection[int]) -> dict[int, frozenset[int]] | None:
    """For each other link, the numbers of the constraints that its place depends on."""
    links = [link for link in chain.links if link not in known]
    if not links:
        return {}
    # The unknowns are each link's two shifts and its turn, and the two shifts of each pin that is on no known link.
    pins = [joint for joint in chain.joints if not any(link in known for link in joint.links)]
    size, rows = 3 * len(links) + 2 * len(pins), []
    for joint, (x, y) in zip(chain.joints, np.random.default_rng(1).normal(size=(len(chain.joints), 2)), strict=True):
        for link in (link for link in joint.links if link not in known):
            row, column = np.zeros((2, size)), 3 * links.index(link)
            row[:, column : column + 3] = [[1, 0, -y], [0, 1, x]]
            if joint in pins:
                column = 3 * len(links) + 2 * pins.index(joint)
                row[:, column : column + 2] = -np.eye(2)
            rows.append(row)
    if 2 * len(rows) != size or np.linalg.matrix_rank(matrix := np.concatenate(rows)) < size:
        return None
    effects = abs(np.linalg.inv(matrix))[: 3 * len(links)].reshape(len(links), 3, len(rows), 2).max(axis=(1, 3))
    return {link: frozenset(np.flatnonzero(row > _NOISE).tolist()) for link, row in zip(links, effects, strict=True)}


def _group(chain: Chain, links: Sequence[int], known: Collection[int]) -> AssurGroup:
    outer, inner = [], []
    for joint in chain.joints:
        own = tuple(link for link in joint.links if link in links)
        if any(link in known for link in joint.links):
            outer += [(link, joint) for link in own]
        elif len(own) > 1:
            inner.append(replace(joint, links=own))
    # A hinge comes before a sliding pair, as the dyads are named; and a moving one before one on the frame.
    outer.sort(key=lambda pair: (pair[1].kind != Contact.REVOLUTE, 0 in pair[1].links, pair[0]))
    ordered = dict.fromkeys([*(link for link, _ in outer), *links])
    return AssurGroup(tuple(ordered), tuple(outer), tuple(inner))
