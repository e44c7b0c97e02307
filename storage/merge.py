"""Bringing one catalog's runs and tallies into another."""

from collections.abc import Callable
from dataclasses import astuple, dataclass
from functools import partial
from operator import add

from sqlalchemy import Connection

from ..core.census_counts import CensusCounts
from ..core.record import Record
from .finding import Finding
from .queries import run_records
from .run import Run
from .tables import run_shards, shard_counts, shard_pieces
from .tables.findings import keep
from .tables.reconcile_records import under_cap
from .tables.run_codes import batches, hold
from .tables.tallies import extend, read_tallies
from .tally import Tally


@dataclass(frozen=True)
class Merged:
    """What a merge added to a catalog.

    Attributes:
        runs: The runs that the catalog did not have.
        shards: The shards that were not in, over all runs.
        codes: The codes taken in, once for each run that took them.
        shots: The shots by which the simulations grew.

    >>> Merged(runs=1, codes=10) + Merged(codes=2, shots=500)
    Merged(runs=1, shards=0, codes=12, shots=500)
    """

    runs: int = 0
    shards: int = 0
    codes: int = 0
    shots: int = 0

    def __add__(self, other: "Merged") -> "Merged":
        return Merged(*map(add, astuple(self), astuple(other)))


def merge(
    source: Connection,
    read_findings: Callable[[Connection, str], list[Finding]],
    write: Callable[[Callable[[Connection], Merged]], Merged],
) -> Merged:
    """Copy every run and tally of the catalog `source` into another, and return what was new there.

    `read_findings` gives the findings of one of the source's runs.

    `write` runs a function in a write transaction of the other catalog. The transactions are short, so that
    they do not stall a running search. A run's shards and pieces are marked as done only after all their
    codes are stored, so an interrupted merge claims nothing false.
    """
    total = Merged()
    for run in run_shards.all_runs(source):
        marks, pieces = run_shards.stored_marks(source, run.id), shard_pieces.stored_pieces(source, run.id)
        records = (under_cap(record, run.max_frame) for record in run_records(source, run.id))
        last: list[Record] = []
        for batch in batches(records):
            if last:
                total += write(partial(_add, run, last, [], {}, {}, {}))
            last = batch
        found, counts = read_findings(source, run.id), shard_counts.by_range(source, run.id)
        total += write(partial(_add, run, last, found, marks, pieces, counts))
    for tallies in batches(read_tallies(source), 200):
        total += write(partial(_extend, tallies))
    return total


def _extend(tallies: list[Tally], target: Connection) -> Merged:
    return Merged(shots=extend(target, tallies))


def _add(
    run: Run,
    records: list[Record],
    found: list[Finding],
    marks: run_shards.Marks,
    pieces: shard_pieces.Pieces,
    counts: dict[shard_counts.ShardRange, CensusCounts],
    target: Connection,
) -> Merged:
    """Store a batch of a run's results and finished shards in `target`, and return what was new."""
    is_new = run_shards.find_run(target, run.id) is None
    ours = run_shards.ensure_run(target, run)
    taken, displaced = hold(target, ours, records)
    taken += keep(target, run.id, found)
    shards, counted = shard_pieces.add(target, ours, pieces, marks)
    counted += shard_counts.add(target, ours, counts)
    run_shards.advance(
        target, ours, shards=shards, codes=taken - displaced, counted=counted, version=run.version
    )
    return Merged(int(is_new), shards, taken)
