"""The `[layout]` section: a linkage as it is drawn in one position, by its points, links and sliders."""

from collections.abc import Iterator
from itertools import combinations, count, islice

from pydantic import Field

from tmmcalc.common import limits
from tmmcalc.common.messages import Message, with_cure
from tmmcalc.errors import Fault, suggestion
from tmmcalc.mechanics.chains.chain import Chain, Contact, Joint
from tmmcalc.variant.chain_schema import loose_links
from tmmcalc.variant.fields import Count, Number, PointName, Section, Whole


class Slider(Section):
    link: Count
    on: Whole = 0  # the link that it slides on
    angle: Number | None = None  # from +x, as drawn; on a moving link it may be left to follow that link


class Layout(Section):
    points: dict[PointName, tuple[Number, Number]] = Field(max_length=limits.POINTS)
    links: dict[int, tuple[PointName, ...]] = Field(max_length=2 * limits.GROUPS + 2)  # a point on two is a hinge
    sliders: tuple[Slider, ...] = Field(default=(), max_length=2 * limits.GROUPS)

    def place(self, name: str) -> complex:
        return complex(*self.points[name])

    def slider_name(self, slider: Slider) -> str:
        """That of its pair, unlike any point's."""
        names = (name for number in count(1) if (name := f"P{number}") not in self.points)
        return next(islice(names, self.sliders.index(slider), None))

    @property
    def chain(self) -> Chain:
        joints = []
        for name in self.points:
            if len(links := tuple(sorted(link for link, own in self.links.items() if name in own))) > 1:
                joints.append(Joint(name, Contact.REVOLUTE, links, self.place(name)))
        for slider in self.sliders:
            own = [*self.links[slider.link], *self.links[slider.on], *self.points]
            links = slider.on, slider.link
            joints.append(Joint(self.slider_name(slider), Contact.PRISMATIC, links, self.place(own[0]), slider.angle))
        return Chain(tuple(joints))


def layout_faults(layout: Layout) -> Iterator[Fault]:
    """What is wrong with its names and link numbers."""
    faults = list(_reference_faults(layout))
    if faults:
        yield from faults
    elif not {*layout.links[0]} & {*layout.links[1]}:
        yield Fault(
            "layout.links.1", Message("link 1 must be hinged to the frame; give links 0 and 1 a point in common")
        )
    else:
        chain = layout.chain
        for link in sorted({*layout.links} - {0, *chain.links}):
            yield Fault(f"layout.links.{link}", Message("this link is joined to no other; add its pairs, or remove it"))
        yield from (Fault("layout.links", message) for message in loose_links(chain))


def _reference_faults(layout: Layout) -> Iterator[Fault]:
    if not {0, 1} <= layout.links.keys() or min(layout.links) < 0:
        yield Fault("layout.links", Message("number the frame 0, the input 1 and the other links from 2"))
    for link, names in layout.links.items():
        for name in (name for name in names if name not in layout.points):
            message = Message('"{name}" is not in [layout.points]', name=name)
            yield Fault(f"layout.links.{link}", with_cure(message, suggestion(name, layout.points)))
        for first, second in combinations([name for name in names if name in layout.points], 2):
            if link and layout.points[first] == layout.points[second]:
                message = Message('"{first}" and "{second}" are one point; remove one', first=first, second=second)
                yield Fault(f"layout.links.{link}", message)
    for name in (name for name in layout.points if not any(name in own for own in layout.links.values())):
        yield Fault(f"layout.points.{name}", Message("this point is on no link; add it to one, or remove it"))
    for number, slider in enumerate(layout.sliders, 1):
        if slider.link == slider.on or not {slider.link, slider.on} <= layout.links.keys():
            yield Fault(f"layout.sliders[{number}]", Message("name two different links of [layout.links]"))
        elif slider.angle is None and not slider.on:
            yield Fault(f"layout.sliders[{number}].angle", Message("this is required; add it"))
