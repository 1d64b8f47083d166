"""`note.tex` and the files that it needs to compile anywhere."""

from tmmcalc.common.resources import TEMPLATES
from tmmcalc.document.note import Note
from tmmcalc.document.typeset.fonts import beyond_ascii, font_files
from tmmcalc.document.typeset.tails import with_tails

STYLE = TEMPLATES / "style"


def source_files(note: Note) -> dict[str, bytes]:
    """By path."""
    tex = (
        "% !TeX program = xelatex\n"
        "\\documentclass{article}\n"
        f"\\usepackage[{note.lang}]{{tmmnote}}\n"
        f"\\tmmtype{{{note.font}}}{{{note.profile.size:g}}}{{{note.profile.line_pitch:g}}}\n"
        f"\\tmmpdftitle{{{note.title.encode('utf-16-be').hex()}}}\n"
        "\\begin{document}\n"
        "% Those of these characters that the text font lacks are taken from fonts/. Add any that print as boxes.\n"
        f"\\tmmspare{{{''.join(beyond_ascii(note.body))}}}\n"
        f"\n{with_tails(note.body)}\n\\end{{document}}\n"
    )
    fonts = font_files(note.body)
    return {"note.tex": tex.encode(), "tmmnote.sty": (STYLE / "tmmnote.sty").read_bytes(), **note.files, **fonts}
