"""Catalog codes as a table, one line each."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import TYPE_CHECKING

from ..output import console, note, print_table, wrapped
from .entries import SHORT_ID, distance_text, states_text

if TYPE_CHECKING:
    from ...core.record import Rank, Record

_MEANINGS = {
    "distance": "The distance is dist, and mult counts the logical errors of that weight.",
    "free_distance": "The free distance is free, and mult counts the undetected errors of that weight.",
}


def print_codes(
    records: Sequence[Record], catalog_flag: str, statuses: Sequence[str] = (), rank: Rank = "distance"
) -> None:
    """Print a table of codes, and on stderr what its columns mean.

    The matrices are shown only where all fit, since a folded one would be pasted back wrong.

    Args:
        records: The codes, one for each row.
        catalog_flag: What a suggested command needs at its end to reach the same catalog.
        statuses: What is proved of each code. Without them the table has no such column.
        rank: The distance to show, with its multiplicity.
    """
    ranked = "dist" if rank == "distance" else "free"
    headers = ["id", "n", "k", "states", "rate", "ent", ranked, "mult", "frame"]
    table = [headers, *(_cells(record, rank) for record in records)]
    if statuses:
        table = [[*row, status] for row, status in zip(table, ["status", *statuses], strict=True)]
    full = [[*row, code] for row, code in zip(table, ["code", *(r.code for r in records)], strict=True)]
    available = console().width
    shown = full if _width(full, gap=1) <= available else table
    print_table(shown[0], shown[1:], tight=_width(shown, gap=2) > available)
    note(wrapped(" ".join(_notes(records, rank))))
    note(f"`eaqcc show ID{catalog_flag}` prints a code in full.")


def _width(table: Sequence[Sequence[str]], gap: int) -> int:
    return sum(max(map(len, column)) + gap for column in zip(*table, strict=True)) - gap


def _notes(records: Sequence[Record], rank: Rank) -> Iterator[str]:
    yield "The column states counts a decoder's states, and ent the ebits per qubit sent."
    yield _MEANINGS[rank]
    yield "The frame is the fewest qubits that an encoder must take at a time."
    if any(record.finite_depth for record in records):
        yield "Codes marked fin have an encoder of finite depth."
    if any(record.k is None for record in records):
        yield "A code with no k is given by Pauli generators."
    if any(record.distance_bounds or record.free_distance_bounds for record in records):
        yield "[low, high] gives bounds on a distance that is not proved."


def _cells(record: Record, rank: Rank) -> list[str]:
    count = record.logical_multiplicity if rank == "distance" else record.multiplicity
    cells = (
        *(record.id[:SHORT_ID], record.n, record.k, states_text(record), record.rate, record.entanglement),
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
