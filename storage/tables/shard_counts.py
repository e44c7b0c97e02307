"""The counts of a census that stores no codes, summed over spans of its shards.

A span is 2^j shards from a multiple of 2^j, and two halves are added up as soon as both are in. So a run has
a few rows for each gap in its shards, and one once it is finished. Any two spans are nested or disjoint,
which lets a merge take the union of two catalogs' shards without counting one twice.
"""

import json
from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, select

from ...core.census_counts import CensusCounts
from ..run import Run
from .schema import shard_counts


class Span(NamedTuple):
    """`size` shards from `first` on, as far as the run has them."""

    first: int
    size: int

    @classmethod
    def whole(cls, run: Run) -> "Span":
        return cls(0, 1 << (run.shard_count - 1).bit_length())

    def holds(self, other: "Span") -> bool:
        return self.size >= other.size and self.first <= other.first < self.first + self.size


def by_span(connection: Connection, run_id: str) -> dict[Span, CensusCounts]:
    return _read(connection, shard_counts.c.run_id == run_id)


def total(connection: Connection, run_id: str) -> CensusCounts:
    return sum(by_span(connection, run_id).values(), CensusCounts())


def add(connection: Connection, run: Run, offered: Mapping[Span, CensusCounts]) -> int:
    """Count in the shards of these disjoint spans that are not in yet. Returns how many codes they have."""
    if not offered:
        return 0
    of_run = shard_counts.c.run_id == run.id
    stored = {
        Span(*row) for row in connection.execute(select(*shard_counts.c["first", "size"]).where(of_run))
    }
    new = {span: counts for span, counts in offered.items() if not any(old.holds(span) for old in stored)}

    def take(span: Span) -> CensusCounts:
        stored.remove(span)
        row = of_run & (shard_counts.c.first == span.first)
        counts = _read(connection, row)[span]
        connection.execute(shard_counts.delete().where(row))
        return counts

    added = sum(counts.codes for counts in new.values())
    added -= sum(take(old).codes for span in new if span.size > 1 for old in list(stored) if span.holds(old))
    joined: dict[Span, CensusCounts] = {}
    for span, counts in new.items():
        while span.size < run.shard_count:
            half = Span(span.first ^ span.size, span.size)
            if half in joined or half in stored:
                counts += joined.pop(half) if half in joined else take(half)
            elif half.first < run.shard_count:
                break
            span = Span(min(span.first, half.first), 2 * span.size)
        joined[span] = counts
    for span, counts in joined.items():
        row = {"run_id": run.id, **span._asdict(), "counts": json.dumps(counts.to_json())}
        connection.execute(shard_counts.insert(), row)
    return added


def _read(connection: Connection, condition: ColumnElement[bool]) -> dict[Span, CensusCounts]:
    rows = connection.execute(select(*shard_counts.c["first", "size", "counts"]).where(condition))
    return {Span(first, size): CensusCounts.from_json(json.loads(text)) for first, size, text in rows}
