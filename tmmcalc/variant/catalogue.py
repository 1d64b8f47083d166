"""The shipped variants, and the way from a name, a path or a pattern to variants."""

import glob
import os
import re
from collections.abc import Iterable
from dataclasses import dataclass
from fnmatch import fnmatchcase
from functools import cache
from itertools import islice
from pathlib import Path
from typing import get_args

from tmmcalc.common.messages import Message, with_cure
from tmmcalc.common.resources import VARIANTS
from tmmcalc.errors import Fault, InputError, suggestion
from tmmcalc.variant.schema import ProfileName
from tmmcalc.variant.scheme import Raw, Scheme

__all__ = ["Entry", "catalogue", "catalogue_names", "expand", "find", "find_scheme", "locate", "suggestion"]


@dataclass(frozen=True)
class Entry:
    """One variant: a plain file, or a scheme with the label of a column of its table."""

    scheme: Scheme
    label: str | None = None

    @property
    def name(self) -> str:
        return self.scheme.path.stem + (f"_{self.label}" if self.label else "")

    @property
    def address(self) -> str:
        """What `find` finds it by."""
        stem = self.scheme.source.removesuffix(".toml")
        if not self.label:
            return self.scheme.source
        is_shadowed = stem != self.scheme.source and stem in _stems()  # by a machine of the catalogue
        return f"./{stem}_{self.label}" if is_shadowed else f"{stem}_{self.label}"

    @property
    def source(self) -> str:
        """How messages name it."""
        if self.scheme.table is None or self.scheme.source == self.scheme.path.stem:
            return self.address
        return Message(
            "{source} (variant {label} of {file})",
            source=self.scheme.source,
            label=self.label,
            file=self.scheme.table.path.name,
        )

    def raw(self) -> Raw:
        """A profile's folder is counted from the file's."""
        raw = self.scheme.filled(self.scheme.column(self.label), self.label) if self.label else dict(self.scheme.raw)
        document = raw.get("document")
        if isinstance(document, dict) and isinstance(name := document.get("profile"), str):
            folder = os.path.join(self.scheme.path.parent, name)  # noqa: PTH118
            is_ours = name.strip().lower() in ("", *get_args(ProfileName))
            if re.search(r"[/\\]", name) or (not is_ours and os.path.isdir(folder)):  # noqa: PTH112
                raw["document"] = {**document, "profile": folder}
        return raw


def _entries(scheme: Scheme) -> list[Entry]:
    return [Entry(scheme, label) for label in scheme.table.labels] if scheme.table else [Entry(scheme)]


def _in_natural_order(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(9), name))


@cache
def _stems() -> list[str]:
    return _in_natural_order(path.stem for path in VARIANTS.glob("*.toml"))


@cache
def _shipped(stem: str) -> Scheme:
    return Scheme.read(VARIANTS / f"{stem}.toml", stem)


def catalogue() -> list[Entry]:
    return [entry for stem in _stems() for entry in _entries(_shipped(stem))]


def catalogue_names() -> list[str]:
    return [entry.name for entry in catalogue()]


def _scheme_named(name: str, *, shipped: bool) -> Scheme | None:
    if shipped and name in _stems():
        return _shipped(name)
    # os.path.isfile, since Path.is_file raises on an overlong name
    file = next((file for file in (name, f"{name}.toml") if os.path.isfile(file)), None)  # noqa: PTH113
    return Scheme.read(Path(file), file) if file else None


def _lookup(variant: str | os.PathLike[str]) -> list[Entry]:
    """A catalogue name wins over a file of the same bare name; `./name` means the file."""
    name, shipped = os.fspath(variant), isinstance(variant, str)
    stem, _, label = name.removesuffix(".toml").rpartition("_")
    in_catalogue = shipped and stem in _stems() and not name.endswith(".toml")
    if in_catalogue and (found := [entry for entry in _entries(_shipped(stem)) if entry.label == label]):
        return found
    if scheme := _scheme_named(name, shipped=shipped):
        return _entries(scheme)
    if (scheme := _scheme_named(stem, shipped=shipped)) and scheme.table:
        if (own := scheme.table.label_for(label)) is None:
            message = Message(
                'there is no variant "{label}"; the table has {choices}',
                label=label,
                choices=", ".join(scheme.table.labels),
            )
            fault = Fault("", message)
            raise InputError.in_file(name, [fault], hints=scheme.warnings)
        return [Entry(scheme, own)]
    if shipped and stem.isdecimal() and label.isdecimal():  # 13_3
        return _lookup(f"variant{name}")
    beside = (Path(file).stem for file in glob.iglob(f"{glob.escape(str(Path(name).parent))}/*.toml"))  # noqa: PTH207
    message = Message("`tmm-report list` shows the catalogue")
    nearest = suggestion(Path(name).stem, [*islice(beside, 1000), *catalogue_names()], otherwise=message)
    raise InputError.at(name, with_cure(Message("no such file or catalogue variant"), nearest))


def find(variant: str | os.PathLike[str]) -> Entry:
    first, *others = _lookup(variant)
    if others:
        count = len(others) + 1
        message = Message(
            "this scheme has {count} variants; name one, as in {address}", count=count, address=first.address
        )
        raise InputError.at(variant, message)
    return first


def find_scheme(name: str | os.PathLike[str]) -> Scheme:
    return _lookup(name)[0].scheme


def locate(variant: str | os.PathLike[str]) -> Path:
    """The variant's file, or its scheme's."""
    return find(variant).scheme.path


def expand(name: str) -> list[Entry]:
    """A variant; all those of a scheme; or those that match a pattern, in the catalogue or among files."""
    if not re.search(r"[*?[]", name) or os.path.isfile(name):  # noqa: PTH113
        return _lookup(name)
    found = [entry for entry in catalogue() if fnmatchcase(entry.name, name)]
    if not found:
        files = _in_natural_order(file for file in glob.glob(name) if file.endswith(".toml"))  # noqa: PTH207
        found = [entry for file in files for entry in _entries(Scheme.read(Path(file), file))]
    if not found and (scheme := _scheme_named(name.rpartition("_")[0], shipped=False)):
        found = [entry for entry in _entries(scheme) if fnmatchcase(entry.address, name)]
    if not found:
        raise InputError.at(name, Message("no variant matches this pattern; `tmm-report list` shows the catalogue"))
    return found
