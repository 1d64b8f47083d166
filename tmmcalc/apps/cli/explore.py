"""The commands for describing a mechanism: `new`, `show`, `schema` and `serve`. Heavy modules are imported late."""

from pathlib import Path
from typing import Annotated

import typer

import tmmcalc
from tmmcalc.apps.cli import app as shared
from tmmcalc.apps.cli.app import command
from tmmcalc.apps.cli.console import say, warn
from tmmcalc.common.languages import interface_languages, users_language
from tmmcalc.common.messages import Message, one_of
from tmmcalc.errors import InputError
from tmmcalc.variant.cycle_checks import beyond_stroke

_FRAMES = 48


def _write_new(path: Path, content: bytes) -> None:
    from tmmcalc.common.files import publish
    from tmmcalc.common.tabular.writing import require_new

    # Translators: this ends "{path} exists and {reason}".
    require_new(path, content, Message("may hold your work"))
    publish({path.name: content}, path.parent)


@command()
def new(
    machine: Annotated[
        str,
        typer.Argument(
            metavar="MACHINE", help="The nearest one in `tmm-report list`.", autocompletion=shared.variant_names
        ),
    ],
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help="[default: my-MACHINE.toml]")] = None,
    out: Annotated[Path | None, typer.Option(help="The same as FILE.")] = None,
    lengths: Annotated[
        bool, typer.Option("--lengths", help="Give the links' lengths, instead of a synthesis.")
    ] = False,
    lang: shared.Lang = None,
) -> None:
    """Write a commented variant file, to put your own numbers in."""
    from tmmcalc.apps.editing.edits import Editor
    from tmmcalc.apps.editing.json_schema import FILE_NAME, json_schema
    from tmmcalc.apps.editing.starter import starter
    from tmmcalc.common.files import publish
    from tmmcalc.variant.catalogue import expand
    from tmmcalc.variant.lenient_toml import parse_toml

    if lang not in (None, *interface_languages()):
        message = Message('"{lang}" is not available; use {choices}', lang=lang, choices=one_of(interface_languages()))
        raise InputError.at("--lang", message)
    if file and out and file != out:
        raise InputError.at("--out", Message("the file is named twice; give FILE or --out, but not both"))
    entry = expand(f"variant{machine}" if machine.isdecimal() else machine)[0]
    variant = tmmcalc.load(entry)
    path = file or out or Path(f"my-{entry.scheme.path.stem}")
    path = path if path.suffix.lower() == ".toml" else path.parent / f"{path.name}.toml"
    text = starter(entry, lang or users_language() or variant.document.lang, path.name)
    if lengths and variant.synthesis:
        editor = Editor(parse_toml(text, path.name))
        editor.drop_synthesis(variant)
        text = editor.text
    _write_new(path, f"#:schema ./{FILE_NAME}\n{text}".encode())
    if not path.with_name(FILE_NAME).exists():
        publish({FILE_NAME: json_schema().encode()}, path.parent)
    say(Message("wrote {path}; put your numbers in it, and look at it with `tmm-report show {path}`", path=path))
    warn(machine, (fault.worded({}) for fault in entry.scheme.warnings))
    if variant.synthesis and not lengths:
        say(
            Message("this machine finds its lengths from a stroke; if your assignment gives the lengths, add --lengths")
        )


@command()
def show(
    variant: shared.OneVariant,
    out: Annotated[
        Path | None, typer.Option(help="A .png, .svg or .pdf, or an animated .gif. [default: build/NAME.png]")
    ] = None,
    at: Annotated[
        float | None,
        typer.Option(metavar="DEG", parser=shared.number, help="The crank's angle, or an input piston's travel in m."),
    ] = None,
    animate: Annotated[bool, typer.Option("--animate", help="Write a .gif of a whole turn.")] = False,
) -> None:
    """Draw the labelled scheme with the paths of its points, even if it jams."""
    from tmmcalc.apps.preview.picture import encoded, format_of
    from tmmcalc.apps.preview.scene import Scene
    from tmmcalc.project.folder import replace_files
    from tmmcalc.solver.pipeline import require_finite
    from tmmcalc.variant.cycle_checks import beyond_range

    loaded = tmmcalc.load(variant)
    path = out or Path("build") / f"{loaded.name}.{'gif' if animate else 'png'}"
    kind, scene = format_of(path), Scene(loaded)
    if animate and kind != "gif":
        raise InputError.at("--out", Message("{path} cannot hold an animation; end the name with .gif", path=path))
    require_finite([] if at is None else [at])
    start = scene.telling_angle if at is None else at
    refusal = beyond_range(start, loaded.linkage.crank.arc if loaded.linkage else None)
    if at is not None and loaded.linkage and loaded.linkage.cylinder:
        refusal, start = beyond_stroke(at, loaded.linkage.cylinder), scene.at_travel(at)
    if refusal:
        raise InputError.at("--at", refusal)
    angles = scene.film(start, _FRAMES) if kind == "gif" else [start]
    pictures = [picture for picture in map(scene.main_picture, angles) if picture]
    if not pictures:
        raise scene.error or InputError.at(
            loaded.source, Message("there is nothing to draw; add [linkage], [gear_pair] or [cam]")
        )
    warn(str(path), replace_files({path.name: encoded(pictures, kind)}, path.parent))
    say(Message("wrote {path}", path=path))
    faults = scene.error.faults if scene.error else loaded.warnings
    warn(variant, (fault.worded(loaded.places) for fault in faults))


@command()
def schema() -> None:
    """Print the JSON Schema of variant files, for your editor."""
    from tmmcalc.apps.editing.json_schema import json_schema

    typer.echo(json_schema().encode(), nl=False)


@command()
def serve(
    port: Annotated[int | None, typer.Option(min=0, max=65535, help="[default: 8000, or any free one]")] = None,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Only print the address.")] = False,
) -> None:
    """Open a page on this computer, to describe a mechanism and see it move."""
    from tmmcalc.apps.web.server import serve as run

    run(
        port,
        lambda address: say(Message("the page is at {address}; Ctrl+C stops it", address=address)),
        open_browser=not no_browser,
    )
