"""The command line's frame: the application, the arguments that commands share, and how errors are shown."""

from collections.abc import Iterable
from pathlib import Path
from typing import Annotated

import typer

from tmmcalc.errors import TmmError

app = typer.Typer(
    help="Course projects in the Theory of Mechanisms and Machines.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

Variants = Annotated[
    list[str] | None,
    typer.Argument(
        metavar="VARIANT...", help="Catalogue names, variant files, schemes, or patterns such as variant1_*."
    ),
]
Everything = Annotated[bool, typer.Option("--all", help="Take the whole catalogue.")]
OutFolder = Annotated[Path, typer.Option(help="The folder to write into.")]
Engine = Annotated[str, typer.Option(help="auto, xelatex or embedded.")]
Lang = Annotated[str | None, typer.Option(help="The language: uk or ru.")]
Profile = Annotated[str | None, typer.Option(help="full, vntu, rgr, or a folder with a profile.toml.")]
Docx = Annotated[bool, typer.Option("--docx", help="Also write the note for Word.")]
Dxf = Annotated[bool, typer.Option("--dxf", help="Also write each sheet as DXF.")]
Tiles = Annotated[bool, typer.Option("--tiles", help="Also write each sheet on A4 pages, for gluing.")]
Jobs = Annotated[int | None, typer.Option(min=1, help="How many to build at once. [default: one a core]")]
Force = Annotated[bool, typer.Option("--force", help="Build unchanged variants too.")]


def complain(error: TmmError) -> int:
    typer.echo("\n".join(f"error: {line}" for line in str(error).splitlines()), err=True)
    return error.exit_status


def warn(variant: str, notices: Iterable[str]) -> None:
    for notice in notices:
        typer.echo(f"warning: {variant}: {notice}", err=True)


def finish(statuses: list[int], total: int) -> None:
    """A lone failure keeps its own exit status; part of a batch gives 1."""
    if statuses:
        raise typer.Exit(statuses[0] if total == 1 else 1)
