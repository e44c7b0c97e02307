"""Catalog codes as a table, one line each."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from ..output import console, note, print_table
from .entries import SHORT_ID, distance_text

if TYPE_CHECKING:
    from ...core.record import Rank, Record

_MEANINGS = {
    "distance": "mult: logical errors of weight dist.",
    "free_distance": "free: free distance. mult: errors of that weight with no syndrome.",
}
_COLUMN_GAP = 2


def print_codes(
    records: Sequence[Record], catalog_flag: str, statuses: Sequence[str] = (), rank: Rank = "distance"
) -> None:
    """The matrices are shown only where all fit, since a folded one would be pasted back wrong."""
    ranked = "dist" if rank == "distance" else "free"
    headers = ["id", "n", "k", "deg", "rate", "ent", ranked, "mult", "frame"]
    table = [headers, *(_cells(record, rank) for record in records)]
    if statuses:
        table = [[*row, status] for row, status in zip(table, ["status", *statuses], strict=True)]
    full = [[*row, code] for row, code in zip(table, ["code", *(r.code for r in records)], strict=True)]
    width = sum(max(map(len, column)) + _COLUMN_GAP for column in zip(*full, strict=True)) - _COLUMN_GAP
    headers, *rows = full if width <= console().width else table
    print_table(headers, rows)
    note(f"{_MEANINGS[rank]}\nent: ebits per qubit. frame: least, with fin for a finite-depth encoder.")
    if any(record.distance_bounds or record.free_distance_bounds for record in records):
        note("[low, high]: bounds on a distance that is not proved.")
    note(f"`eaqcc show ID{catalog_flag}` prints a code in full.")


def _cells(record: Record, rank: Rank) -> list[str]:
    count = record.logical_multiplicity if rank == "distance" else record.multiplicity
    cells = (
        *(record.id[:SHORT_ID], record.n, record.k, record.degree, record.rate, record.entanglement),
        *(_distance(record, rank), _short(count), _frame(record)),
    )
    return ["-" if cell is None else str(cell) for cell in cells]


def _distance(record: Record, rank: Rank) -> str:
    """The distance that ranks and, where it differs, the other."""
    distance, free = record.distance, record.free_distance
    if distance and free and free < distance:
        return f"{distance} (free {free})" if rank == "distance" else f"{free} (dist {distance})"
    if rank == "distance":
        return distance_text(distance, record.distance_bounds)
    return distance_text(free, record.free_distance_bounds)


def _frame(record: Record) -> str:
    """Finite depth shares this column, as its frames are short and the table must fit 80 columns."""
    return f"{_short(record.least.frame)}{' fin' * bool(record.finite_depth)}"


def _short(number: int | None) -> str | int | None:
    return number if number is None or number < 10**7 else f"~{Decimal(number):.1e}".replace("+", "")
