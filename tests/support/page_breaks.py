"""Reads a note's page breaks back from its PDF."""

import re
from itertools import pairwise

import pypdfium2

MM = 72 / 25.4
TOP, BOTTOM = 282, 31  # of the text, in mm from the foot of the page


def content_boxes(page):
    """In mm. The frame is one picture of the page's size; the sheet's number is in the title block, below 15 mm."""
    boxes = [[edge / MM for edge in item.get_bounds()] for item in page.get_objects(max_depth=1)]
    return [box for box in boxes if box[2] - box[0] < 184 and box[3] > 26]


def read_pages(path):
    """Each page's text, and the share of its height that is left empty at the foot."""
    pages = []
    with pypdfium2.PdfDocument(path) as pdf:
        for page in pdf:
            lowest = min(box[1] for box in content_boxes(page))
            text = page.get_textpage().get_text_bounded(21 * MM, 26 * MM, 204 * MM, 290 * MM)
            pages.append((text.replace("\r", "").strip(), (lowest - BOTTOM) / (TOP - BOTTOM)))
    return pages


def _squeezed(text):
    return re.sub(r"[\s~]", "", text)


def _titles(tex, commands):
    """Where each heading stands in the source, and its opening words."""
    return [
        (title.start(), _squeezed(title[1])[:20]) for title in re.finditer(rf"\\tmm(?:{commands})\{{([^$}}\\]+)", tex)
    ]


def half_empty(pages, tex):
    """Page numbers; a part's last page may be as short as it likes."""
    openings = tuple(title for _, title in _titles(tex, "chapter|part|front|contents|appendix"))
    openings += ("Изм.Лист", "Зм.Арк.")  # the title block of the contents may be read before their heading
    return [
        number
        for number, ((_, empty), (following, _)) in enumerate(pairwise(pages), 1)
        if empty > 0.5 and not _squeezed(following).startswith(openings)
    ]


def strayed_figures(pages, tex):
    """Numbers of the figures that are printed beyond the heading that follows them in the source."""
    text, headings = _squeezed("".join(text for text, _ in pages)), _titles(tex, "section|subsection|step")
    strayed = []
    for figure in re.finditer(r"\{Рисунок~(\S+)~([—–])", tex):
        following = next((title for start, title in headings if start > figure.start()), None)
        if following and text.rindex(following) < text.index(f"Рисунок{figure[1]}{figure[2]}"):
            strayed.append(figure[1])
    return strayed


def figures_inside_tables(pages):
    """Numbers of the pages that open with a figure, and go on with a table from the page before."""
    pattern = r"Рисунок\s\S+\s[—–](?:(?!Таблиц).)*Продо\w+\sтаблиц"
    return [number for number, (text, _) in enumerate(pages, 1) if re.search(pattern, text, re.DOTALL)]


def figures_before_their_mention(pages):
    text = _squeezed(re.sub(r"[\x02\xad\ufffe]|-\n", "", "\n".join(text for text, _ in pages)))
    return [
        caption[1]
        for caption in re.finditer(r"Рисунок([\d.]+)[—–]", text)
        if not re.search(rf"рисун[а-я]+([\d.]+[,іи])*{re.escape(caption[1])}(?!\d)", text[: caption.start()])
    ]
