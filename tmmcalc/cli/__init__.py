"""The `tmm-report` command."""

from tmmcalc.cli.commands import main

__all__ = ["main"]
