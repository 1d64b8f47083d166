"""Reads the pages of a note's PDF."""

import re
import unicodedata
from collections import Counter
from functools import cache

import pdfplumber

MM = 72 / 25.4


class Page:
    """What is on a page, in millimetres from its top left corner."""

    def __init__(self, page):
        def within(left, top, right, bottom):
            return page.within_bbox((left * MM, top * MM, right * MM, bottom * MM))

        self.block = within(20, 277, 205, 292).extract_text()
        self.has_form_2 = bool(re.search("Аркушів|Листов", "".join(c["text"] for c in within(20, 252, 205, 292).chars)))
        self.number = within(170, 272, 185, 277.5) if self.has_form_2 else within(195, 284, 205, 292)
        self.number, self.count = self.number.extract_text(), within(185, 272, 205, 277.5).extract_text()
        floor = 252 if self.has_form_2 else 277
        body = [c for c in page.chars if c["x1"] > 20 * MM and c["top"] < floor * MM and c["text"].strip()]
        self.margins = min(c["x0"] for c in body) / MM, max(c["x1"] for c in body) / MM
        self.lowest, self.floor = max(c["bottom"] for c in body) / MM, floor
        # XeTeX can label a font's semicolon as the Greek question mark, its canonical equivalent.
        self.text = unicodedata.normalize("NFC", within(20, 5, 205, floor).extract_text(x_tolerance=1.5))
        self.letters = Counter(c["text"] for c in body if re.fullmatch(r"[А-яІіЇїЄєҐґ\d]", c["text"]))
        self.images = len(page.images)


@cache
def pages_of(path):
    with pdfplumber.open(path) as pdf:
        return [Page(page) for page in pdf.pages]


def assert_inside_the_frame(pages):
    assert pages
    for number, page in enumerate(pages, 1):
        assert 23 <= page.margins[0] <= page.margins[1] <= 202, f"page {number}"
        assert page.lowest <= page.floor - 8, f"page {number}"
