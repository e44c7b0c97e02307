"""The counts of a census that stores no codes, summed over ranges of consecutive shards.

A range is 2^j shards from a multiple of 2^j, and two halves are added up as soon as both are in. So a run has
a few rows for each gap in its shards, and one once it is finished. Any two ranges are nested or disjoint,
which lets a merge take the union of two catalogs' shards without counting one twice.
"""

import json
from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import ColumnElement, Connection, select

from ...core.census_counts import CensusCounts
from ..run import Run
from .schema import shard_counts


class ShardRange(NamedTuple):
    """The `size` consecutive shards from number `first` on. The range may reach past a run's last shard."""

    first: int
    size: int

    @classmethod
    def whole(cls, run: Run) -> "ShardRange":
        """The smallest range that contains all the shards of a run."""
        return cls(0, 1 << (run.shard_count - 1).bit_length())

    def holds(self, other: "ShardRange") -> bool:
        """Whether this range contains the range `other`."""
        return self.size >= other.size and self.first <= other.first < self.first + self.size


def by_range(connection: Connection, run_id: str) -> dict[ShardRange, CensusCounts]:
    """The stored counts of a run, for each range of its finished shards."""
    return _read(connection, shard_counts.c.run_id == run_id)


def total(connection: Connection, run_id: str) -> CensusCounts:
    """The sum of a run's counts over all its finished shards."""
    return sum(by_range(connection, run_id).values(), CensusCounts())


def add(connection: Connection, run: Run, offered: Mapping[ShardRange, CensusCounts]) -> int:
    """Store the counts of disjoint ranges of a run's shards, and return how many codes that adds.

    Shards whose counts are already stored are not counted again.
    """
    if not offered:
        return 0
    of_run = shard_counts.c.run_id == run.id
    stored = {
        ShardRange(*row) for row in connection.execute(select(*shard_counts.c["first", "size"]).where(of_run))
    }
    new = {part: counts for part, counts in offered.items() if not any(old.holds(part) for old in stored)}

    def take(part: ShardRange) -> CensusCounts:
        stored.remove(part)
        row = of_run & (shard_counts.c.first == part.first)
        counts = _read(connection, row)[part]
        connection.execute(shard_counts.delete().where(row))
        return counts

    added = sum(counts.codes for counts in new.values())
    added -= sum(take(old).codes for part in new if part.size > 1 for old in list(stored) if part.holds(old))
    joined: dict[ShardRange, CensusCounts] = {}
    for part, counts in new.items():
        while part.size < run.shard_count:
            half = ShardRange(part.first ^ part.size, part.size)
            if half in joined or half in stored:
                counts += joined.pop(half) if half in joined else take(half)
            elif half.first < run.shard_count:
                break
            part = ShardRange(min(part.first, half.first), 2 * part.size)
        joined[part] = counts
    for part, counts in joined.items():
        row = {"run_id": run.id, **part._asdict(), "counts": json.dumps(counts.to_json())}
        connection.execute(shard_counts.insert(), row)
    return added


def _read(connection: Connection, condition: ColumnElement[bool]) -> dict[ShardRange, CensusCounts]:
    rows = connection.execute(select(*shard_counts.c["first", "size", "counts"]).where(condition))
    return {ShardRange(first, size): CensusCounts.from_json(json.loads(text)) for first, size, text in rows}
