"""Bringing one catalog's runs into another."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from sqlalchemy import Connection

from ..core.record import Record
from . import progress
from .combine import under_cap
from .holdings import batches, hold
from .queries import run_records
from .run import Run


@dataclass(frozen=True)
class Merged:
    """What a merge added: new runs, shards, and codes (once for each run that took them in)."""

    runs: int = 0
    shards: int = 0
    codes: int = 0

    def __add__(self, other: "Merged") -> "Merged":
        return Merged(self.runs + other.runs, self.shards + other.shards, self.codes + other.codes)


def merge(source: Connection, write: Callable[[Callable[[Connection], Merged]], Merged]) -> Merged:
    """Copy a snapshot through `write`, in transactions short enough not to stall a running search.

    A run's shards are marked only after all their codes are in, so an interrupted merge claims nothing false.
    """
    total = Merged()
    for run in progress.all_runs(source):
        marks = progress.stored_marks(source, run.id)
        records = (under_cap(record, run.max_frame) for record in run_records(source, run.id))
        last: list[Record] = []
        for batch in batches(records):
            if last:
                total += write(partial(_add, run, last, {}))
            last = batch
        total += write(partial(_add, run, last, marks))
    return total


def _add(run: Run, records: list[Record], marks: progress.Marks, target: Connection) -> Merged:
    is_new = progress.find_run(target, run.id) is None
    ours = progress.ensure_run(target, run)
    taken, displaced = hold(target, ours, records)
    shards = progress.count(progress.mark(target, run.id, marks))
    progress.advance(target, ours, shards=shards, codes=taken - displaced, version=run.version)
    return Merged(int(is_new), shards, taken)
