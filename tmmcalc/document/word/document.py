"""Puts the Word document together."""

import copy
import io
import re
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import docx
import pypdfium2
from docx.oxml.ns import qn
from docx.shared import Mm, Pt
from docx.text.paragraph import Paragraph

from tmmcalc.common.files import EPOCH, undated_zip
from tmmcalc.document.note import TEXT_WIDTH, Note
from tmmcalc.document.typeset.pandoc import convert
from tmmcalc.document.word.frames import frame_runs
from tmmcalc.document.word.markup import element, field, field_mark, field_start, run, twips
from tmmcalc.document.word.styles import FORMATS, define_styles

_DPI = 300
_NUMBER_WIDTH = 15.0  # mm, of the cell that holds a formula's number
_FOOTER, _FIRST_FOOTER = 5.0, 51.0  # mm from the page's foot to the footer; the height that form 2 gives it


def to_docx(note: Note, pdf: bytes) -> bytes:
    """`pdf` is the same note typeset. Its page numbers stand in the fields until Word works out its own."""
    document: Any = docx.Document(io.BytesIO(_from_pandoc(note)))
    define_styles(document, note)
    body = document.element.body
    marked = [(paragraph, paragraph.style.removeprefix("tmm-")) for paragraph in body.iterchildren(qn("w:p"))]
    _style_paragraphs(document, marked)
    for table in body.iterchildren(qn("w:tbl")):
        _finish_table(table)
    for paragraph in (paragraph for paragraph, command in marked if command == "number"):
        _set_beside_formula(paragraph)
    for text in body.iter(qn("m:t")):
        text.text = re.sub(r"(?<=\d)\.(?=\d)", ",", text.text or "")
    for style in body.xpath(".//m:rPr[m:nor]/m:sty"):  # pandoc writes both, and the schema allows one
        style.getparent().remove(style)
    with pypdfium2.PdfDocument(pdf) as pages:
        page_numbers = [mark.get_dest().get_index() + 1 for mark in pages.get_toc()]
        for text in body.xpath(".//w:fldSimple//w:t"):
            text.text = str(len(pages))
    contents = next((paragraph for paragraph, command in marked if command == "contents"), None)
    if contents is not None:
        _add_contents(contents, [paragraph for paragraph, _ in marked], page_numbers)
    _add_frames(document, note, contents)
    _set_properties(document, note)
    file = io.BytesIO()
    document.save(file)
    return undated_zip(file.getvalue())


def _from_pandoc(note: Note) -> bytes:
    """Figures go in as PNG, which every version of Word shows."""
    with tempfile.TemporaryDirectory(prefix="tmm-report-") as scratch:
        (Path(scratch) / "figures").mkdir()
        for name, content in note.files.items():
            if f"{{{name}}}" in note.body:
                with pypdfium2.PdfDocument(content) as figure:
                    image = figure[0].render(scale=_DPI / 72, grayscale=True).to_pil()
                    image.save((Path(scratch) / name).with_suffix(".png"), dpi=(_DPI, _DPI), compress_level=3)
        return convert(note, "docx", "docx.lua", Path(scratch))


def _style_paragraphs(document: Any, marked: list[tuple[Any, str]]) -> None:
    ids = {name: document.styles[name].style_id for name, _ in FORMATS.values()}
    for markup, command in marked:
        name, changes = FORMATS.get(command, FORMATS["text"])
        markup.style = ids[name]
        if markup.getprevious() is not None and markup.getprevious().tag == qn("w:tbl") and name == "Body Text":
            changes = {**changes, "space_before": Pt(10)}
        for key, value in changes.items():
            setattr(Paragraph(markup, document).paragraph_format, key, value)


def _table_properties(borders: str) -> str:
    margins = "".join(f'<w:{side} w:w="{twips(1.2)}" w:type="dxa"/>' for side in ("left", "right"))
    return (
        f'<w:tblPr><w:tblW w:w="{twips(TEXT_WIDTH)}" w:type="dxa"/><w:jc w:val="center"/>{borders}'
        f'<w:tblLayout w:type="fixed"/><w:tblCellMar>{margins}</w:tblCellMar></w:tblPr>'
    )


def _remove_child(parent: Any, tag: str) -> None:
    for child in parent.findall(qn(tag)):
        parent.remove(child)


def _finish_table(table: Any) -> None:
    """Ruled, with its head repeated on each page and at least three rows on either side of a break."""
    sides = ("top", "left", "bottom", "right", "insideH", "insideV")
    borders = "".join(f'<w:{side} w:val="single" w:sz="4" w:space="0" w:color="000000"/>' for side in sides)
    table.replace(table.tblPr, element(_table_properties(f"<w:tblBorders>{borders}</w:tblBorders>")))
    shares = [int(column.get(qn("w:w"))) for column in table.tblGrid]
    widths = [twips(TEXT_WIDTH * share / sum(shares)) for share in shares]
    for column, width in zip(table.tblGrid, widths, strict=True):
        column.set(qn("w:w"), str(width))
    rows = table.tr_lst
    for number, row in enumerate(rows):
        _remove_child(row, "w:trPr")
        repeats = "<w:tblHeader/>" if number == 0 else ""
        row.insert(0, element(f"<w:trPr><w:cantSplit/>{repeats}</w:trPr>"))
        tied = number < len(rows) - 1 and (number < 3 or number >= len(rows) - 3)
        keeps_with_next = "<w:keepNext/>" if tied else ""
        for cell, width in zip(row.tc_lst, widths, strict=True):
            _remove_child(cell, "w:tcPr")
            cell.insert(0, element(f'<w:tcPr><w:tcW w:w="{width}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr>'))
            for paragraph in cell.p_lst:
                justify = "left" if number and paragraph.xpath("w:pPr/w:jc[@w:val='left']") else "center"
                _remove_child(paragraph, "w:pPr")
                style = f'<w:pStyle w:val="TableText"/>{keeps_with_next}<w:jc w:val="{justify}"/>'
                paragraph.insert(0, element(f"<w:pPr>{style}</w:pPr>"))


def _set_beside_formula(number: Any) -> None:
    """In a table without rules: beside other text in one paragraph, Word would set the formula small."""
    widths = [twips(width) for width in (_NUMBER_WIDTH, TEXT_WIDTH - 2 * _NUMBER_WIDTH, _NUMBER_WIDTH)]
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    cells = "".join(
        f'<w:tc><w:tcPr><w:tcW w:w="{w}" w:type="dxa"/><w:vAlign w:val="center"/></w:tcPr></w:tc>' for w in widths
    )
    table = element(f"<w:tbl>{_table_properties('')}<w:tblGrid>{grid}</w:tblGrid><w:tr>{cells}</w:tr></w:tbl>")
    formula = number.getprevious()
    formula.addprevious(table)
    for cell, paragraph in zip(table.tr_lst[0].tc_lst, (element("<w:p/>"), formula, number), strict=True):
        cell.append(paragraph)


def _add_contents(title: Any, paragraphs: list[Any], page_numbers: list[int]) -> None:
    headings = [paragraph for paragraph in paragraphs if re.fullmatch(r"Heading\d", paragraph.style)]
    for entry in reversed(list(_entries(headings, page_numbers))):
        title.addnext(element(entry))


def _entries(headings: list[Any], page_numbers: list[int]) -> Iterator[str]:
    for number, heading in enumerate(headings):
        mark = f"_Toc{900_000 + number}"
        page = page_numbers[number] if number < len(page_numbers) else ""
        heading.insert(1, element(f'<w:bookmarkStart w:id="{900_000 + number}" w:name="{mark}"/>'))
        heading.append(element(f'<w:bookmarkEnd w:id="{900_000 + number}"/>'))
        words = run(" ".join(heading.text.split())) + "<w:r><w:tab/></w:r>" + field(rf"PAGEREF {mark} \h", page)
        entry = f'<w:hyperlink w:anchor="{mark}">{words}</w:hyperlink>'
        if number == 0:  # one field spans all the entries
            entry = field_start(r'TOC \o "1-3" \h \z') + entry
        if number == len(headings) - 1:
            entry += field_mark("end")
        yield f'<w:p><w:pPr><w:pStyle w:val="toc{heading.style[-1]}"/></w:pPr>{entry}</w:p>'


def _add_frames(document: Any, note: Note, contents: Any) -> None:
    """The pages before the contents are a section with a plain frame; form 2 is on the first page of the next."""
    last = document.sections[-1]
    last.page_width, last.page_height = Mm(210), Mm(297)
    last.left_margin, last.right_margin, last.top_margin, last.bottom_margin = Mm(25), Mm(10), Mm(15), Mm(31)
    last.header_distance, last.footer_distance, last.gutter = Mm(5), Mm(_FOOTER), 0
    if contents is not None and (before := contents.getprevious()) is not None:
        if before.tag != qn("w:p"):
            contents.addprevious(before := element("<w:p/>"))
        before.set_sectPr(copy.deepcopy(document.element.body.find(qn("w:sectPr"))))
    headers = {"plain": document.sections[0].header}
    if contents is not None:
        last.different_first_page_header_footer = True
        headers["next"] = last.header
        # Form 2 hangs on the title of the contents: LibreOffice misplaces text boxes in a first page's header.
        contents.extend(frame_runs("first", note.frames["first"]))
        last.first_page_header.is_linked_to_previous = False
        last.first_page_footer.is_linked_to_previous = False
        last.first_page_footer.paragraphs[0].paragraph_format.line_spacing = Mm(_FIRST_FOOTER)
    for name, header in headers.items():
        header.is_linked_to_previous = False
        header.part.element.find(qn("w:p")).extend(frame_runs(name, note.frames[name]))


def _set_properties(document: Any, note: Note) -> None:
    properties, settings = document.core_properties, document.settings.element
    title = "".join(filter(str.isprintable, note.title))[:255]
    properties.title, properties.author, properties.created, properties.modified = title, "", EPOCH, EPOCH
    settings.clear()
    mode = 'w:name="compatibilityMode" w:uri="http://schemas.microsoft.com/office/word" w:val="15"'
    for setting in (
        "<w:autoHyphenation/>",
        "<w:doNotHyphenateCaps/>",
        '<w:updateFields w:val="true"/>',
        f"<w:compat><w:compatSetting {mode}/></w:compat>",
    ):
        settings.append(element(setting))
