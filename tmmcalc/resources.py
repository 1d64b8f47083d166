"""Where the shipped templates, variants and fallback fonts are."""

from importlib.util import find_spec
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent
# A wheel has the two folders inside the package; a checkout has them beside it.
_DATA = _PACKAGE / "data" if (_PACKAGE / "data").is_dir() else _PACKAGE.parent

TEMPLATES = _DATA / "templates"
VARIANTS = _DATA / "variants"


def fallback_fonts() -> Path:
    """The folder of matplotlib's fonts, found without importing matplotlib."""
    spec = find_spec("matplotlib")
    if spec is None or spec.origin is None:
        raise ModuleNotFoundError("matplotlib is not installed; reinstall tmm-report")
    return Path(spec.origin).parent / "mpl-data" / "fonts" / "ttf"
