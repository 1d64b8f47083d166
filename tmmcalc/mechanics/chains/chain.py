"""A plane kinematic chain with no sizes. Link 0 is the frame."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum


class Contact(StrEnum):
    """The kinds of pair."""

    REVOLUTE = "revolute"
    PRISMATIC = "prismatic"
    CAM = "cam"  # two curved profiles, or a profile and a point
    FLAT = "flat"  # a profile and a straight line, which is the second link's
    GEAR = "gear"


@dataclass(frozen=True)
class Joint:
    """A pair, or a hinge that joins more than two links. Its place and direction serve only to draw it."""

    name: str
    kind: Contact
    links: tuple[int, ...]
    at: complex | None = None
    angle: float | None = None  # of a sliding pair, in degrees from +x

    @property
    def is_higher(self) -> bool:
        return self.kind not in (Contact.REVOLUTE, Contact.PRISMATIC)

    @property
    def pairs(self) -> int:
        return len(self.links) - 1

    @property
    def constraints(self) -> int:
        return self.pairs * (1 if self.is_higher else 2)


@dataclass(frozen=True)
class Chain:
    """Its links are those that its joints name.

    >>> hinges = [Joint("OABC"[n], Contact.REVOLUTE, (n, (n + 1) % 4)) for n in range(4)]
    >>> Chain(tuple(hinges)).mobility
    1
    """

    joints: tuple[Joint, ...]

    @property
    def links(self) -> list[int]:
        """The moving ones."""
        return sorted({link for joint in self.joints for link in joint.links} - {0})

    @property
    def lower_pairs(self) -> int:
        return sum(joint.pairs for joint in self.joints if not joint.is_higher)

    @property
    def higher_pairs(self) -> int:
        return sum(joint.pairs for joint in self.joints if joint.is_higher)

    @property
    def mobility(self) -> int:
        """Chebyshev's formula."""
        return 3 * len(self.links) - 2 * self.lower_pairs - self.higher_pairs

    @property
    def on_frame(self) -> list[int]:
        """The links that make a lower pair with the frame, and so may be inputs."""
        return [link for link in self.links if any(0 in joint.links and not joint.is_higher for joint in self.of(link))]

    def of(self, link: int) -> list[Joint]:
        return [joint for joint in self.joints if link in joint.links]

    def without(self, link: int) -> "Chain":
        """With that link and its pairs taken out."""
        joints = (replace(joint, links=tuple(each for each in joint.links if each != link)) for joint in self.joints)
        return Chain(tuple(joint for joint in joints if joint.pairs))

    def merged(self, into: Mapping[int, int]) -> "Chain":
        """With each of these links made one with another. The pairs between the two are lost."""
        joints = (
            replace(joint, links=tuple(dict.fromkeys(into.get(link, link) for link in joint.links)))
            for joint in self.joints
        )
        return Chain(tuple(joint for joint in joints if joint.pairs))
