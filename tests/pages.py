"""Reads a note's page breaks back from its PDF."""

import re
from itertools import pairwise

import pypdfium2

MM = 72 / 25.4
TOP, BOTTOM = 282, 31  # of the text, in mm from the foot of the page
_CAPTION = re.compile(r"Рисунок\s(\S+)\s—")
_HEADING = re.compile(r"^\d\.\d+(?:\.\d+)?\s[А-ЯІЇЄ][а-яіїє’]+\b", re.MULTILINE)


def read_pages(path):
    """Each page's text, and the share of its height that is left empty at the foot."""
    pages = []
    with pypdfium2.PdfDocument(path) as pdf:
        for page in pdf:
            boxes = [[edge / MM for edge in item.get_bounds()] for item in page.get_objects(max_depth=1)]
            lowest = min(box[1] for box in boxes if box[2] - box[0] < 184 and box[3] > 26)
            text = page.get_textpage().get_text_bounded(21 * MM, 26 * MM, 204 * MM, 290 * MM)
            pages.append((text.replace("\r", "").strip(), (lowest - BOTTOM) / (TOP - BOTTOM)))
    return pages


def half_empty(pages):
    """Page numbers; a part's last page may be as short as it likes."""
    opens_part = re.compile(r"(\d\s)?[А-ЯІЇЄ’]{5,}")
    return [
        number
        for number, ((_, empty), (following, _)) in enumerate(pairwise(pages), 1)
        if empty > 0.5 and not opens_part.match(following)
    ]


def strayed_figures(pages, tex):
    """Numbers of the figures that are printed under another heading than they have in the source."""
    text, strayed = "\n".join(text for text, _ in pages), []
    for caption in _CAPTION.finditer(text):
        source = tex[: tex.index(f"{{Рисунок~{caption[1]}~—")]
        *_, own = re.findall(r"\\tmm(?:sub)?section\{(\S+) ", source) or [None]
        *_, printed = _HEADING.findall(text[: caption.start()]) or [None]
        if own and printed.split()[0] != own:
            strayed.append(caption[1])
    return strayed


def figures_inside_tables(pages):
    """Page numbers on which a figure stands above the rest of a table from the page before."""
    return [
        number
        for number, ((before, _), (text, _)) in enumerate(pairwise(pages), 2)
        if re.search(r"Рисунок\s\S+\s—.*\n(?:.*\n)?Продо\w+\sтаблиц", text) and "Таблиц" in before
    ]
