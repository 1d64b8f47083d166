"""Checks that a linkage's names and link numbers refer to things that exist, in an order that can be built."""

from collections.abc import Iterator

from tmmcalc.common.messages import Message, with_cure
from tmmcalc.errors import Fault, suggestion
from tmmcalc.variant.cycle_checks import cycle_faults
from tmmcalc.variant.linkage_schema import HIGHER_CLASS, GroupKeys, Linkage


def linkage_faults(linkage: Linkage) -> list[Fault]:
    chain = _Chain(linkage)
    # Masses and loads are judged only on a sound chain, or one slip would echo through them all.
    faults = list(chain.attach_all()) or [
        *chain.mass_faults(),
        *chain.load_faults(),
        *chain.output_faults(),
        *chain.cylinder_faults(),
    ]
    faults += cycle_faults(linkage)
    return [Fault(f"linkage.{fault.field}", fault.message) for fault in faults]


class _Chain:
    """Follows the order of attachment, noting which links and points exist so far."""

    def __init__(self, linkage: Linkage) -> None:
        self.linkage = linkage
        self.owners = dict.fromkeys(linkage.pivots, 0)
        self.on_link: dict[int, list[str]] = {}
        self.sliders: set[int] = set()
        self.blocks: set[int] = set()
        self.unturning: set[int] = set()

    def attach_all(self) -> Iterator[Fault]:
        crank = self.linkage.crank
        if crank.length is None and self._needs_crank_length():
            yield Fault("crank.length", Message("this is required; add it"))
        yield from self._add_link(0, ())
        yield from self._require_pivot("crank.pivot", crank.pivot)
        yield from self._add_point("crank.pin", crank.pin, 1)
        yield from self._add_link(1, (crank.pivot, crank.pin))
        for number, group in enumerate(self.linkage.groups, 1):
            yield from self._attach(f"groups[{number}]", group)
        for name, point in self.linkage.points.items():
            if point.link not in self.on_link:
                yield self._no_link(f"points.{name}.link", point.link)

    def _needs_crank_length(self) -> bool:
        linkage = self.linkage
        used = [*(load.point for load in linkage.loads), *(mass.centre for mass in linkage.masses.values())]
        return bool(linkage.groups) or linkage.crank.pin in used

    def _attach(self, field: str, group: GroupKeys) -> Iterator[Fault]:
        yield from self._source_faults(f"{field}.from", group)
        for key, guide in group.guides().items():
            if isinstance(guide.through, str) and not guide.link:
                yield from self._require_pivot(f"{field}.{key}.through", guide.through)
            elif isinstance(guide.through, str) and guide.link in self.on_link:
                yield from self._require_on_link(f"{field}.{key}.through", guide.through, guide.link)
            if guide.link and self._hangs_on(group, guide.link):
                message = Message(
                    "the whole group would sit on link {link} and never slide; name another link", link=guide.link
                )
                yield Fault(f"{field}.{key}.link", message)
        for key, link in group.earlier_links().items():
            if link not in self.on_link:
                yield self._no_link(f"{field}.{key}", link)
        self.sliders.update(group.sliders(), self.linkage.pistons & set(group.links))
        self.blocks.update(group.blocks())
        for link, carrier in (group.sliders() | group.blocks()).items():
            if carrier == 0 or carrier in self.unturning:
                self.unturning.add(link)
        for key, joint, link in group.new_joints():
            yield from self._add_point(f"{field}.{key}", joint, link)
        for link, hinges in zip(group.links, group.hinges(), strict=True):
            if link in self.on_link:
                message = Message("link {link} exists already; give each link a number of its own, from 2", link=link)
                yield Fault(f"{field}.links", message)
            else:
                yield from self._add_link(link, hinges)

    def _hangs_on(self, group: GroupKeys, link: int) -> bool:
        """Whether its outer hinge or slot is on that link."""
        return link in group.blocks().values() or any(name in self.on_link.get(link, ()) for name in group.sources())

    def _source_faults(self, field: str, group: GroupKeys) -> Iterator[Fault]:
        sources = group.sources()
        for name in sources:
            if name not in self.owners and self._hangs_on_itself(name, group):
                yield Fault(field, with_cure(Message('"{name}" itself depends on this group', name=name), HIGHER_CLASS))
            elif name in self.linkage.points and name not in self.owners:
                link = self.linkage.points[name].link
                message = Message(
                    '"{name}" is on link {link}, which is not attached yet; reorder the groups', name=name, link=link
                )
                yield Fault(field, message)
            elif name not in self.owners:
                message = Message('there is no point "{name}" before this group', name=name)
                yield Fault(field, with_cure(message, suggestion(name, self.owners)))
        if len(set(sources)) < len(sources):
            yield Fault(field, Message("both ends are the same point; name two different points"))
        elif sources and all(self.owners.get(name) == 0 for name in sources) and not group.earlier_links():
            message = Message("the group hangs on the frame alone and would never move; start it from a moving point")
            yield Fault(field, message)

    def _hangs_on_itself(self, name: str, group: GroupKeys) -> bool:
        """Whether the point belongs to another group that cannot be attached before this one."""
        groups, points = self.linkage.groups, self.linkage.points

        def owners(point: str) -> list[GroupKeys]:
            link = points[point].link if point in points else None
            return [each for each in groups if link in each.links or point in joints(each)]

        def joints(each: GroupKeys) -> list[str]:
            return [joint for _, joint, _ in each.new_joints()]

        waiting = [each for each in owners(name) if each is not group]
        for each in waiting:
            waiting += [other for source in each.sources() for other in owners(source) if other not in waiting]
        return any(each is group for each in waiting)

    def _add_link(self, link: int, hinges: tuple[str, ...]) -> Iterator[Fault]:
        self.on_link[link] = list(hinges)
        for name, point in self.linkage.points.items():
            if point.link == link:
                yield from self._add_point(f"points.{name}", name, link)
                self.on_link[link].append(name)

    def _add_point(self, field: str, name: str, link: int) -> Iterator[Fault]:
        if name in self.owners:
            yield Fault(field, Message('the name "{name}" is taken; give each point a name of its own', name=name))
        self.owners.setdefault(name, link)

    def _require_pivot(self, field: str, name: str) -> Iterator[Fault]:
        pivots = [point for point, link in self.owners.items() if link == 0]
        if name not in pivots:
            message = Message('"{name}" is not in [linkage.pivots]', name=name)
            yield Fault(field, with_cure(message, suggestion(name, pivots)))

    def _no_link(self, field: str, link: int) -> Fault:
        moving = ", ".join(str(number) for number in self.on_link if number)
        message = Message("there is no moving link {link} here; use one of: {links}", link=link, links=moving)
        return Fault(field, message)

    def _require_on_link(self, field: str, name: str | None, link: int) -> Iterator[Fault]:
        if name is not None and name not in self.on_link[link]:
            message = Message(
                '"{name}" is not on link {link}; use one of {names}, or add it to [linkage.points]',
                name=name,
                link=link,
                names=", ".join(self.on_link[link]),
            )
            yield Fault(field, message)

    def mass_faults(self) -> Iterator[Fault]:
        for link, mass in self.linkage.masses.items():
            if link == 0 or link not in self.on_link:
                yield self._no_link(f"masses.{link}", link)
            elif mass.centre is None and (mass.mass or mass.weight) and link not in self.sliders | self.blocks:
                message = Message("name the point of link {link} that is its centre of mass", link=link)
                yield Fault(f"masses.{link}.centre", message)
            else:
                yield from self._require_on_link(f"masses.{link}.centre", mass.centre, link)

    def load_faults(self) -> Iterator[Fault]:
        for number, load in enumerate(self.linkage.loads, 1):
            field = f"loads[{number}]"
            no_slider = Message("link {link} is not a slider on a guide", link=load.link)
            if load.link not in self.on_link:
                yield self._no_link(f"{field}.link", load.link)
            elif load.sense:
                continue
            elif load.angle is not None and load.point is None and load.link not in self.sliders | self.blocks:
                yield Fault(f"{field}.point", Message("name the point of link {link} that it acts at", link=load.link))
            elif load.angle is not None:
                yield from self._require_on_link(f"{field}.point", load.point, load.link)
            elif load.is_torque and load.link in self.unturning:
                message = Message("link {link} does not turn; load a slider with force instead", link=load.link)
                yield Fault(f"{field}.torque", message)
            elif load.bore and load.link not in self.sliders:
                yield Fault(f"{field}.link", with_cure(no_slider, Message("name the piston")))
            elif not (load.is_torque or load.against) and load.link not in self.sliders:
                cure = Message('load it with torque, or add a point and either its angle or against = "velocity"')
                yield Fault(f"{field}.force", with_cure(no_slider, cure))
            elif load.against and self.owners.get(load.point or "") == 0:
                message = Message('"{name}" is fixed and has no velocity; name a moving point', name=load.point)
                yield Fault(f"{field}.point", message)
            else:
                yield from self._require_on_link(f"{field}.point", load.point, load.link)

    def cylinder_faults(self) -> Iterator[Fault]:
        if (cylinder := self.linkage.cylinder) and cylinder.piston not in self.sliders:
            message = Message(
                "link {link} is no piston; name a block in a hinged slot, or a slider on a guide", link=cylinder.piston
            )
            yield Fault("cylinder.piston", message)

    def output_faults(self) -> Iterator[Fault]:
        if (output := self.linkage.output) is None:
            return
        link = self.linkage.output_link
        if self.linkage.cylinder and link == self.linkage.cylinder.piston:
            yield Fault("output.link", Message("link {link} is the input; name a link that it drives", link=link))
        elif output.measure == "slide" and link in self.on_link and link not in self.linkage.pistons:
            message = Message("link {link} is not a block in a hinged slot; name one, or remove measure", link=link)
            yield Fault("output.measure", message)
        elif output.measure == "angle" and link in self.linkage.pistons:
            message = Message('a load acts along the slot of link {link}; add measure = "slide"', link=link)
            yield Fault("output", message)
        for field, choice in (("output.link", output), ("output.count_from.link", output.count_from)):
            if choice is None or choice.link is None:
                continue
            if choice.link not in self.on_link:
                yield self._no_link(field, choice.link)
            elif (
                choice.link == 1 and self.linkage.groups and not self.linkage.cylinder
            ) or choice.link in self.unturning - self.sliders:
                message = Message("link {link} has no stroke of its own; name a slider or a rocker", link=choice.link)
                yield Fault(field, message)
