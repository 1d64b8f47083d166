"""The command `plot`. Heavy modules are imported late."""

from pathlib import Path
from typing import Annotated

import typer

import tmmcalc
from tmmcalc.apps.cli import app as shared
from tmmcalc.apps.cli.app import command
from tmmcalc.apps.cli.console import say, warn
from tmmcalc.common.messages import Message


@command()
def plot(
    variant: shared.OneVariant,
    quantities: Annotated[
        list[str] | None,
        typer.Argument(metavar="QUANTITY...", help="Codes such as v_B, R_0_1 or M_bal. With none, they are listed."),
    ] = None,
    out: Annotated[
        list[Path] | None,
        typer.Option(help="A .png, .svg, .pdf, .csv or .xlsx; it may be given again. [default: build/NAME-plot.png]"),
    ] = None,
    lang: shared.Lang = None,
) -> None:
    """Draw results over the cycle, or write their numbers."""
    from tmmcalc.apps.preview.curves import Curves
    from tmmcalc.project.folder import replace_files, require_not_input
    from tmmcalc.solver.findings import require_agreement, warnings
    from tmmcalc.variant.catalogue import find

    results = tmmcalc.solve(variant)
    curves = Curves(results, lang)
    if not (quantities or out):
        typer.echo(curves.listing())
        return
    chosen = curves.chosen(quantities or [])
    paths = out or [Path("build") / f"{curves.name}-plot.png"]
    table = find(variant).scheme.table
    for path in paths:
        require_not_input(path, [table.path] if table else [])
    require_agreement(results)
    files = {path: curves.file(chosen, path) for path in paths}
    for path, content in files.items():
        warn(str(path), replace_files({path.name: content}, path.parent))
        say(Message("wrote {path}", path=path))
    warn(results.variant.source, warnings(results))
