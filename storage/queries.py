"""The queries that read codes. Each follows an index, so none sorts the table or holds it in memory."""

import json
import re
from collections.abc import Iterator

from sqlalchemy import ColumnElement, Connection, bindparam, func, select

from ..core.code import code_id
from ..core.errors import AmbiguousIdError, InputError
from ..core.record import Rank, Record
from ..core.turbo.code import THEN
from .filters import Filters, admits
from .shape import shape_from_id
from .tables.rows import RECORDS, record_from_row
from .tables.run_codes import batches
from .tables.schema import BEST_FIRST, IS_CSS, codes, findings, run_codes, shapes, starts_with, tallies

_STREAM = {"yield_per": 1000}
_LARGEST_INTEGER = 2**31 - 1


def records(connection: Connection, filters: Filters, limit: int | None, rank: Rank) -> Iterator[Record]:
    """Stream the first `limit` codes that pass `filters`, shape by shape, and best first by `rank`."""
    query = RECORDS.where(codes.c.shape_id == bindparam("shape"), *_conditions(filters, rank))
    query = query.order_by(*BEST_FIRST[rank])
    for shape in sorted(_shape_ids(connection, filters), key=_listing_order):
        if limit == 0:
            return
        some = query if limit is None or limit > _LARGEST_INTEGER else query.limit(limit)
        with connection.execute(some, {"shape": shape}, execution_options=_STREAM) as rows:
            for row in rows:
                limit = limit and limit - 1
                yield record_from_row(row)


def count(connection: Connection, filters: Filters) -> int:
    """How many codes pass `filters`."""
    query = select(func.count()).select_from(codes).where(*_conditions(filters))
    return sum(
        connection.execute(query.where(codes.c.shape_id.in_(batch))).scalar_one()
        for batch in batches(_shape_ids(connection, filters))
    )


def passes(connection: Connection, code_id: str, filters: Filters) -> bool:
    """Whether the catalog has this code, and it passes `filters`."""
    shape = connection.scalar(select(codes.c.shape_id).where(codes.c.id == code_id, *_conditions(filters)))
    return shape in _shape_ids(connection, filters)


def best_of_each_shape(connection: Connection, filters: Filters, rank: Rank) -> list[Record]:
    """The best code by `rank` that passes `filters`, for each shape that has such a code."""
    first = select(codes.c.id).where(codes.c.shape_id == shapes.c.id, *_conditions(filters, rank))
    winners = select(first.order_by(*BEST_FIRST[rank]).limit(1).scalar_subquery()).select_from(shapes)
    found: list[Record] = []
    for batch in batches(_shape_ids(connection, filters)):
        code_ids = connection.scalars(winners.where(shapes.c.id.in_(batch))).all()
        found += map(record_from_row, connection.execute(RECORDS.where(codes.c.id.in_(code_ids))))
    return found


def run_records(connection: Connection, run_id: str) -> Iterator[Record]:
    """Stream the codes that the run `run_id` holds, in the order of their ids."""
    query = RECORDS.join(run_codes).where(run_codes.c.run_id == run_id).order_by(run_codes.c.code_id)
    with connection.execute(query, execution_options=_STREAM) as rows:
        yield from map(record_from_row, rows)


def by_prefix(connection: Connection, prefix: str, name: str) -> Record | str:
    """The record of the code whose id starts with `prefix`, or its matrix if no search holds it.

    An error calls the catalog by `name`.
    """
    start = prefix.strip().lower()
    if not re.fullmatch("[0-9a-f]+", start):
        raise InputError(f"{prefix!r} is not a code's id; give the first digits of one from `eaqcc list`")
    simulated = select(tallies.c.code_id, tallies.c.code).where(starts_with(tallies.c.code_id, start))
    simulated = simulated.where(~tallies.c.code.contains(THEN))
    found: dict[str, Record | str] = {
        row.code_id: row.code for row in connection.execute(simulated.distinct().limit(4))
    }
    tailored = select(findings.c.key, findings.c.data).where(starts_with(findings.c.key, start))
    for key, data in connection.execute(tailored):
        # The findings of other jobs have keys that are no code's id.
        if code_id(text := json.loads(data).get("code", "")) == key:
            found[key] = text
    held = RECORDS.where(starts_with(codes.c.id, start)).order_by(codes.c.id).limit(4)
    found |= {row.id: record_from_row(row) for row in connection.execute(held)}
    if not found:
        raise InputError(f"no code in {name} has an id that starts with {start}; `eaqcc list` shows the ids")
    if len(found) > 1:
        examples = ", ".join(sorted(found)[:4])
        raise AmbiguousIdError(f"several ids start with {start}, such as {examples}; give more digits")
    return found.popitem()[1]


def _shape_ids(connection: Connection, filters: Filters) -> list[str]:
    """The ids of the catalog's shapes whose codes can pass `filters`."""
    return [text for text in connection.scalars(select(shapes.c.id)) if admits(filters, shape_from_id(text))]


def _listing_order(shape_id: str) -> tuple[object, ...]:
    """The sort key of a shape: GF(4) codes before Pauli ones, then n, k, entanglement and degree."""
    shape = shape_from_id(shape_id)
    return shape.k is None, shape.n, shape.k or 0, shape.entanglement, shape.rate, shape.degree


def _conditions(filters: Filters, rank: Rank = "distance") -> Iterator[ColumnElement[bool]]:
    """The SQL conditions for the filters that vary within a shape: distance, frame, depth and CSS."""
    if filters.min_distance:
        # On the bare column, SQLite would follow the index by distance even if it then had to sort.
        distance = codes.c.distance_low if rank == "distance" else codes.c.distance_low + 0
        yield distance >= min(filters.min_distance, _LARGEST_INTEGER)
    if filters.max_frame is not None:
        yield codes.c.least_frame <= filters.max_frame
    if filters.finite_depth:
        yield codes.c.finite_depth.is_(True)
    if filters.css:
        yield IS_CSS
