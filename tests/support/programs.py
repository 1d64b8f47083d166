"""Runs the command, and lists the typesetters to run it with."""

import os
import subprocess
import sys

import pytest

ENGINES = ("embedded", pytest.param("xelatex", marks=pytest.mark.xelatex))


def run(*arguments, status=0, **options):
    """Runs the command as a user would."""
    options.setdefault("env", {**os.environ, "PYTHONIOENCODING": "utf-8"})
    options.setdefault("encoding", "utf-8")
    command = [sys.executable, "-m", "tmmcalc", *map(str, arguments)]
    result = subprocess.run(command, capture_output=True, errors="replace", **options)
    assert result.returncode == status, result.stderr
    assert "Traceback" not in result.stderr
    return result
