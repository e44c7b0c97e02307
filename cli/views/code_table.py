"""Catalog codes as a table, one line each."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from ..output import console, note, print_table
from .entries import SHORT_ID, distance_text

if TYPE_CHECKING:
    from ...core.record import Record

_HEADERS = ("id", "n", "k", "deg", "rate", "ent", "dist", "mult", "frame")
_COLUMN_GAP = 2


def print_codes(records: Sequence[Record], catalog_flag: str, statuses: Sequence[str] = ()) -> None:
    """The matrices are shown only where all fit, since a folded one would be pasted back wrong."""
    table = [list(_HEADERS), *map(_cells, records)]
    if statuses:
        table = [[*row, status] for row, status in zip(table, ["status", *statuses], strict=True)]
    full = [[*row, code] for row, code in zip(table, ["code", *(r.code for r in records)], strict=True)]
    width = sum(max(map(len, column)) + _COLUMN_GAP for column in zip(*full, strict=True)) - _COLUMN_GAP
    headers, *rows = full if width <= console().width else table
    print_table(headers, rows)
    note("ent: ebits per qubit. mult: multiplicity at the free distance. frame: least.")
    if any(record.distance_bounds for record in records):
        note("[low, high]: bounds on a distance that is not proved.")
    note(f"`eaqcc show ID{catalog_flag}` prints a code in full.")


def _cells(record: Record) -> list[str]:
    cells = (
        *(record.id[:SHORT_ID], record.n, record.k, record.degree, record.rate, record.entanglement),
        *(_distance(record), _short(record.multiplicity), _short(record.least.frame)),
    )
    return ["-" if cell is None else str(cell) for cell in cells]


def _distance(record: Record) -> str:
    if record.distance and record.free_distance and record.free_distance < record.distance:
        return f"{record.distance} (free {record.free_distance})"
    return distance_text(record.distance, record.distance_bounds)


def _short(number: int | None) -> str | int | None:
    return number if number is None or number < 10**7 else f"~{Decimal(number):.1e}".replace("+", "")
