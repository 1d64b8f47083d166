"""Where the shipped templates, variants and the fonts are."""

import os
import shutil
from importlib.util import find_spec
from pathlib import Path

PACKAGE = Path(__file__).resolve().parent.parent
# A wheel has the two folders inside the package; a checkout has them beside it.
_DATA = PACKAGE / "data" if (PACKAGE / "data").is_dir() else PACKAGE.parent

TEMPLATES = _DATA / "templates"
VARIANTS = _DATA / "variants"
_FONT_FOLDERS = (
    "/usr/share/fonts/truetype/osifont",
    "/usr/share/fonts/osifont",
    "/usr/share/fonts/TTF",
    "/Library/Fonts",
    "~/Library/Fonts",
    "~/.local/share/fonts",
    "~/.fonts",
    "$WINDIR/Fonts",
    "$LOCALAPPDATA/Microsoft/Windows/Fonts",
)


def fallback_fonts() -> Path:
    """The folder of matplotlib's fonts, found without importing matplotlib."""
    spec = find_spec("matplotlib")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("matplotlib is not installed; reinstall tmm-report")
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"


def lettering_fonts() -> list[Path]:
    """The installed copies of osifont; none if TMM_LETTERING=builtin."""
    if os.environ.get("TMM_LETTERING") == "builtin":
        return []
    # Unlike Path's methods, these never raise.
    folders = (os.path.expandvars(os.path.expanduser(folder)) for folder in _FONT_FOLDERS)  # noqa: PTH111
    return [path for folder in folders if os.path.isfile(path := Path(folder) / "osifont.ttf")]  # noqa: PTH113


def xelatex_program() -> str | None:
    return shutil.which("xelatex")
