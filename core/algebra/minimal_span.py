"""Minimal-span bases of the modules that Pauli rows generate.

Every row here is packed, with `width` bits to a frame. Delays are free, so rows are kept from frame 0.
"""

from collections.abc import Iterable, Sequence

from .packing import every_nth_bit, first_bit, from_frame_zero, last_frame, total_degree, weight


def shortest_basis(rows: Iterable[int], width: int) -> list[int]:
    """A minimal-span basis of the rows' module: no two rows start, or end, in the same column.

    This is the trellis-oriented form, and no basis has lower degrees. Every step shortens a row.
    """
    starts: dict[int, int] = {}
    ends: dict[int, int] = {}
    waiting = list(rows)
    while waiting:
        row = from_frame_zero(waiting.pop(), width)
        if not row:
            continue
        start, end = first_bit(row), (row.bit_length() - 1) % width
        other = starts.get(start) or ends.get(end)
        if other is None:
            starts[start] = ends[end] = row
            continue
        same_start = start in starts
        if _length(other) > _length(row):
            del starts[first_bit(other)], ends[(other.bit_length() - 1) % width]
            row, other = other, row
            waiting.append(other)
        waiting.append(row ^ (other if same_start else _to_same_end(other, row)))
    return list(starts.values())


def light_basis(rows: Sequence[int], width: int) -> list[int]:
    """A basis of the rows' module that has the least degrees and a low weight.

    If the given rows are a basis of least degrees and weigh no more than the minimal-span basis, the search
    for low weight starts from the given rows.
    """
    basis = shortest_basis(rows, width)
    given = [from_frame_zero(row, width) for row in rows if row]
    if len(given) == len(basis) and total_degree(given, width) == total_degree(basis, width):
        basis = min(given, basis, key=lambda choice: sum(map(weight, choice)))
    for index, row in enumerate(basis):
        basis[index] = lighten(row, basis[:index] + basis[index + 1 :], width)
    return basis


def lighten(row: int, others: Sequence[int], width: int) -> int:
    """The row with its weight lowered greedily, by adding shifts of `others` that fit within its frames."""
    frames = last_frame(row, width) + 1
    shifted = [other << t * width for other in others for t in range(frames - last_frame(other, width))]
    z_bits = every_nth_bit(2, frames * width)
    least, before = weight(row), None
    while least != before:
        before = least
        for other in shifted:
            if row & other:
                total = row ^ other
                if (count := ((total | total >> 1) & z_bits).bit_count()) < least:
                    row, least = total, count
    return row


def trim(row: int, others: Sequence[int], width: int) -> int:
    """The row, shortened at its end and then at its start by adding shifts of `others` within its frames."""
    basis = shortest_basis(others, width)
    ends = {(other.bit_length() - 1) % width: other for other in basis}
    while (other := ends.get((row.bit_length() - 1) % width, 0)) and other.bit_length() <= row.bit_length():
        row = from_frame_zero(row ^ _to_same_end(other, row), width)
    starts = {first_bit(other): other for other in basis}
    while (other := starts.get(first_bit(row), 0)) and last_frame(other, width) <= last_frame(row, width):
        row = from_frame_zero(row ^ other, width)
    return row


def clear_column(rows: Iterable[int], column: int, width: int) -> tuple[int, list[int]]:
    """Run Euclid's algorithm on one column, by row operations.

    Returns the row that is left with the gcd of the column's entries, or 0 if all of them are zero, and the
    other rows, which are now zero in that column.
    """

    def entry(row: int) -> int:
        return row >> column & every_nth_bit(width, row.bit_length())

    cleared, busy = [], list(rows)
    while True:
        cleared += [row for row in busy if not entry(row)]
        busy = [row for row in busy if entry(row)]
        if len(busy) <= 1:
            return busy[0] if busy else 0, cleared
        busy.sort(key=lambda row: (_length(entry(row)), last_frame(row, width), weight(row)))
        pivot, divisor = busy[0], entry(busy[0])
        for index, row in enumerate(busy[1:], 1):
            while entry(row) and _length(entry(row)) >= _length(divisor):
                # Either end of the entry can be cancelled. The shorter result keeps degrees down.
                shifts = (
                    entry(row).bit_length() - divisor.bit_length(),
                    first_bit(entry(row)) - first_bit(divisor),
                )
                row = min(add_shifted(row, pivot, shift, width) for shift in shifts)
            busy[index] = row


def add_shifted(row: int, other: int, shift: int, width: int) -> int:
    """The sum of `row` and `other` delayed by `shift` bits, moved to start in frame 0.

    The shift is a multiple of the width, and may be negative.
    """
    return from_frame_zero(row ^ other << shift if shift >= 0 else row << -shift ^ other, width)


def _length(row: int) -> int:
    """The number of bits from the row's lowest one to its highest."""
    return row.bit_length() - first_bit(row)


def _to_same_end(row: int, longer: int) -> int:
    """`row`, delayed so that its highest bit meets that of `longer`."""
    return row << longer.bit_length() - row.bit_length()
