"""Slanted ЕСКД lettering: which font, and where each run of glyphs goes."""

import io
import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import groupby
from pathlib import Path
from typing import Any

from fontTools import ttLib
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFError, TTFont

from tmmcalc.common.resources import fallback_fonts, lettering_fonts
from tmmcalc.formula.symbols import Cluster, clusters

SLANT = 0.268  # 75° to the baseline
_SCRIPT, _DROP, _LIFT = 0.7, 0.28, 0.55  # an index's height and shifts, in capital heights
_FONTS: dict[str, ttLib.TTFont] = {}


@dataclass(frozen=True)
class Face:
    name: str
    cap_height: float  # in em
    narrowing: float
    shear: float
    file: str

    @property
    def oblique(self) -> float:
        return math.degrees(math.atan(self.shear))

    def has(self, glyph: str) -> bool:
        return ord(glyph) in _character_map(self.name) and not self._is_stand_in(glyph)

    def _is_stand_in(self, glyph: str) -> bool:
        """Some releases of osifont have a black box for Э, э, Ё and ё. No Cyrillic letter but І is one quadrangle."""
        if glyph == "θ":  # osifont draws it as ϑ, which is another angle
            return self.name != "lettering-builtin"
        if not "Ѐ" <= glyph <= "ӿ" or glyph in "ІӀӏ":
            return False
        outline = self._outline(glyph)
        return bool(outline.numberOfContours == 1 and len(outline.coordinates) == 4)

    def stretch(self, glyph: str) -> float:
        """Some releases of osifont draw ь and з as tall as capitals; this presses them down to the x-height."""
        if glyph not in "ьз":
            return 1.0
        return min(1.0, float(self._outline("о").yMax / self._outline(glyph).yMax))

    def _outline(self, glyph: str) -> Any:
        return _FONTS[self.name]["glyf"][_character_map(self.name)[ord(glyph)]]

    def width(self, text: str, height: float) -> float:
        return float(pdfmetrics.stringWidth(text, self.name, height / self.cap_height)) * self.narrowing


def _register(name: str, path: Path) -> None:
    """Makes a font file known by this name to ReportLab, which embeds it, and to fontTools, which reads its glyphs."""
    pdfmetrics.registerFont(TTFont(name, path))
    _FONTS[name] = ttLib.TTFont(io.BytesIO(path.read_bytes()), lazy=True)


@cache
def _character_map(name: str) -> dict[int, str]:
    """The names of a registered font's glyphs, by their code points."""
    glyphs: dict[int, str] = dict(_FONTS[name].getBestCmap())
    glyphs.setdefault(ord("\N{NO-BREAK SPACE}"), glyphs[ord(" ")])  # as ReportLab sets it
    return glyphs


@cache
def faces() -> tuple[Face, ...]:
    """osifont if it is installed, unless TMM_LETTERING=builtin; DejaVu Sans fills in what that lacks."""
    _register("lettering-builtin", fallback_fonts() / "DejaVuSans-Oblique.ttf")
    builtin = Face("lettering-builtin", 0.729, 0.8, 0.07, "DejaVuSans-Oblique.ttf")
    for path in lettering_fonts():
        try:
            _register("lettering-osifont", path)
            return Face("lettering-osifont", 0.737, 1.0, SLANT, path.name), builtin
        except (OSError, TTFError, ttLib.TTLibError):
            continue
    return (builtin,)


@cache
def _spare_faces() -> tuple[Face, ...]:
    """The note's spare fonts, slanted, for the rare characters that `faces` lack."""
    spares = (
        Face("lettering-sans", 0.729, 0.8, SLANT, "DejaVuSans.ttf"),
        Face("lettering-serif", 0.729, 0.8, SLANT, "DejaVuSerif.ttf"),
        Face("lettering-stix", 0.662, 1.0, SLANT, "STIXGeneral.ttf"),
    )
    for face in spares:
        _register(face.name, fallback_fonts() / face.file)
    return spares


@dataclass(frozen=True)
class Run:
    """Glyphs of one face and size. Lengths are in capital heights of the whole text."""

    text: str
    face: Face
    x: float
    y: float
    height: float
    stretch: float  # vertical


@dataclass(frozen=True)
class Setting:
    runs: tuple[Run, ...]
    width: float
    bottom: float
    top: float


@lru_cache(maxsize=4096)
def set_text(text: str, *, literal: bool = False) -> Setting:
    """Sets symbol markup; or, if `literal`, a user's text with nothing in it interpreted."""
    runs: list[Run] = []
    width = _set((Cluster(text),) if literal else clusters(text), runs, 0.0, 0.0, 1.0)
    descends = any(glyph in ",()/дзруфцщДЦЩgjpqyβγηζμξρφχψQ" for run in runs if not run.y for glyph in run.text)
    bottom = min((run.y - 0.1 for run in runs), default=0.0)
    top = max((run.y + run.height for run in runs), default=1.0)
    return Setting(tuple(runs), width + 0.15, min(bottom, -0.3) if descends else bottom, top)


def _set(parts: Sequence[Cluster], runs: list[Run], x: float, y: float, height: float) -> float:
    for part in parts:
        for (face, stretch), glyphs in groupby(part.text.replace("′", "'"), _face_and_stretch):
            text = "".join(glyphs)
            runs.append(Run(text, face, x, y, height, stretch))
            x += face.width(text, height)
        small = max(height * _SCRIPT, 0.55)
        end = _set(part.sub, runs, x, y - _DROP * height, small)
        if part.sup:
            end = max(end, _set(part.sup, runs, x + 0.15 * height, y + _LIFT * height, small))
        x = end
    return x


def _face_and_stretch(glyph: str) -> tuple[Face, float]:
    face = next((face for face in faces() if face.has(glyph)), None)
    face = face or next((face for face in _spare_faces() if face.has(glyph)), faces()[-1])
    return face, face.stretch(glyph)
