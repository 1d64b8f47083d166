"""Builds many variants: in parallel, in shards, and only those that have changed."""

from tmmcalc.apps.batch.jobs import Job, Outcome
from tmmcalc.apps.batch.runner import run_jobs
from tmmcalc.apps.batch.selection import select, shard_of

__all__ = ["Job", "Outcome", "run_jobs", "select", "shard_of"]
