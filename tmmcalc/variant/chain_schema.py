"""The `[chain]` section: links and pairs with no sizes, for a structural analysis alone."""

from collections.abc import Iterator
from itertools import chain as joined
from typing import Annotated, Literal, Self

from pydantic import Discriminator, Field, Tag, model_validator

from tmmcalc.common import limits
from tmmcalc.common.messages import Message, with_cure
from tmmcalc.errors import Fault
from tmmcalc.mechanics.chains.analysis import carrier_of_roller
from tmmcalc.mechanics.chains.chain import Chain, Contact, Joint
from tmmcalc.variant.fields import Count, Number, PointName, Section, Whole, listed, one_or_many

PairKind = Literal["revolute", "prismatic", "cam", "flat", "gear"]
_LETTERS = "ABCDEFGHKLMNPQRTUVXYZ"
_LINKS = Field(max_length=limits.CHAIN_PAIRS)


class ChainPair(Section):
    links: Annotated[tuple[Whole, ...], Field(min_length=2, max_length=8)]
    kind: PairKind = "revolute"
    name: PointName | None = None
    at: tuple[Number, Number] | None = None  # with these two the scheme is drawn as it is given
    angle: Number | None = None

    @model_validator(mode="after")
    def _joins_links(self) -> Self:
        if len(set(self.links)) < len(self.links):
            raise ValueError(Message("a link is named twice; a pair joins different links"))
        if len(self.links) > 2 and self.kind != "revolute":
            raise ValueError(Message("only a hinge joins more than two links; give each pair on its own"))
        return self


class ChainSection(Section):
    pairs: Annotated[tuple[ChainPair, ...], Field(min_length=1, max_length=limits.CHAIN_PAIRS)]
    inputs: (
        Annotated[
            Annotated[Count, Tag("<one>")] | Annotated[tuple[Count, ...], _LINKS, Tag("<many>")],
            Discriminator(one_or_many),
        ]
        | None
    ) = None
    rollers: Annotated[tuple[Count, ...], _LINKS] | None = None
    passive: Annotated[tuple[Count, ...], _LINKS] | None = None

    @property
    def chain(self) -> Chain:
        """A pair with no name gets the first letter that is free."""
        taken = {pair.name for pair in self.pairs}
        letters = joined(_LETTERS, (f"{letter}{number}" for number in (1, 2, 3, 4) for letter in _LETTERS))
        free = (name for name in letters if name not in taken)
        return Chain(
            tuple(
                Joint(
                    pair.name or next(free),
                    Contact(pair.kind),
                    pair.links,
                    complex(*pair.at) if pair.at else None,
                    pair.angle,
                )
                for pair in self.pairs
            )
        )


def chain_faults(section: ChainSection) -> Iterator[Fault]:
    """What is wrong with its names and link numbers."""
    chain, names = section.chain, [pair.name for pair in section.pairs]
    for number, name in enumerate(names, 1):
        if name and name in names[: number - 1]:
            message = Message('the name "{name}" is taken; give each point a name of its own', name=name)
            yield Fault(f"chain.pairs[{number}].name", message)
    if 0 < sum(pair.at is not None for pair in section.pairs) < len(section.pairs):
        yield Fault("chain.pairs", Message("only some pairs have a place; give it for all of them, or for none"))
    yield from (Fault("chain.pairs", message) for message in loose_links(chain))
    allowed = {
        "inputs": (chain.on_frame, Message("an input makes a lower pair with the frame")),
        "rollers": (
            [link for link in chain.links if carrier_of_roller(chain, link) is not None],
            Message("a roller has one hinge, and otherwise only touches profiles"),
        ),
        "passive": (chain.links, Message("name a moving link of the chain")),
    }
    named: list[int] = []
    for key, (links, rule) in allowed.items():
        for link in listed(getattr(section, key)):
            if link in named:
                yield Fault(f"chain.{key}", Message("link {link} is named twice; name it once", link=link))
            elif link not in links:
                yield Fault(f"chain.{key}", with_cure(Message("link {link} will not do", link=link), rule))
            named.append(link)


def loose_links(chain: Chain) -> Iterator[str]:
    """What to say of the links that are not held by the rest of a chain."""
    held = {0}
    for _ in chain.links:
        held |= {link for joint in chain.joints if held & {*joint.links} for link in joint.links}
    if apart := [link for link in chain.links if link not in held]:
        yield Message(
            "nothing joins these links to the frame, which is link 0: {links}; add the missing pair",
            links=", ".join(map(str, apart)),
        )
    for link in chain.links if not apart else ():
        if len(chain.of(link)) == 1 and link not in chain.on_frame:
            yield Message("link {link} is in one pair alone, and hangs loose; add its other pair", link=link)
