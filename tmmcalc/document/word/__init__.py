"""The note for Word: pandoc sets the text and the equations, and python-docx adds styles, frames and the contents."""

from tmmcalc.document.word.document import to_docx

__all__ = ["to_docx"]
