"""Keeps the note from crediting a user's numbers to the catalogue, once a copy of a sample has been edited."""

from collections.abc import Callable, Iterator
from dataclasses import replace

from tmmcalc.errors import Fault
from tmmcalc.resources import VARIANTS
from tmmcalc.variant.catalogue import Entry, catalogue
from tmmcalc.variant.schema import Variant

_EDITED = Fault(
    "document.origin",
    "the numbers are no longer the sample's, so the note does not say whose they are; remove this line",
)


def with_true_origin(variant: Variant, entry: Entry, load: Callable[[Entry], Variant]) -> Variant:
    """Without `document.origin`, and with a warning, if that is untrue. `entry` is where the variant was read.

    Our numbers are all in the catalogue. The manual has other examples too, so "manual" is doubted only in a file
    that has the name or the parameters of the catalogue's.
    """
    origin = variant.document.origin
    if origin not in ("ours", "manual") or entry.scheme.path.parent == VARIANTS:
        return variant
    samples = list(_likely_samples(variant))
    if origin == "manual" and not samples:
        return variant
    if any(_data(load(sample)) == _data(variant) for sample in samples):
        return variant
    document = variant.document.model_copy(update={"origin": None})
    return replace(variant, document=document, doubts=(*variant.doubts, _EDITED))


def _likely_samples(variant: Variant) -> Iterator[Entry]:
    """The catalogue's variants of the same origin, with the same title or the same parameters."""
    for entry in catalogue():
        raw = entry.raw()
        document = raw.get("document", {})
        titles = [words.get("title") for words in (document, *raw.get("translations", {}).values())]
        has_same_parameters = raw.get("params", {}).keys() == variant.params.keys() - variant.synthesised
        if document.get("origin") == variant.document.origin and (
            has_same_parameters or variant.document.title in titles
        ):
            yield entry


def _data(variant: Variant) -> tuple[object, ...]:
    return variant.linkage, variant.flywheel, variant.gear_pair, variant.gear_train, variant.cam
