"""The `tmm-report` command."""

from tmmcalc.apps.cli import commands, explore, plotting, teaching
from tmmcalc.apps.cli.commands import main

__all__ = ["commands", "explore", "main", "plotting", "teaching"]
