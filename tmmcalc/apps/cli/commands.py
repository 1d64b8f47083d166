"""The commands for one's own project. Heavy modules are imported when a command runs."""

import json
import os
import sys
from itertools import chain, groupby
from pathlib import Path
from typing import Annotated

import typer

import tmmcalc
from tmmcalc.apps.cli import app as shared
from tmmcalc.apps.cli.app import app, command
from tmmcalc.apps.cli.console import complain, prepare_streams, say, warn
from tmmcalc.apps.cli.progress import show_batch
from tmmcalc.common.messages import Joined, Message, all_of, located
from tmmcalc.common.process import reduce_gc_passes, use_one_thread
from tmmcalc.errors import OutputError, TmmError, internal_error

AsJson = Annotated[bool, typer.Option("--json", help="Print JSON.")]


@command()
def build(
    variants: shared.Variants = None,
    everything: shared.Everything = False,
    out: shared.OutFolder = Path("build"),
    engine: shared.Engine = "auto",
    lang: shared.Lang = None,
    profile: shared.Profile = None,
    dxf: shared.Dxf = False,
    tiles: shared.Tiles = False,
    docx: shared.Docx = False,
    jobs: shared.Jobs = None,
    shard: Annotated[str | None, typer.Option(metavar="I/N", help="Build only the Ith of N equal shares.")] = None,
    force: shared.Force = False,
) -> None:
    """Write the note, the sheets and the results."""
    from tmmcalc.apps.batch import Job, Outcome, run_jobs, select, shard_of
    from tmmcalc.project.options import Options

    options = Options(engine.lower(), lang, profile, dxf, tiles, docx)
    entries, refused = select(variants or [], everything=everything)
    work = [Job(entry, out, options) for entry in shard_of(entries, shard)]
    refusals = (Outcome(name, error=error) for name, error in refused.items())
    show_batch(chain(refusals, run_jobs(work, jobs, force=force)), len(refused) + len(work))


@command()
def calc(
    variant: shared.OneVariant,
    as_json: AsJson = False,
    at: Annotated[
        list[float] | None,
        typer.Option(
            metavar="DEG",
            parser=shared.number,
            help="A crank angle from +x, or an input piston's travel in m, instead of the numbered ones.",
        ),
    ] = None,
) -> None:
    """Print the numbers alone."""
    from tmmcalc.project.export import to_data, to_json
    from tmmcalc.solver.findings import require_agreement, warnings

    results = tmmcalc.solve(variant, at)
    if as_json:
        typer.echo(to_json(results), nl=False)
    else:
        from tmmcalc.apps.cli.summary import print_summary

        print_summary(to_data(results))
    warn(variant, warnings(results))
    require_agreement(results)


@command("list")
def list_variants(as_json: AsJson = False) -> None:
    """Show the catalogue."""
    from tmmcalc.variant.catalogue import catalogue

    entries = []
    for entry in catalogue():
        raw = entry.raw()
        groups = [group["kind"] for group in raw["linkage"]["groups"]]
        about = {"title": raw["document"]["title"], "groups": groups, "origin": raw["document"].get("origin")}
        entries.append({"name": entry.name, "machine": entry.scheme.path.stem, **about})
    if as_json:
        typer.echo(json.dumps(entries, indent=1))
        return
    for _, variants in groupby(entries, lambda entry: entry["machine"]):
        first, *rest = variants
        names = f"{first['name']} .. {rest[-1]['name']}" if rest else first["name"]
        typer.echo(f"{names:<28}{' '.join(first['groups']):<9}{first['title']}")
    published = [entry["name"] for entry in entries if entry["origin"] != "ours"]
    typer.echo()
    message = Message(
        "{count} variants; only {names} have published numbers; the others are ours",
        count=len(entries),
        names=all_of(published),
    )
    say(message)


@command()
def doctor() -> None:
    """Report the engines and fonts, with the cure for what is missing."""
    from tmmcalc.apps.doctor import examine

    can_build = False
    for finding in examine():
        can_build |= finding.is_engine and finding.is_sound
        sign = "+" if finding.is_sound else "-"
        say(Joined(" ", [sign, located(finding.subject, finding.state)]))
    if not can_build:
        raise OutputError(Message("no engine works, so no note can be built"))


def main() -> None:
    prepare_streams()
    reduce_gc_passes()
    use_one_thread()
    try:
        app(prog_name="tmm-report")
    except TmmError as error:
        sys.exit(complain(error))
    except Exception as error:
        if os.environ.get("TMM_TRACEBACK"):
            raise
        sys.exit(complain(internal_error(error)))
