"""The document's styles, and which of them each of the note's commands takes."""

from typing import Any

from docx.enum.style import WD_STYLE_TYPE
from docx.enum.text import WD_ALIGN_PARAGRAPH as ALIGN
from docx.enum.text import WD_TAB_ALIGNMENT, WD_TAB_LEADER
from docx.oxml.ns import qn
from docx.shared import Mm, Pt

from tmmcalc.common.languages import language_named
from tmmcalc.document.note import TEXT_WIDTH, Note
from tmmcalc.document.word.markup import element

INDENT = Mm(12.5)
_CENTRED: dict[str, Any] = {"alignment": ALIGN.CENTER, "first_line_indent": 0}
_NO_BREAK = {"page_break_before": False, "space_before": Pt(14)}
# A command's style, and what it changes in it.
FORMATS: dict[str, tuple[str, dict[str, Any]]] = {
    "text": ("Body Text", {}),
    "lead": ("Body Text", {"keep_with_next": True}),
    "flush": ("Body Text", {"first_line_indent": 0}),
    "centre": ("Centred", {}),
    "aside": ("Centred", {"alignment": ALIGN.LEFT, "left_indent": Mm(80)}),
    "fill": ("Centred", {"space_before": Mm(34)}),
    "big": ("Title", {}),
    "front": ("Front Heading", {}),
    "contents": ("Front Heading", {"page_break_before": False}),
    "part": ("Heading 1", _CENTRED),
    "chapter": ("Heading 1", {}),
    "step": ("Heading 1", _NO_BREAK),
    "section": ("Heading 2", {}),
    "subsection": ("Heading 3", {}),
    "formula": ("Formula", {}),
    "formula-line": ("Formula", {"keep_with_next": True}),
    "number": ("Formula", {"alignment": ALIGN.RIGHT}),
    "figure": ("Figure", {}),
    "figure-caption": ("Caption", {}),
    "table-caption": ("Table Caption", {}),
}


def define_styles(document: Any, note: Note) -> None:
    """In place of all of pandoc's but the table's."""
    profile, styles, language = note.profile, document.styles, language_named(note.lang)
    for old in [style for style in styles.element if style.get(qn("w:type")) != "table"]:
        styles.element.remove(old)
    font = "".join(f' w:{script}="{note.font}"' for script in ("ascii", "hAnsi", "cs", "eastAsia"))
    defaults = f'<w:rFonts{font}/><w:sz w:val="{round(2 * profile.size)}"/><w:lang w:val="{language.word_locale}"/>'
    styles.element.insert(
        0, element(f"<w:docDefaults><w:rPrDefault><w:rPr>{defaults}</w:rPr></w:rPrDefault></w:docDefaults>")
    )

    def add(name: str, *, size: float = 0, bold: bool = False, builtin: bool = True, **paragraph: Any) -> Any:
        style = styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH, builtin)
        style.base_style = styles["Normal"] if name != "Normal" else None
        style.quick_style, style.font.bold, style.font.size = True, bold or None, Pt(size) if size else None
        for key, value in paragraph.items():
            setattr(style.paragraph_format, key, value)
        return style

    add("Normal", widow_control=True).element.set(qn("w:default"), "1")
    spaced: dict[str, Any] = {"line_spacing": profile.spacing}
    heading: dict[str, Any] = {
        "bold": True,
        "keep_with_next": True,
        "keep_together": True,
        "space_after": Pt(10),
        **spaced,
    }
    add("Body Text", alignment=ALIGN.JUSTIFY, first_line_indent=INDENT, **spaced)
    add("Centred", builtin=False, **_CENTRED, **spaced)
    add("Title", size=18, bold=True, **_CENTRED, **spaced)
    add("Front Heading", builtin=False, page_break_before=True, **_CENTRED, **heading)
    for level in range(3):
        style = add(
            f"Heading {level + 1}",
            first_line_indent=INDENT,
            page_break_before=level == 0,
            space_before=Pt(14 if level else 0),
            **heading,
        )
        style.element.get_or_add_pPr().append(element(f'<w:outlineLvl w:val="{level}"/>'))
        style.next_paragraph_style = styles["Body Text"]
        entry = add(f"toc {level + 1}", left_indent=Mm(7 * level), space_after=Pt(3))
        entry.paragraph_format.tab_stops.add_tab_stop(Mm(TEXT_WIDTH), WD_TAB_ALIGNMENT.RIGHT, WD_TAB_LEADER.DOTS)
    add("Formula", builtin=False, alignment=ALIGN.CENTER, space_before=Pt(3), space_after=Pt(6))
    add("Figure", builtin=False, alignment=ALIGN.CENTER, keep_with_next=True, space_before=Pt(8), space_after=Pt(6))
    add("Caption", alignment=ALIGN.CENTER, keep_together=True, space_after=Pt(14))
    add(
        "Table Caption",
        builtin=False,
        first_line_indent=Mm(language.table_caption_indent),
        keep_with_next=True,
        space_before=Pt(10),
        space_after=Pt(5),
    )
    add("Table Text", builtin=False, size=min(profile.size, 12), space_before=Pt(3), space_after=Pt(3))
    for name in ("Header", "Footer"):
        add(name, size=1).style_id = name  # as python-docx's blank headers refer to it
