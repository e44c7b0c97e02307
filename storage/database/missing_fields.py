"""Working out the fields that an older release did not store.

This can take minutes, so it is no part of a migration. It commits batch by batch, holds no lock while it
computes, and goes on where it was interrupted: the table `codes_to_complete` lists what is left.
"""

import logging
import time
from dataclasses import replace
from functools import partial

from sqlalchemy import Connection, bindparam, func, select

from ...core.code import read_frames
from ...core.distance.distances import distances
from ...core.errors import EaqccError
from ...core.record import Record
from ...core.reduction.finite_depth import has_finite_depth
from ..tables.rows import RECORDS, record_from_row
from ..tables.schema import codes, codes_to_complete
from .transactions import Database

_BATCH = 1000
_NOTE_SECONDS = 10
_ADDED = ("logical_multiplicity", "finite_depth", "css")
_PENDING = codes_to_complete.c.id

_log = logging.getLogger(__name__)


def completed(record: Record) -> Record:
    """A copy of the record with its logical multiplicity, finite depth and CSS flag filled in.

    A field that cannot be computed stays None.
    """
    least, count, finite_depth = record.least, record.logical_multiplicity, record.finite_depth
    css = record.css
    if record.distance and not least.ancillas:
        count = record.multiplicity
    if least.expansion > 1 or not least.ebits:
        finite_depth = least.expansion == 1
    try:
        code = read_frames(record.code)
        css = code.css
        if finite_depth is None:
            finite_depth = has_finite_depth(code)
        # A count at another weight than the stored distance would be a wrong number beside it.
        if record.distance and count is None and (found := distances(code)).distance == record.distance:
            count = found.logical_multiplicity
    except EaqccError:
        _log.debug("the matrix of code %s cannot be analysed", record.id)
    return replace(record, logical_multiplicity=count, finite_depth=finite_depth, css=css)


def is_complete(connection: Connection) -> bool:
    """Whether no code is left in the table `codes_to_complete`."""
    return connection.scalar(select(_PENDING).limit(1)) is None


def complete(database: Database) -> None:
    """Compute and store the missing fields of each code in `codes_to_complete`.

    Several processes may do so at once.
    """
    note_at = time.monotonic() + _NOTE_SECONDS
    while records := database.read(_next_batch):
        database.write(partial(_store, list(map(completed, records))))
        if time.monotonic() > note_at:
            left = database.read(lambda connection: connection.scalar(select(func.count(_PENDING))))
            _log.warning("upgrading %s: %s codes are left to analyse", database.name, f"{left:,}")
            note_at = time.monotonic() + _NOTE_SECONDS


def _next_batch(connection: Connection) -> list[Record]:
    first = select(_PENDING).order_by(_PENDING).limit(_BATCH)
    return list(map(record_from_row, connection.execute(RECORDS.where(codes.c.id.in_(first)))))


def _store(records: list[Record], connection: Connection) -> None:
    """Save the computed fields of these records, and take their codes off `codes_to_complete`."""
    listed = _PENDING.in_([record.id for record in records])
    # Another process may have completed these codes meanwhile, and then stored newer values for them.
    pending = set(connection.scalars(select(_PENDING).where(listed)))
    if rows := [
        {"same_id": record.id, **{name: getattr(record, name) for name in _ADDED}}
        for record in records
        if record.id in pending
    ]:
        connection.execute(codes.update().where(codes.c.id == bindparam("same_id")), rows)
        connection.execute(codes_to_complete.delete().where(listed))
