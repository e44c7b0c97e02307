"""Runs as rows of the database, and the marks that say which of their shards are finished.

A mark is one bit, and a row holds a block of them. So ten million shards take ten thousand rows, in any order
of arrival.
"""

import json
import math
import time
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from typing import Any

from sqlalchemy import Connection, bindparam, func, select

from ...core.errors import InputError
from ..run import Run, claim_text, with_claim_text
from .schema import runs, shard_blocks, shard_pieces

BLOCK = 1024
_FRESH_SECONDS = 0.5

# A set of shards, as an integer for each block: bit i of block b stands for shard BLOCK * b + i.
Marks = Mapping[int, int]

_PARTIAL = select(func.coalesce(func.sum(shard_pieces.c.width), 0.0)).where(
    shard_pieces.c.run_id == runs.c.id
)
_RUNS = select(runs, _PARTIAL.scalar_subquery().label("partial_shards"))
_RUN = _RUNS.where(runs.c.id == bindparam("run"))
_SAVE_RUN = runs.update().where(runs.c.id == bindparam("run"))
_OF_RUN = shard_blocks.c.run_id == bindparam("run")
_MARKS = select(shard_blocks.c.block, shard_blocks.c.done).where(_OF_RUN)
_SOME_MARKS = _MARKS.where(shard_blocks.c.block.in_(bindparam("blocks", expanding=True)))
_SAVE_MARKS = shard_blocks.update().where(_OF_RUN, shard_blocks.c.block == bindparam("number"))


def all_runs(connection: Connection) -> list[Run]:
    """Every run in the catalog, sorted so that the runs of one family are together, by rising degree."""
    found = [_from_row(row) for row in connection.execute(_RUNS).mappings()]
    order = ("generators", "n", "k", "css", "memory", "degree", "ebits")
    return sorted(found, key=lambda run: ([_number(run.config.get(key)) for key in order], run.label, run.id))


def _number(value: Any) -> Fraction | int:
    """A config's value, such as 3 or "1/2", as a number to sort by. A value that is no number gives -1."""
    try:
        return value if isinstance(value, int) else Fraction(value or "-1")
    except (TypeError, ValueError, ArithmeticError):
        return -1


def find_run(connection: Connection, run_id: str) -> Run | None:
    """The run with this id, or None if the catalog has none."""
    row = connection.execute(_RUN, {"run": run_id}).mappings().first()
    return None if row is None else _from_row(row)


def get_run(connection: Connection, run_id: str) -> Run:
    """The run with this id. Raises InputError if the catalog has none."""
    if run := find_run(connection, run_id):
        return run
    raise InputError(f"the catalog has no run {run_id!r}; `eaqcc runs` lists those that it has")


def ensure_run(connection: Connection, run: Run) -> Run:
    """The catalog's copy of `run`, which is created with no progress if it is missing.

    A stored copy that has no claim takes the claim of `run`.
    """
    if stored := find_run(connection, run.id):
        if stored.shard_count != run.shard_count:
            stored = _with_rounds_of(connection, stored, run)
        if claim_text(stored) is None and (text := claim_text(run)):
            connection.execute(_SAVE_RUN, {"run": run.id, "claim": text})
            return with_claim_text(stored, text)
        return stored
    run = replace(run, shards_done=0, partial_shards=0.0, codes=0, counted=0)
    connection.execute(runs.insert(), run_row(run))
    return run


def _with_rounds_of(connection: Connection, stored: Run, run: Run) -> Run:
    """The stored exploration, resized and saved with the number of rounds that `run` asks for.

    A finished round is never dropped. If `run` has finished rounds of its own, it comes from a merge, and the
    greater number of rounds holds.
    """
    marks = stored_marks(connection, run.id)
    begun = max((BLOCK * block + bits.bit_length() for block, bits in marks.items()), default=0)
    rounds = max(run.shard_count, stored.shard_count if run.shards_done else begun)
    resized = replace(stored, config={**stored.config, "explore": rounds}, shard_count=rounds)
    connection.execute(
        _SAVE_RUN, {"run": run.id, "config": run_row(resized)["config"], "shard_count": rounds}
    )
    return resized


def advance(connection: Connection, run: Run, *, shards: int, codes: int, counted: int, version: str) -> Run:
    """Add newly stored shards, codes and counted codes to a run's totals, and return the updated run.

    `run` is as it stood before they and any pieces were stored.

    `version` is the release that did the work, and joins the run's list of releases.
    """
    stored = get_run(connection, run.id)
    if not shards and not codes and stored == run:
        return run
    changes: dict[str, Any] = {
        "shards_done": run.shards_done + shards,
        "codes": run.codes + codes,
        "counted": run.counted + counted,
        "version": ", ".join(sorted({*run.version.split(", "), *version.split(", ")})),
    }
    connection.execute(_SAVE_RUN, changes | {"run": run.id})
    return replace(stored, **changes)


def run_row(run: Run) -> dict[str, Any]:
    """The row of the table `runs` that stores a run."""
    values = {column.name: getattr(run, column.name) for column in runs.c}
    return values | {"config": json.dumps(run.config, sort_keys=True), "claim": claim_text(run)}


def _from_row(row: Mapping[Any, Any]) -> Run:
    return with_claim_text(Run(**{**row, "config": json.loads(row["config"]), "claim": None}), row["claim"])


def marks_of(indices: Iterable[int]) -> Marks:
    """The marks of the shards with these numbers."""
    marks: defaultdict[int, int] = defaultdict(int)
    for index in indices:
        marks[index // BLOCK] |= 1 << index % BLOCK
    return marks


def full_marks(shard_count: int) -> Marks:
    """The marks of all the shards of a run that has `shard_count` of them."""
    return {
        first // BLOCK: (1 << min(BLOCK, shard_count - first)) - 1 for first in range(0, shard_count, BLOCK)
    }


def is_marked(marks: Marks, index: int) -> bool:
    return bool(marks.get(index // BLOCK, 0) >> index % BLOCK & 1)


def count(marks: Marks) -> int:
    """The number of shards that are marked."""
    return sum(bits.bit_count() for bits in marks.values())


def unmarked(read_marks: Callable[[], Marks], shard_count: int) -> Iterator[int]:
    """Stream the numbers of the unfinished shards, in rising order.

    The marks are read again now and then, so as to skip the shards that another process has finished.
    """
    marks: Marks = {}
    stale_at = -math.inf
    for block, full in full_marks(shard_count).items():
        missing = full & ~marks.get(block, 0)
        for bit in range(missing.bit_length()):
            if (now := time.monotonic()) > stale_at:
                marks = read_marks()
                stale_at = now + max(_FRESH_SECONDS, 100 * (time.monotonic() - now))
            if not is_marked(marks, BLOCK * block + bit):
                yield BLOCK * block + bit


def stored_marks(connection: Connection, run_id: str) -> Marks:
    """The marks of the shards of a run that the catalog has as finished."""
    return {block: int(done, 16) for block, done in connection.execute(_MARKS, {"run": run_id})}


def marks_near(connection: Connection, run_id: str, marks: Marks) -> Marks:
    """The stored marks of a run in the blocks that these `marks` have."""
    rows = connection.execute(_SOME_MARKS, {"run": run_id, "blocks": list(marks)})
    return {block: int(done, 16) for block, done in rows}


def mark(connection: Connection, run_id: str, marks: Marks) -> Marks:
    """Mark shards of a run as finished, and return the marks of those that were not finished before."""
    before = marks_near(connection, run_id, marks)
    fresh = {block: new for block, bits in marks.items() if (new := bits & ~before.get(block, 0))}
    if added := mark_rows(run_id, {block: fresh[block] for block in fresh.keys() - before}):
        connection.execute(shard_blocks.insert(), added)
    if changed := [
        {"run": run_id, "number": block, "done": f"{before[block] | fresh[block]:x}"}
        for block in fresh.keys() & before
    ]:
        connection.execute(_SAVE_MARKS, changed)
    return fresh


def mark_rows(run_id: str, marks: Marks) -> list[dict[str, Any]]:
    """The rows of the table `shard_blocks` that store these marks of a run."""
    return [{"run_id": run_id, "block": block, "done": f"{bits:x}"} for block, bits in marks.items()]
