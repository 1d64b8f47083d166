"""The `tmm-report` command."""

from tmmcalc.cli import commands, teaching
from tmmcalc.cli.commands import main

__all__ = ["commands", "main", "teaching"]
