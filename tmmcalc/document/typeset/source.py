"""`note.tex` and the files that it needs to compile anywhere."""

from tmmcalc.common.languages import language_named, note_languages
from tmmcalc.common.resources import TEMPLATES
from tmmcalc.document.note import Note
from tmmcalc.document.typeset.fonts import beyond_ascii, font_files
from tmmcalc.document.typeset.tails import with_tails

STYLE = TEMPLATES / "style"
_OPTIONS_MARK = "% A build puts an option here for each language, from its language.toml."


def source_files(note: Note) -> dict[str, bytes]:
    """Gives each file's content by its path."""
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
    return {"note.tex": tex.encode(), "tmmnote.sty": _package(), **note.files, **fonts}


def _package() -> bytes:
    """Gives tmmnote.sty with an option for each language."""
    options = []
    for language in map(language_named, note_languages()):
        hyphenation = rf"\def\tmm@language{{{language.tex_hyphenation}}}"
        indent = rf"\def\tmm@captionindent{{{language.table_caption_indent:g}mm}}"
        options.append(rf"\DeclareOption{{{language.code}}}{{{hyphenation}{indent}}}")
    package = (STYLE / "tmmnote.sty").read_text(encoding="utf-8")
    return package.replace(_OPTIONS_MARK, "\n".join(options)).encode()
