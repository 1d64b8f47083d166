"""Redraws docs/catalogue/*.png: each machine's scheme, in its first variant."""

from pathlib import Path

import pypdfium2

import tmmcalc
from tmmcalc.chapters.linkage.painter import extent
from tmmcalc.chapters.linkage.views import schemes
from tmmcalc.drawing.pdf import to_pdf
from tmmcalc.drawing.primitives import NOTE, Box
from tmmcalc.drawing.scales import fit, round_factors
from tmmcalc.results import LinkageResults
from tmmcalc.variant.catalogue import catalogue

FOLDER = Path(__file__).parent.parent / "docs" / "catalogue"
PAGE = Box(0, 0, 115, 105)


def picture(linkage: LinkageResults) -> bytes:
    state = schemes.clearest_state(linkage)
    box, room = extent(linkage, [state]), (PAGE.width - 4, PAGE.height - 4)
    factors = round_factors(max(box.width / room[0], box.height / room[1]))
    drawing = fit(lambda factor: schemes.scheme(linkage, state, factor, NOTE), factors, *room).drawing
    return to_pdf(drawing.centred(PAGE.centre), NOTE, PAGE)


def main() -> None:
    for stem, entry in {entry.scheme.path.stem: entry for entry in reversed(catalogue())}.items():
        linkage = tmmcalc.solve(tmmcalc.load(entry)).linkage
        assert linkage
        image = pypdfium2.PdfDocument(picture(linkage))[0].render(scale=1.5, grayscale=True).to_pil()
        image.quantize(16).save(FOLDER / f"{stem}.png", optimize=True)


if __name__ == "__main__":
    main()
