"""Builds many variants: in parallel, in shards, and only those that have changed."""

from tmmcalc.batch.jobs import Job, Outcome
from tmmcalc.batch.runner import run_jobs
from tmmcalc.batch.selection import select, shard_of

__all__ = ["Job", "Outcome", "run_jobs", "select", "shard_of"]
