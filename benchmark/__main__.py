"""Prints the table of docs/performance.md. The exit status is 1 if a target is missed."""

import argparse
import compileall
import sys
import tempfile
from pathlib import Path

from benchmark import commands, page, peers, reading
from tmmcalc.common.resources import PACKAGE


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmark", description=__doc__)
    parser.add_argument("parts", nargs="*", help="peers, start, build, batch, page, reading; all by default")
    parser.add_argument("--shards", type=int, default=19, help="the batch is one variant in so many; 1 for all")
    arguments, missed = parser.parse_args(), False
    compileall.compile_dir(PACKAGE, quiet=1)  # as pip leaves an installed package
    print("| measure | ours, theirs | result | target |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        parts = {
            "peers": peers.measure(),
            "start": commands.start_up(folder),
            "build": commands.build(folder),
            "batch": commands.batch(folder, arguments.shards),
            "page": page.measure(),
            "reading": reading.measure(folder),
        }
        if unknown := set(arguments.parts) - parts.keys():
            parser.error(f"there is no part {unknown.pop()}")
        for name in arguments.parts or parts:
            for measure in parts[name]:
                print(measure, flush=True)
                missed |= not measure.is_met
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
