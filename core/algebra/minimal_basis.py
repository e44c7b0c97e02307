"""Minimal bases of modules over GF(2)[D], by cancelling the leading terms of packed rows."""

from collections.abc import Iterable, Sequence

from .packing import Row as Row
from .packing import pack, unpack
from .packing import set_bits as set_bits


def row_degree(row: Row) -> int:
    return max(row).bit_length() - 1


def reverse_row(row: Row) -> Row:
    """The row read backwards in time, starting in frame 0."""
    frames = row_degree(row) + 1
    return tuple(int(f"{entry:0{frames}b}"[::-1], 2) for entry in row)


def shifted_products(rows: Sequence[Row], memory: int) -> list[Row]:
    """D^memory times the shifted symplectic product of each row [Z | X] with each."""
    width = len(rows[0])
    swapped = [pack(row[width // 2 :] + row[: width // 2]) for row in rows]
    delayed = range(2 * memory + 1)
    return [
        tuple(sum(((word >> t * width & other).bit_count() & 1) << t for t in delayed) for other in swapped)
        for word in (pack(row) << memory * width for row in rows)
    ]


def independent_rows(rows: Sequence[Row]) -> list[int]:
    """The indices of the rows outside the rational span of the earlier ones."""
    pivots: dict[int, tuple[int, int]] = {}
    return [index for index, row in enumerate(rows) if not _absorb(pivots, pack(row), 1, len(row))[0]]


def null_space(rows: Sequence[Row], width: int) -> tuple[Row, ...]:
    """The minimal basic matrix, in Popov form, of all v with row · v = 0 for every row.

    The form is unique, so equal spaces give equal matrices. Degrees ascend.

    >>> null_space([(0b11, 0b101)], 2)
    ((3, 1),)
    """
    pivots: dict[int, tuple[int, int]] = {}
    relations = []
    for j in range(width):
        column = pack([row[j] for row in rows])
        vanished, relation = _absorb(pivots, column, 1 << j, len(rows), width)
        if vanished:
            relations.append(relation)
    return tuple(unpack(word, width) for word in _popov(relations, width))


def minimal_basic(rows: Sequence[Row]) -> tuple[Row, ...]:
    """The basis of least degrees for all polynomial rows in the rational span, in Popov form."""
    width = len(rows[0])
    return null_space(null_space(rows, width), width)


def minimal_degree(rows: Sequence[Row]) -> int:
    """The sum of the row degrees of `minimal_basic`, for independent rows, without finding that basis.

    It is the highest degree of a full-size minor, less the degree of those minors' common divisor. Reducing
    the rows shows the first, and reducing the columns the second.

    >>> minimal_degree([(0b11, 0b101)])
    1
    """
    return _reduced_degree(rows) - _reduced_degree(list(zip(*rows, strict=True)))


def _reduced_degree(rows: Sequence[Row]) -> int:
    width = len(rows[0])
    pivots: dict[int, tuple[int, int]] = {}
    for row in rows:
        _absorb(pivots, pack(row), 0, width)
    return sum((word.bit_length() - 1) // width for word, _ in pivots.values())


def diagonal(rows: Sequence[Row]) -> list[int]:
    """The diagonal of a triangular form of a square matrix, or [0] if it is singular.

    Its product is the determinant. Reducing all columns but the last leaves one row with nothing else, and
    raises no degree in the others (Mulders and Storjohann).

    >>> diagonal([(0b10, 0b1), (0b1, 0b11)])
    [7, 1]
    """
    width, words, found = len(rows), [pack(row) for row in rows], []
    frames = max(map(row_degree, rows), default=0) + 1
    first_column = pack([(1 << frames) - 1, *[0] * (width - 1)])
    for column in reversed(range(width)):
        pivots: dict[int, tuple[int, int]] = {}
        alone = []
        for word in words:
            last = word >> column & first_column
            vanished, entry = _absorb(pivots, word ^ last << column, int(f"{last:b}"[::width], 2), width, 1)
            alone += [entry] * vanished
        if len(alone) > 1 or not alone[0]:
            return [0]
        found += alone
        words = [word for word, _ in pivots.values()]
    return found


def _absorb(
    pivots: dict[int, tuple[int, int]], word: int, trace: int, width: int, trace_width: int = 0
) -> tuple[bool, int]:
    """Cancel leading terms (Mulders and Storjohann) until the word takes a free pivot or some word vanishes.

    `trace` undergoes the same operations. They are unimodular, so the traces of vanished words are a
    basis of all relations.
    """
    while word:
        column = (word.bit_length() - 1) % width
        if column not in pivots:
            pivots[column] = word, trace
            return False, 0
        if pivots[column][0] > word:
            (word, trace), pivots[column] = pivots[column], (word, trace)
        other, other_trace = pivots[column]
        delay = (word.bit_length() - other.bit_length()) // width
        word ^= other << delay * width
        trace ^= other_trace << delay * trace_width
    return True, trace


def _popov(words: Iterable[int], width: int) -> list[int]:
    pivots: dict[int, tuple[int, int]] = {}
    for word in words:
        _absorb(pivots, word, 0, width)
    reduced: dict[int, int] = {}
    for word in sorted(word for word, _ in pivots.values()):
        for position in reversed(range(word.bit_length() - 1)):
            other = reduced.get(position % width, 0)
            if other and word >> position & 1 and other.bit_length() <= position + 1:
                word ^= other << position + 1 - other.bit_length()
        reduced[(word.bit_length() - 1) % width] = word
    return list(reduced.values())
