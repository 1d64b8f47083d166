"""The commands: thin fronts over `load`, `solve` and `build`. Heavy modules are imported when a command runs."""

import io
import json
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import tmmcalc
from tmmcalc.errors import InputError, TmmError

if TYPE_CHECKING:
    from tmmcalc.results import Results

app = typer.Typer(
    help="Course projects in the Theory of Mechanisms and Machines.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)

_VARIANT_HELP = "A catalogue name or the path of a variant file."
AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


def _complain(error: TmmError) -> int:
    typer.echo("\n".join(f"error: {line}" for line in str(error).splitlines()), err=True)
    return error.exit_status


def _warn(variant: str, notices: Iterable[str]) -> None:
    for notice in notices:
        typer.echo(f"warning: {variant}: {notice}", err=True)


def _check(results: "Results") -> None:
    linkage = results.linkage
    if linkage and not all(analysis.torques_agree for analysis in (linkage.analysis, linkage.requested) if analysis):
        raise TmmError(
            f"{results.variant.source}: linkage: the reactions and Zhukovsky's lever give different drive torques; "
            "the linkage is too near a dead point, so change its dimensions"
        )


@app.command()
def build(
    variants: Annotated[list[str] | None, typer.Argument(metavar="VARIANT...", help=_VARIANT_HELP)] = None,
    everything: Annotated[bool, typer.Option("--all", help="Build the whole catalogue.")] = False,
    out: Annotated[Path, typer.Option(help="Each variant gets a folder in here.")] = Path("build"),
    engine: Annotated[str, typer.Option(help="auto, xelatex or embedded.")] = "auto",
    lang: Annotated[str | None, typer.Option(help="The note's language: uk.")] = None,
    profile: Annotated[str | None, typer.Option(help="The note's layout: full.")] = None,
    dxf: Annotated[bool, typer.Option("--dxf", help="Also write each sheet as DXF.")] = False,
    tiles: Annotated[bool, typer.Option("--tiles", help="Also write each sheet on A4 pages, for gluing.")] = False,
) -> None:
    """Write the note, the sheets and the results."""
    from tmmcalc.variant import catalogue_names

    names = list(dict.fromkeys([*(variants or []), *(catalogue_names() if everything else [])]))
    if not names:
        raise InputError("name a variant, or use --all; `tmm-report list` shows the catalogue")
    statuses = []
    for name in names:
        try:
            results = tmmcalc.solve(name)
            _check(results)
            project = tmmcalc.build(results, out, engine=engine, lang=lang, profile=profile, dxf=dxf, tiles=tiles)
        except TmmError as error:
            statuses.append(_complain(error))
            continue
        typer.echo(
            f"{name}: wrote {', '.join(file.name for file in project.files)} in {project.folder} ({project.engine})"
        )
        _warn(name, project.notices)
    if statuses:
        raise typer.Exit(statuses[0] if len(names) == 1 else 1)


@app.command()
def calc(
    variant: Annotated[str, typer.Argument(metavar="VARIANT", help=_VARIANT_HELP)],
    as_json: AsJson = False,
    at: Annotated[
        list[float] | None, typer.Option(metavar="DEG", help="A crank angle from +x, instead of the 12 positions.")
    ] = None,
) -> None:
    """Print the numbers alone."""
    from tmmcalc.export import to_data, to_json
    from tmmcalc.findings import warnings

    results = tmmcalc.solve(variant, at)
    if as_json:
        typer.echo(to_json(results), nl=False)
    else:
        from tmmcalc.cli.summary import print_summary

        print_summary(to_data(results))
    _warn(variant, warnings(results))
    _check(results)


@app.command("list")
def list_variants(as_json: AsJson = False) -> None:
    """Show the catalogue."""
    from tmmcalc.variant import catalogue_names

    entries = [{"name": name, "title": tmmcalc.load(name).document.title} for name in catalogue_names()]
    typer.echo(
        json.dumps(entries, indent=1) if as_json else "\n".join("{name:<14}{title}".format(**e) for e in entries)
    )


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")  # a console that is not UTF-8 must not stop the run
    try:
        app(prog_name="tmm-report")
    except TmmError as error:
        sys.exit(_complain(error))
