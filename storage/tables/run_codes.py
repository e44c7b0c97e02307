"""Which codes a run holds: adding them, and dropping those that better ones displace."""

from collections.abc import Iterable, Iterator
from itertools import islice
from operator import attrgetter
from typing import TypeVar

from sqlalchemy import BindParameter, Connection, bindparam, exists, select

from ...core.record import Record, Standing, by_entanglement, tops
from ..run import Run
from ..shape import shape_id
from .reconcile_records import combine, under_cap
from .rows import RECORDS, STANDING, code_row, record_from_row, shape_row, standing_from_row
from .run_shards import get_run
from .schema import codes, run_codes, shapes

Item = TypeVar("Item")

_IDS: BindParameter[list[str]] = bindparam("ids", expanding=True)
_OF_RUN = run_codes.c.run_id == bindparam("run")
_HOLDERS = select(run_codes).where(run_codes.c.code_id.in_(_IDS))
_STORED = RECORDS.where(codes.c.id.in_(_IDS))
_SHAPES = select(shapes.c.id).where(shapes.c.id.in_(_IDS))
_DROP_EMPTY_SHAPES = shapes.delete().where(~exists().where(codes.c.shape_id == shapes.c.id))
_REWRITE = codes.update().where(codes.c.id == bindparam("same_id"))
_STANDINGS = select(*STANDING).join(run_codes).where(_OF_RUN)


def batches(items: Iterable[Item], size: int = 2000) -> Iterator[list[Item]]:
    """The items in lists of at most `size`, each short enough for the parameters of one SQL statement."""
    iterator = iter(items)
    while batch := list(islice(iterator, size)):
        yield batch


def standings(connection: Connection, run_id: str) -> list[Standing]:
    """The standings of a run's codes, sorted by entanglement and then best first by free distance."""
    found = map(standing_from_row, connection.execute(_STANDINGS, {"run": run_id}))
    return [
        each for rivals in by_entanglement(found).values() for each in sorted(rivals, key=attrgetter("key"))
    ]


def holders(connection: Connection, code_ids: Iterable[str]) -> dict[str, list[str]]:
    """For each code, the ids of the runs that hold it. A code that no run holds is left out."""
    found: dict[str, list[str]] = {}
    for batch in batches(set(code_ids)):
        for run_id, code_id in sorted(map(tuple, connection.execute(_HOLDERS, {"ids": batch}))):
            found.setdefault(code_id, []).append(run_id)
    return found


def hold(connection: Connection, run: Run, records: Iterable[Record]) -> tuple[int, int]:
    """Add records to a run, and return how many codes it gained and how many better ones displaced.

    A census takes every code. Any other run keeps only its best few for each entanglement.
    """
    offered: dict[str, Record] = {}
    for record in records:
        offered[record.id] = combine(offered[record.id], record) if record.id in offered else record
    displaced: set[str] = set()
    if offered and not run.census:
        held = standings(connection, run.id)
        entrants = [*held, *(record.standing for record in offered.values())]
        top = {each.id for best in tops(entrants, run.ranks, run.config["top"]).values() for each in best}
        displaced = {standing.id for standing in held} - top
        offered = {code_id: record for code_id, record in offered.items() if code_id in top}
    for code_ids in batches(displaced):
        _release(connection, run.id, code_ids)
    return sum(_take(connection, run.id, batch) for batch in batches(offered.values())), len(displaced)


def _take(connection: Connection, run_id: str, records: list[Record]) -> int:
    """Store records and link them to a run, and return how many were new to that run."""
    stored = _stored(connection, [record.id for record in records])
    _insert(connection, [record for record in records if record.id not in stored])
    held: set[str] = set()
    if stored:
        _rewrite(connection, stored, (combine(stored[new.id], new) for new in records if new.id in stored))
        held = {code for code, run_ids in holders(connection, stored).items() if run_id in run_ids}
    if links := [{"run_id": run_id, "code_id": record.id} for record in records if record.id not in held]:
        connection.execute(run_codes.insert(), links)
    return len(links)


def _release(connection: Connection, run_id: str, code_ids: list[str]) -> None:
    """Remove codes from a run, and delete those that no other run holds.

    Timing decides whether a displaced code ever entered the run, so no trace of it may stay. A code that
    other runs hold goes back to the highest of their caps.
    """
    connection.execute(
        run_codes.delete().where(_OF_RUN, run_codes.c.code_id.in_(_IDS)), {"run": run_id, "ids": code_ids}
    )
    caps = {
        code_id: max(get_run(connection, holder).max_frame for holder in run_ids)
        for code_id, run_ids in holders(connection, code_ids).items()
    }
    if unheld := [code_id for code_id in code_ids if code_id not in caps]:
        connection.execute(codes.delete().where(codes.c.id.in_(_IDS)), {"ids": unheld})
        connection.execute(_DROP_EMPTY_SHAPES)
    if caps:
        stored = _stored(connection, list(caps))
        _rewrite(connection, stored, (under_cap(record, caps[record.id]) for record in stored.values()))


def _stored(connection: Connection, code_ids: list[str]) -> dict[str, Record]:
    """The stored records of those of these codes that are in the catalog, by id."""
    return {row.id: record_from_row(row) for row in connection.execute(_STORED, {"ids": code_ids})}


def _insert(connection: Connection, records: list[Record]) -> None:
    """Store the records of codes that are new to the catalog, with any shapes that are new."""
    if not records:
        return
    needed = set(map(shape_id, records))
    if missing := needed.difference(connection.scalars(_SHAPES, {"ids": list(needed)})):
        connection.execute(shapes.insert(), list(map(shape_row, missing)))
    connection.execute(codes.insert(), list(map(code_row, records)))


def _rewrite(connection: Connection, stored: dict[str, Record], records: Iterable[Record]) -> None:
    """Update the rows of those `records` that differ from their `stored` versions."""
    if rows := [
        code_row(record) | {"same_id": record.id} for record in records if record != stored[record.id]
    ]:
        connection.execute(_REWRITE, rows)
