"""A composed note, as the typesetters take it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from tmmcalc.document.profile import Profile, shipped_profile
from tmmcalc.drawing.primitives import Drawing

TEXT_WIDTH = 175.0  # mm


@dataclass(frozen=True)
class Note:
    lang: str
    title: str
    body: str  # LaTeX in the semantic commands of templates/style
    files: Mapping[str, bytes]  # figures and page frames, by path from note.tex
    profile: Profile = field(default_factory=shipped_profile)
    frames: Mapping[str, Drawing] = field(default_factory=dict)  # "plain", "first" and "next"

    @property
    def font(self) -> str:
        """The profile's, with nothing in its name that any typesetter would take for markup."""
        return re.sub(r"[^\w .-]|_", "", self.profile.font)
