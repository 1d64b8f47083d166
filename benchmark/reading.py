"""Input far beyond the usual: how soon it is refused, and how the time and memory of reading grow."""

import tracemalloc
import zipfile
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from pathlib import Path

import tmmcalc
from benchmark.timing import Measure, best_of

_HEAD = 'format = 1\ntable = "t.csv"\n[gear_pair]\nmodule = "p0"\nteeth = [20, 30]\n[params]\n'


def _scheme(folder: Path, rows: int, table: bytes | None = None) -> Path:
    folder.mkdir()
    lines = ["name;unit;1;2;3;4;5;6;7;8", *(f"p{n};мм" + ";4,5" * 8 for n in range(rows))]
    (folder / "t.csv").write_bytes(table or "\n".join(lines).encode())
    (folder / "s.toml").write_text(_HEAD + "".join(f'q{n} = "2*p{n}"\n' for n in range(rows)), encoding="utf-8")
    return folder / "s_1"


def _refused(path: Path) -> None:
    with suppress(tmmcalc.InputError):
        tmmcalc.load(path)
        raise AssertionError(f"{path} was accepted")


def _peak(path: Path) -> int:
    tracemalloc.start()
    tmmcalc.load(path)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def measure(folder: Path) -> Iterator[Measure]:
    usual, large = _scheme(folder / "usual", 25), _scheme(folder / "large", 250)
    small, big = best_of(5, partial(tmmcalc.load, usual), partial(tmmcalc.load, large))
    yield Measure("ten times the input: time", f"{big * 1000:.0f} ms, {small * 1000:.1f} ms", big / small, 12)
    yield Measure("ten times the input: memory", "", _peak(large) / _peak(usual), 12)
    with zipfile.ZipFile(folder / "cells.xlsx", "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/worksheets/sheet1.xml", b'<c r="A1"><v>1</v></c>' * 850_000)
    tables = b"a,b\n" * 490_000, b",;\t" * 600_000, (folder / "cells.xlsx").read_bytes()
    excessive = [_scheme(folder / f"table{n}", 1, table) for n, table in enumerate(tables)]
    excessive += [_scheme(folder / f"rows{rows}", rows) for rows in (1900, 3000, 20_000)]
    yield Measure(
        "the slowest refusal beyond a limit, s", "", max(best_of(1, *(partial(_refused, p) for p in excessive))), 1
    )
