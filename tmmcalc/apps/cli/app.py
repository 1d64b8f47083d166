"""The command line's frame: the application, and the arguments that commands share."""

import glob
from functools import partial
from pathlib import Path
from typing import Annotated

import typer

from tmmcalc.apps.cli.console import remember_language
from tmmcalc.apps.cli.help import LANGUAGE_HELP, TranslatedCommand, TranslatedGroup

app = typer.Typer(
    help="Course projects in the Theory of Mechanisms and Machines.",
    cls=TranslatedGroup,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
command = partial(app.command, cls=TranslatedCommand)  # the decorator of every command


def variant_names(incomplete: str) -> list[str]:
    """For the shell's completion: the catalogue's machines and variants, and the files and folders at hand."""
    from tmmcalc.variant.catalogue import catalogue

    names = {name: None for entry in catalogue() for name in (entry.scheme.path.stem, entry.name)}
    paths = glob.glob(f"{glob.escape(incomplete)}*")  # noqa: PTH207 - it keeps the path as it was typed
    files = [f"{path}/" if Path(path).is_dir() else path for path in sorted(paths)]
    return [name for name in (*names, *(f for f in files if f.endswith((".toml", "/")))) if name.startswith(incomplete)]


OneVariant = Annotated[
    str,
    typer.Argument(
        metavar="VARIANT", help="A catalogue name or the path of a variant file.", autocompletion=variant_names
    ),
]
Variants = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="VARIANT...",
        help="Catalogue names, variant files, schemes, or patterns such as variant1_*.",
        autocompletion=variant_names,
    ),
]
Everything = Annotated[bool, typer.Option("--all", help="Take the whole catalogue.")]
OutFolder = Annotated[Path, typer.Option(help="The folder to write into.")]
Engine = Annotated[str, typer.Option(help="auto, xelatex or embedded.")]
Lang = Annotated[str | None, typer.Option(help=LANGUAGE_HELP, callback=remember_language)]
Profile = Annotated[str | None, typer.Option(help="full, vntu, rgr, or a folder with a profile.toml.")]
Docx = Annotated[bool, typer.Option("--docx", help="Also write the note for Word.")]
Dxf = Annotated[bool, typer.Option("--dxf", help="Also write each sheet as DXF.")]
Tiles = Annotated[bool, typer.Option("--tiles", help="Also write each sheet on A4 pages, for gluing.")]
Jobs = Annotated[int | None, typer.Option(min=1, help="How many to build at once. [default: one a core]")]
Force = Annotated[bool, typer.Option("--force", help="Build unchanged variants too.")]


def number(text: str) -> float:
    from tmmcalc.common.lookalikes import with_plain_signs

    return float(with_plain_signs(str(text)).removesuffix("°"))


def finish(statuses: list[int], total: int) -> None:
    """A lone failure keeps its own exit status; part of a batch gives 1."""
    if statuses:
        raise typer.Exit(statuses[0] if total == 1 else 1)
