"""Small pieces of WordprocessingML that python-docx has no calls for."""

from typing import Any
from xml.sax.saxutils import escape

from docx.oxml.ns import nsdecls
from docx.oxml.parser import parse_xml

_NAMESPACES = (
    nsdecls("w", "wp", "a")
    + ' xmlns:wps="http://schemas.microsoft.com/office/word/2010/wordprocessingShape"'
    + ' xmlns:mc="http://schemas.openxmlformats.org/markup-compatibility/2006"'
)


def element(xml: str) -> Any:
    """From XML whose prefixes are not declared."""
    return parse_xml(f"<w:root {_NAMESPACES}>{xml}</w:root>")[0]


def twips(millimetres: float) -> int:
    return round(millimetres * 1440 / 25.4)


def run(text: str, properties: str = "") -> str:
    printable = "".join(glyph for glyph in text if glyph >= " " and glyph not in "\ufffe\uffff")
    return f'<w:r>{properties}<w:t xml:space="preserve">{escape(printable)}</w:t></w:r>'


def field_mark(kind: str, properties: str = "") -> str:
    return f'<w:r>{properties}<w:fldChar w:fldCharType="{kind}"/></w:r>'


def field_start(instruction: str, properties: str = "") -> str:
    code = f'<w:r>{properties}<w:instrText xml:space="preserve"> {escape(instruction)} </w:instrText></w:r>'
    return field_mark("begin", properties) + code + field_mark("separate", properties)


def field(instruction: str, shown: object, properties: str = "") -> str:
    """`shown` stands until the word processor works the field out."""
    return field_start(instruction, properties) + run(str(shown), properties) + field_mark("end", properties)
