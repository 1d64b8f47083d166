"""Shows that a change of the code leaves the output as it was, byte for byte.

    python scripts/compare_output.py record build/before    # on the old commit
    python scripts/compare_output.py compare build/before   # on the new one

It takes one variant of each machine in every language, or the variants named after the folder. The note's source, its
figures, results.json and the sheets are compared; nothing is typeset.
"""

import argparse
import difflib
import sys
from itertools import islice
from pathlib import Path

import tmmcalc
from tmmcalc.common.process import reduce_gc_passes
from tmmcalc.common.resources import VARIANTS
from tmmcalc.common.vocabulary import languages
from tmmcalc.document.typeset.source import source_files
from tmmcalc.drawing.pdf import to_pdf
from tmmcalc.drawing.primitives import SHEET
from tmmcalc.project.album import draw_album
from tmmcalc.project.compose import compose, compose_assignment
from tmmcalc.project.export import to_json
from tmmcalc.project.scope import select_for_profile
from tmmcalc.results import Results

DIFF_LINES = 12


def one_of_each_machine() -> list[str]:
    """Takes the variants of the tables in turn, so that not all are the first."""
    chosen = []
    for number, path in enumerate(sorted(VARIANTS.glob("*.toml"))):
        has_table = path.with_suffix(".csv").exists()
        chosen.append(f"{path.stem}_{number % 8 + 1}" if has_table else path.stem)
    return chosen


def output_files(results: Results, lang: str, profile: str | None) -> dict[str, bytes]:
    shown, words, style = select_for_profile(results, lang, profile)
    album = draw_album(shown, words, style)
    files = dict(source_files(compose(shown, album, words, style)))
    files["assignment.tex"] = compose_assignment(shown, words, style).body.encode()
    files["results.json"] = to_json(results).encode()
    for sheet in album.sheets:
        files[f"sheet{sheet.number}.pdf"] = to_pdf(sheet.drawing, SHEET, album.size)
    return {name: content for name, content in files.items() if not name.startswith("fonts/")}


def record(files: dict[str, bytes], folder: Path) -> None:
    for name, content in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def compare(files: dict[str, bytes], folder: Path) -> int:
    """Prints the files that differ from those in the folder, and returns their number."""
    recorded = {path.relative_to(folder).as_posix(): path.read_bytes() for path in folder.rglob("*.*")}
    changed = sorted(name for name in files.keys() | recorded.keys() if files.get(name) != recorded.get(name))
    for name in changed:
        print(f"differs: {folder / name}")
        if not name.endswith(".pdf"):
            old, new = (side.get(name, b"").decode().splitlines() for side in (recorded, files))
            print(*islice(difflib.unified_diff(old, new, n=0, lineterm=""), 2, 2 + DIFF_LINES), sep="\n")
    return len(changed)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("action", choices=("record", "compare"))
    parser.add_argument("folder", type=Path)
    parser.add_argument("variants", nargs="*")
    parser.add_argument("--lang", choices=languages())
    parser.add_argument("--profile")
    options = parser.parse_args()
    reduce_gc_passes()
    differences = 0
    for variant in options.variants or one_of_each_machine():
        results = tmmcalc.solve(variant)
        for lang in [options.lang] if options.lang else languages():
            files = output_files(results, lang, options.profile)
            folder = options.folder / f"{Path(variant).stem}-{lang}"
            if options.action == "record":
                record(files, folder)
            else:
                differences += compare(files, folder)
    if options.action == "compare":
        print(f"{differences} files differ")
    sys.exit(1 if differences else 0)


if __name__ == "__main__":
    main()
