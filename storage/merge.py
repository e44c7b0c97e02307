"""Bringing one catalog's runs into another."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from sqlalchemy import Connection

from ..core.record import Record
from .queries import run_records
from .run import Run
from .tables import run_shards
from .tables.reconcile_records import under_cap
from .tables.run_codes import batches, hold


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
    for run in run_shards.all_runs(source):
        marks = run_shards.stored_marks(source, run.id)
        records = (under_cap(record, run.max_frame) for record in run_records(source, run.id))
        last: list[Record] = []
        for batch in batches(records):
            if last:
                total += write(partial(_add, run, last, {}))
            last = batch
        total += write(partial(_add, run, last, marks))
    return total


def _add(run: Run, records: list[Record], marks: run_shards.Marks, target: Connection) -> Merged:
    is_new = run_shards.find_run(target, run.id) is None
    ours = run_shards.ensure_run(target, run)
    taken, displaced = hold(target, ours, records)
    shards = run_shards.count(run_shards.mark(target, run.id, marks))
    run_shards.advance(target, ours, shards=shards, codes=taken - displaced, version=run.version)
    return Merged(int(is_new), shards, taken)
