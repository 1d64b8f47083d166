"""The structural analysis of a chain: what does not affect its motion is taken out, and the rest is split."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, islice

from tmmcalc.mechanics.chains.assur import Split, split
from tmmcalc.mechanics.chains.chain import Chain, Contact, Joint

_MOST_TRIES = 2000  # sets of links that might be passive
_MOST_CHOICES = 12  # of inputs


@dataclass(frozen=True)
class Replacement:
    """A link with two lower pairs, in place of a higher pair."""

    pair: Joint
    link: int
    joints: tuple[Joint, Joint]


@dataclass(frozen=True)
class ChainAnalysis:
    """It is `Results.chain`."""

    chain: Chain  # as it is given
    rollers: dict[int, int]  # each link with a local mobility, and the link that it turns on
    repeated: tuple[Joint, ...]  # pairs that only repeat another between the same links
    passive: tuple[int, ...]  # links that only repeat what others do
    bare: Chain  # without all those
    replacements: tuple[Replacement, ...]
    lower: Chain  # with the higher pairs replaced too
    inputs: tuple[int, ...]
    split: Split | None  # None for a wedge mechanism, which has sliding pairs alone
    choices: tuple[Split, ...] = ()  # with each choice of inputs that will do

    @property
    def mobility(self) -> int:
        """The true one."""
        return len(self.inputs)

    @property
    def redundant_constraints(self) -> int:
        return self.mobility + len(self.rollers) - self.chain.mobility


class Unsplittable(Exception):
    """The inputs do not make the chain a mechanism. `mobility` is what is left without its rollers."""

    def __init__(self, mobility: int, inputs: int) -> None:
        self.mobility, self.inputs = mobility, inputs


def carrier_of_roller(chain: Chain, link: int) -> int | None:
    """A roller has one hinge, and otherwise only touches profiles. None for a link that cannot be one."""
    hinges = [joint for joint in chain.of(link) if joint.kind == Contact.REVOLUTE]
    touches = [joint for joint in chain.of(link) if joint.kind in (Contact.CAM, Contact.FLAT)]
    if len(hinges) != 1 or not touches or len(touches) + 1 < len(chain.of(link)):
        return None
    return next(other for other in hinges[0].links if other != link)


def analyse_chain(
    chain: Chain, inputs: Sequence[int] = (), rollers: Sequence[int] | None = None, passive: Sequence[int] | None = None
) -> ChainAnalysis:
    """What is not given is found: the fewest changes that leave a mechanism. It raises `Unsplittable`."""
    distinct = {(joint.kind, frozenset(joint.links)): joint for joint in reversed(chain.joints)}.values()
    repeated = tuple(joint for joint in chain.joints if joint not in distinct)
    single = Chain(tuple(joint for joint in chain.joints if joint in distinct))
    if all(joint.kind == Contact.PRISMATIC for joint in chain.joints):
        return _wedges(chain, single, repeated, inputs)
    options = _roller_options(single, inputs) if rollers is None else [list(rollers)]
    for option in options:
        carriers = {link: carrier_of_roller(single, link) or 0 for link in option}
        rolled = single.merged(carriers)
        for removed, bare in _without_passive(rolled, inputs, passive):
            replacements, lower = _replaced(bare, first_link=max(chain.links) + 1)
            count = len(inputs) or max(lower.mobility, 1)
            tried = (split(lower, choice) for choice in islice(combinations(bare.on_frame, count), _MOST_TRIES))
            choices = tuple(islice(filter(None, tried), _MOST_CHOICES))
            if chosen := split(lower, inputs) if inputs else next(iter(choices), None):
                found = carriers, repeated, removed, bare, replacements, lower
                return ChainAnalysis(chain, *found, chosen.inputs, chosen, choices)
    raise Unsplittable(single.mobility - len(options[0]), len(inputs) or 1)


def _wedges(chain: Chain, single: Chain, repeated: tuple[Joint, ...], inputs: Sequence[int]) -> ChainAnalysis:
    """No link can turn, so each has two freedoms and each pair takes one: Dobrovolsky's formula."""
    mobility = 2 * len(single.links) - single.lower_pairs
    if mobility < 1 or (inputs and len(inputs) != mobility) or mobility > len(single.on_frame):
        raise Unsplittable(mobility, len(inputs) or 1)
    return ChainAnalysis(chain, {}, repeated, (), single, (), single, tuple(inputs or single.on_frame[:mobility]), None)


def _roller_options(chain: Chain, inputs: Sequence[int]) -> list[list[int]]:
    """A link like a roller is one if the chain has freedom to spare. If it has none, that is tried last."""
    likely = [link for link in chain.links if link not in inputs and carrier_of_roller(chain, link)]
    if not likely:
        return [[]]
    return [likely, []] if chain.mobility > (len(inputs) or 1) else [[], likely]


def _without_passive(
    chain: Chain, inputs: Sequence[int], given: Sequence[int] | None
) -> Iterator[tuple[tuple[int, ...], Chain]]:
    """Each way to take out links so that the mobility comes to the number of inputs, the highest numbers first."""
    wanted = len(inputs) or 1
    lacking = wanted - chain.mobility
    sets: Iterator[tuple[int, ...]] = iter([tuple(given or ())])
    if given is None and lacking > 0:
        kept = inputs or chain.on_frame[:1]
        spare = [
            link for link in chain.links[::-1] if link not in kept and chain.without(link).mobility > chain.mobility
        ]
        sets = (links for size in range(1, lacking + 1) for links in combinations(spare, size))
    for links in islice(sets, _MOST_TRIES):
        bare = chain
        for link in links:
            bare = bare.without(link)
        is_closed = all(len(bare.of(link)) >= min(2, len(chain.of(link))) for link in chain.links if link not in links)
        if is_closed and (bare.mobility == wanted or lacking <= 0):
            yield tuple(sorted(links)), bare


def _replaced(chain: Chain, first_link: int) -> tuple[tuple[Replacement, ...], Chain]:
    """The new hinges stand at the profiles' centres of curvature. That of a straight profile is at infinity."""
    replacements, joints = list[Replacement](), []
    for joint in chain.joints:
        if not joint.is_higher:
            joints.append(joint)
            continue
        link, (first, second) = first_link + len(replacements), joint.links
        kind = Contact.PRISMATIC if joint.kind == Contact.FLAT else Contact.REVOLUTE
        ends = Joint(f"{joint.name}'", Contact.REVOLUTE, (first, link)), Joint(f"{joint.name}''", kind, (second, link))
        replacements.append(Replacement(joint, link, ends))
        joints += ends
    return tuple(replacements), Chain(tuple(joints))
