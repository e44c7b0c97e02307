"""Catalog codes as a table, one line each."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from itertools import groupby
from typing import TYPE_CHECKING

from ..output import console, note, print_table, wrapped
from .entries import SHORT_ID, beaten_mark, count_text, distance_text, is_degenerate, limit_kind, states_text
from .legends import GUIDE_POINTER, limit_legend, status_legend

if TYPE_CHECKING:
    from ...core.record import Rank, Record
    from ...storage import BestCode

# A longer table of best codes has a blank line after each rate pair.
_LONGEST_UNBROKEN = 40


def print_codes(records: Sequence[Record], rank: Rank = "distance", best: Sequence[BestCode] = ()) -> None:
    """Print a table of codes, and on stderr what its columns mean.

    The matrices are shown only where all fit, since a folded one would be pasted back wrong. A table that is
    too wide even without them has its longest cells abbreviated.

    Args:
        records: The codes, one for each row.
        rank: The distance to show, with its multiplicity.
        best: The same codes as rows of `Catalog.best`. They add the columns for the limit and the status.
    """
    available = console().width
    columns = _columns(records, rank, best, brief=False)
    if brief := _width(columns, gap=1) > available:
        columns = _columns(records, rank, best, brief=True)
    elif _width(with_codes := columns | {"code": [record.code for record in records]}, gap=1) <= available:
        columns = with_codes
    rows = list(zip(*columns.values(), strict=True))
    if len(best) > _LONGEST_UNBROKEN:
        blank, pairs = ("",) * len(columns), zip(records, rows, strict=True)
        blocks = groupby(pairs, lambda pair: (pair[0].n, pair[0].rate, pair[0].entanglement))
        rows = [row for _, block in blocks for row in (blank, *(cells for _, cells in block))][1:]
    print_table(list(columns), rows, tight=_width(columns, gap=2) > available)
    note(wrapped(_legend(records, rank, best, brief)))


def _columns(
    records: Sequence[Record], rank: Rank, best: Sequence[BestCode], *, brief: bool
) -> dict[str, list[str]]:
    """The cells of each column of the table, by heading. With `brief`, long cells are abbreviated."""
    by_distance = rank == "distance"
    columns = {
        "id": [record.id[:SHORT_ID] for record in records],
        "n": [str(record.n) for record in records],
        "k": [count_text(record.k) for record in records],
        "states": [states_text(record) for record in records],
        "rate": [str(record.rate) for record in records],
        "ent": [str(record.entanglement) for record in records],
        "dist" if by_distance else "free": [_distance(record, rank, brief) for record in records],
        "limit": [count_text(row.distance_limit) + limit_kind(row) for row in best],
        "mult": [_short(each.logical_multiplicity if by_distance else each.multiplicity) for each in records],
        # Finite depth shares this column, as its frames are short and the table must fit 80 columns.
        "frame": [_short(record.least.frame) + " fin" * bool(record.finite_depth) for record in records],
        "status": [_status(row, brief) for row in best],
    }
    return {header: cells for header, cells in columns.items() if cells}


def _width(columns: dict[str, list[str]], gap: int) -> int:
    """The width of the table in characters, with `gap` spaces between its columns."""
    return sum(max(map(len, [header, *cells])) + gap for header, cells in columns.items()) - gap


def _legend(records: Sequence[Record], rank: Rank, best: Sequence[BestCode], brief: bool) -> str:
    """The text under a table. It explains only the headings and marks that this table shows."""
    sentences = {
        "ent: ebits per qubit.": True,
        f"mult: how many lightest {'logical' if rank == 'distance' else 'undetected'} errors.": True,
        "frame: fewest qubits encoded at once.": any(each.least.frame != each.n for each in records),
        "fin: finite depth.": any(each.finite_depth for each in records),
        "*: degenerate.": brief and any(map(is_degenerate, records)),
        "[low, high]: bounds only.": any(
            each.distance_bounds or each.free_distance_bounds for each in records
        ),
    }
    shown = " ".join(sentence for sentence, needed in sentences.items() if needed)
    return (
        " ".join([shown, status_legend(best), *limit_legend(best)]) + f"\n{GUIDE_POINTER}" if best else shown
    )


def _status(row: BestCode, brief: bool) -> str:
    """The cell for a best code's status. Unless it is `brief`, it names any smaller code that is better."""
    status = row.status.replace("finite depth", "fin") if brief else row.status
    if not row.beaten_by:
        return status
    if brief:
        return status.replace("distance", "dist") + beaten_mark(row)
    return f"{status}{beaten_mark(row)} by {row.beaten_by[:SHORT_ID]}"


def _distance(record: Record, rank: Rank, brief: bool) -> str:
    """The cell for the distance that ranks a code. For a degenerate code, its other distance follows.

    With `brief`, a star stands in place of the other distance.
    """
    if rank == "distance":
        text, other = distance_text(record.distance, record.distance_bounds), f"free {record.free_distance}"
    else:
        text = distance_text(record.free_distance, record.free_distance_bounds)
        other = f"dist {record.distance}"
    if not is_degenerate(record):
        return text
    return f"{text}*" if brief else f"{text} ({other})"


def _short(number: int | None) -> str:
    """A number's cell: the number in full, or rounded like ~4.2e28 from ten million on."""
    if number is None or number < 10**7:
        return count_text(number)
    return f"~{Decimal(number):.1e}".replace("+", "")
