"""How the two sides of a ratio are timed, and how it is reported."""

import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

COMMAND = str(Path(sys.executable).with_name("tmm-report"))


@dataclass(frozen=True)
class Measure:
    what: str
    sides: str
    value: float
    target: float
    at_least: bool = False

    @property
    def is_met(self) -> bool:
        return self.value >= self.target if self.at_least else self.value <= self.target

    def __str__(self) -> str:
        target = f"{'≥' if self.at_least else '≤'} {self.target:g}"
        return f"| {self.what} | {self.sides} | {self.value:.3g} | {target}{'' if self.is_met else ', missed'} |"


def seconds(action: Callable[[], object]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def best_of(rounds: int, *sides: Callable[[], object]) -> list[float]:
    """The least time of each. They take turns, so that a busy moment falls on all alike; a first round warms up."""
    times = [[seconds(side) for side in sides] for _ in range(rounds + 1)]
    return [min(column) for column in zip(*times[1:], strict=True)]


def peak_megabytes(command: Sequence[str | Path], folder: Path, cores: int | None = None) -> float:
    """Runs the command, on so many cores, and gives the memory of the largest process in it. Linux only."""
    allowed = sorted(os.sched_getaffinity(0))[:cores]
    process = subprocess.Popen(
        command, cwd=folder, stdout=subprocess.DEVNULL, preexec_fn=lambda: os.sched_setaffinity(0, allowed)
    )
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return usage.ru_maxrss / 1024
