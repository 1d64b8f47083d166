"""Reads the pages of a note's PDF.

PDFium finds the characters, many times faster than pdfplumber's own parser; pdfplumber joins them into lines.
"""

import ctypes
import math
import re
import unicodedata
from collections import Counter
from functools import cache, cached_property

import pypdfium2
from pdfplumber.utils import extract_text
from pypdfium2 import raw as pdfium

MM = 72 / 25.4


def _descent(text, index):
    """How far the character's font reaches below the baseline, as a share of its size."""
    descent = ctypes.c_float()
    pdfium.FPDFFont_GetDescent(pdfium.FPDFTextObj_GetFont(pdfium.FPDFText_GetTextObject(text, index)), 1, descent)
    return abs(descent.value)


def _characters(page):
    """In pdfplumber's form. Each box is as high as the font's size, and as wide as the character's advance."""
    text_page, height = page.get_textpage(), page.get_height()
    text = text_page.raw
    x, y, box, matrix = ctypes.c_double(), ctypes.c_double(), pdfium.FS_RECTF(), pdfium.FS_MATRIX()
    characters = []
    for index in range(text_page.count_chars()):
        if pdfium.FPDFText_IsGenerated(text, index):
            continue
        letter = "-" if pdfium.FPDFText_IsHyphen(text, index) else chr(pdfium.FPDFText_GetUnicode(text, index))
        if "\udc00" <= letter <= "\udfff":  # the second half of a mathematical letter
            halves = characters[-1]["text"] + letter
            characters[-1]["text"] = halves.encode("utf-16", "surrogatepass").decode("utf-16")
            continue
        pdfium.FPDFText_GetCharOrigin(text, index, x, y)
        pdfium.FPDFText_GetLooseCharBox(text, index, box)
        pdfium.FPDFText_GetMatrix(text, index, matrix)
        size = pdfium.FPDFText_GetFontSize(text, index) * math.hypot(matrix.c, matrix.d)
        is_upright = abs(matrix.b) < abs(matrix.a)
        if is_upright:
            left, bottom = x.value, height - y.value + _descent(text, index) * size
            top = bottom - size
        else:
            left, top, bottom = box.left, height - box.top, height - box.bottom
        place = {"x0": left, "x1": box.right, "top": top, "doctop": top, "bottom": bottom}
        characters.append({"text": letter, "upright": is_upright, **place})
    return characters


class Page:
    """What is on a page, in millimetres from its top left corner."""

    def __init__(self, page):
        self._characters = _characters(page)
        self.images = len(list(page.get_objects([pdfium.FPDF_PAGEOBJ_IMAGE])))
        self.block = extract_text(self._within(20, 277, 205, 292))
        self.has_form_2 = bool(re.search("Аркушів|Листов", "".join(c["text"] for c in self._within(20, 252, 205, 292))))
        number_cell = (170, 272, 185, 277.5) if self.has_form_2 else (195, 284, 205, 292)
        self.number = extract_text(self._within(*number_cell))
        self.count = extract_text(self._within(185, 272, 205, 277.5))
        self.floor = 252 if self.has_form_2 else 277
        body = [c for c in self._characters if c["x1"] > 20 * MM and c["top"] < self.floor * MM and c["text"].strip()]
        self.margins = min(c["x0"] for c in body) / MM, max(c["x1"] for c in body) / MM
        self.lowest = max(c["bottom"] for c in body) / MM
        self.letters = Counter(re.findall(r"[А-яІіЇїЄєҐґ\d]", "".join(c["text"] for c in body)))

    @cached_property
    def text(self):
        # XeTeX can label a font's semicolon as the Greek question mark, its canonical equivalent.
        return unicodedata.normalize("NFC", extract_text(self._within(20, 5, 205, self.floor), x_tolerance=1.5))

    def _within(self, *edges):
        left, top, right, bottom = (edge * MM for edge in edges)
        return [
            c
            for c in self._characters
            if top <= c["top"] and c["bottom"] <= bottom and left <= c["x0"] <= c["x1"] <= right
        ]


@cache
def pages_of(path):
    with pypdfium2.PdfDocument(path) as pdf:
        return [Page(page) for page in pdf]


def assert_inside_the_frame(pages):
    assert pages
    for number, page in enumerate(pages, 1):
        assert 23 <= page.margins[0] <= page.margins[1] <= 202, f"page {number}"
        assert page.lowest <= page.floor - 8, f"page {number}"
