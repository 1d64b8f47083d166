"""The `tmm-report` command."""

from tmmcalc.cli import commands, explore, teaching
from tmmcalc.cli.commands import main

__all__ = ["commands", "explore", "main", "teaching"]
