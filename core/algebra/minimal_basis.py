"""Minimal bases of modules over GF(2)[D], found by cancelling the leading terms of packed rows.

The *rational span* of some rows is their span over the rational functions GF(2)(D). A *minimal basic* matrix
is a basis of least degrees for the polynomial rows in such a span. Its *Popov form* is a unique such basis.
"""

from collections.abc import Iterable, Iterator, Sequence

from .packing import Row as Row
from .packing import pack, total_degree, unpack
from .packing import set_bits as set_bits

# For each column, the packed row whose leading term lies in it, and that row's `trace` (see `_absorb`).
_Pivots = dict[int, tuple[int, int]]


def row_degree(row: Row) -> int:
    """The highest power of D in a row, or -1 for a row of zeros."""
    return max(row).bit_length() - 1


def reverse_row(row: Row) -> Row:
    """The row read backwards in time, starting in frame 0."""
    frames = row_degree(row) + 1
    return tuple([entry and int(f"{entry:b}".zfill(frames)[::-1], 2) for entry in row])


def shifted_products(rows: Sequence[Row], memory: int) -> list[Row]:
    """The matrix of shifted symplectic products of the rows [Z | X], times D^memory to clear 1/D."""
    width = len(rows[0])
    swapped = [pack(row[width // 2 :] + row[: width // 2]) for row in rows]
    products = []
    for row in rows:
        entries, delayed = [0] * len(rows), pack(row) << memory * width
        for power in range(2 * memory + 1):
            for j, other in enumerate(swapped):
                if (delayed & other).bit_count() & 1:
                    entries[j] |= 1 << power
            delayed >>= width
        products.append(tuple(entries))
    return products


def independent_rows(rows: Sequence[Row]) -> list[int]:
    """The indices of the rows that are independent of the earlier rows, over GF(2)(D)."""
    pivots: _Pivots = {}
    return [index for index, row in enumerate(rows) if _absorb(pivots, pack(row), 0, len(row)) is None]


def relations(rows: Sequence[Sequence[int]]) -> Iterator[int]:
    """Yield a basis of the linear relations among the rows: the packed v with v · rows = 0.

    There is one relation for each row that depends on the earlier rows.

    >>> [unpack(relation, 3) for relation in relations([(1, 0), (1, 1), (0, 0b10)])]
    [(2, 2, 1)]
    """
    pivots: _Pivots = {}
    for index, row in enumerate(rows):
        if relation := _absorb(pivots, pack(row), 1 << index, len(row), len(rows)):
            yield relation


def null_space(rows: Sequence[Row], width: int) -> tuple[Row, ...]:
    """The minimal basic matrix, in Popov form, of all v with row · v = 0 for every row.

    The form is unique, so equal spaces give equal matrices. Degrees ascend.

    >>> null_space([(0b11, 0b101)], 2)
    ((3, 1),)
    """
    columns = [[row[j] for row in rows] for j in range(width)]
    return tuple(unpack(packed, width) for packed in _popov(relations(columns), width))


def minimal_basic(rows: Sequence[Row]) -> tuple[Row, ...]:
    """The basis of least degrees for all polynomial rows in the rational span, in Popov form."""
    width = len(rows[0])
    return null_space(null_space(rows, width), width)


def commutant(rows: Sequence[Row], width: int) -> tuple[Row, ...]:
    """A minimal basic matrix of the Pauli rows that commute with every shift of every given row."""
    return null_space([_partner(row) for row in rows], width)


def radical(rows: Sequence[Row]) -> tuple[Row, ...]:
    """A minimal basic matrix of the Pauli rows in the rational span that commute with the whole span.

    For a code's generators, these rows are the stabilizers of the ancillas.
    """
    width = len(rows[0])
    return null_space([*null_space(rows, width), *map(_partner, rows)], width)


def minimal_degree(rows: Sequence[Row]) -> int:
    """The sum of the row degrees of `minimal_basic`, for independent rows, without finding that basis.

    It is the highest degree of a full-size minor, minus the degree of those minors' greatest common divisor.
    Reducing the rows gives the first of these degrees, and reducing the columns gives the second.

    >>> minimal_degree([(0b11, 0b101)])
    1
    """
    return _reduced_degree(rows) - _reduced_degree(list(zip(*rows, strict=True)))


def _reduced_degree(rows: Sequence[Row]) -> int:
    """The sum of the row degrees after row reduction, which is the highest degree of a full minor."""
    return total_degree(_row_reduced(map(pack, rows), len(rows[0])), len(rows[0]))


def diagonal(rows: Sequence[Row]) -> list[int]:
    """The diagonal of a triangular form of a square matrix, or [0] if it is singular.

    The product of its entries is the determinant. Each round reduces the rows on all columns but the last.
    That leaves one row that is zero outside the last column, and raises no degree in the other columns
    (Mulders and Storjohann).

    >>> diagonal([(0b10, 0b1), (0b1, 0b11)])
    [7, 1]
    """
    width, left, found = len(rows), [pack(row) for row in rows], []
    frames = max(map(row_degree, rows), default=0) + 1
    first_column = pack([(1 << frames) - 1, *[0] * (width - 1)])
    for column in reversed(range(width)):
        pivots: _Pivots = {}
        alone = []
        for packed in left:
            last = packed >> column & first_column
            entry = _absorb(pivots, packed ^ last << column, int(f"{last:b}"[::width], 2), width, 1)
            if entry is not None:
                alone.append(entry)
        if len(alone) > 1 or not alone[0]:
            return [0]
        found += alone
        left = [packed for packed, _ in pivots.values()]
    return found


def _partner(row: Row) -> Row:
    """The row v for which v · u is the shifted symplectic product of any u with `row`, up to a delay."""
    return reverse_row(row[len(row) // 2 :] + row[: len(row) // 2])


def _absorb(pivots: _Pivots, packed: int, trace: int, width: int, trace_width: int = 0) -> int | None:
    """Reduce a packed row into `pivots`. Return None if it is independent, or else the relation found.

    Leading terms are cancelled (Mulders and Storjohann) until the row leads in a column that has no pivot, or
    some row becomes zero. A `trace` is a second packed row, of `trace_width` entries, that undergoes the same
    operations as its row. The trace of the row that became zero is returned. If traces start as unit vectors,
    those returned are a basis of all relations, since the operations are unimodular.
    """
    while packed:
        column = (packed.bit_length() - 1) % width
        if column not in pivots:
            pivots[column] = packed, trace
            return None
        if pivots[column][0] > packed:
            (packed, trace), pivots[column] = pivots[column], (packed, trace)
        other, other_trace = pivots[column]
        delay = (packed.bit_length() - other.bit_length()) // width
        packed ^= other << delay * width
        trace ^= other_trace << delay * trace_width
    return trace


def _row_reduced(rows: Iterable[int], width: int) -> list[int]:
    """A row-reduced basis of the packed rows' module: one whose leading terms lie in distinct columns."""
    pivots: _Pivots = {}
    for packed in rows:
        _absorb(pivots, packed, 0, width)
    return sorted(packed for packed, _ in pivots.values())


def _popov(rows: Iterable[int], width: int) -> list[int]:
    """The Popov form of packed rows: the row-reduced basis with no term a delay of another's leading term."""
    reduced: dict[int, int] = {}
    for packed in _row_reduced(rows, width):
        for position in reversed(range(packed.bit_length() - 1)):
            other = reduced.get(position % width, 0)
            if other and packed >> position & 1 and other.bit_length() <= position + 1:
                packed ^= other << position + 1 - other.bit_length()
        reduced[(packed.bit_length() - 1) % width] = packed
    return list(reduced.values())
