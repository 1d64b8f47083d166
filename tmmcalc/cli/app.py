"""The command line's frame: the application, the arguments that commands share, and how errors are shown."""

from pathlib import Path
from typing import Annotated

import typer

from tmmcalc.cli.console import remember_language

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
Lang = Annotated[str | None, typer.Option(help="The language: uk or ru.", callback=remember_language)]
Profile = Annotated[str | None, typer.Option(help="full, vntu, rgr, or a folder with a profile.toml.")]
Docx = Annotated[bool, typer.Option("--docx", help="Also write the note for Word.")]
Dxf = Annotated[bool, typer.Option("--dxf", help="Also write each sheet as DXF.")]
Tiles = Annotated[bool, typer.Option("--tiles", help="Also write each sheet on A4 pages, for gluing.")]
Jobs = Annotated[int | None, typer.Option(min=1, help="How many to build at once. [default: one a core]")]
Force = Annotated[bool, typer.Option("--force", help="Build unchanged variants too.")]


def number(text: str) -> float:
    from tmmcalc.lookalikes import with_plain_signs

    return float(with_plain_signs(str(text)).removesuffix("°"))


def finish(statuses: list[int], total: int) -> None:
    """A lone failure keeps its own exit status; part of a batch gives 1."""
    if statuses:
        raise typer.Exit(statuses[0] if total == 1 else 1)
