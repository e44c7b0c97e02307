"""Rows over GF(4)[D], and their images as Pauli rows.

A GF(4) row of n entries is a binary row (a_1, b_1, …, a_n, b_n), for the entries a_j + w·b_j. A GF(4)
module is a binary one closed under multiplication by w, so the binary algebra serves both fields.
Symbols are numbered a + 2b, as galois numbers them: 0, 1, w, W.
"""

from collections.abc import Sequence

from .minimal_basis import Row, independent_rows, null_space, reverse_row


def from_symbols(frames: Sequence[Sequence[int]]) -> Row:
    """The row whose frame t holds the given symbols."""
    return tuple(
        sum((symbol >> plane & 1) << t for t, symbol in enumerate(column))
        for column in zip(*frames, strict=True)
        for plane in (0, 1)
    )


def times_w(row: Row) -> Row:
    """The row with every entry multiplied by w."""
    return tuple(part for a, b in zip(row[::2], row[1::2], strict=True) for part in (b, a ^ b))


def to_pauli(row: Row) -> Row:
    """The Pauli row [Z | X] that a GF(4) row becomes under 1 → Y, w → X, W → Z."""
    return row[::2] + tuple(a ^ b for a, b in zip(row[::2], row[1::2], strict=True))


def from_pauli(row: Row) -> Row:
    """The GF(4) row of a Pauli row [Z | X]: the inverse of `to_pauli`."""
    n = len(row) // 2
    return tuple(part for z, x in zip(row[:n], row[n:], strict=True) for part in (z, z ^ x))


def independent(rows: Sequence[Row]) -> tuple[Row, ...]:
    """The rows that are independent of the earlier rows, over the rational functions GF(4)(D)."""
    doubled = [multiple for row in rows for multiple in (row, times_w(row))]
    return tuple(doubled[index] for index in independent_rows(doubled)[::2])


def _null_space(rows: Sequence[Row]) -> tuple[Row, ...]:
    """The null space over GF(4), in monic Popov form, computed as a binary null space.

    The coefficient of 1 in (a + wb)(c + wd) is ac + bd, which is a binary dot product. h·v is zero exactly
    when that coefficient is zero in both h·v and wh·v. The rows of the binary Popov form then come in pairs:
    a row v of the form over GF(4), and after it a row with the leading term of wv.
    """
    doubled = [multiple for row in rows for multiple in (row, times_w(row))]
    return null_space(doubled, len(rows[0]))[::2]


def dual(rows: Sequence[Row]) -> tuple[Row, ...]:
    """A minimal basic matrix of the sequences orthogonal to every shift of the rows.

    This takes a generator matrix to a check matrix and back, with G(D)·H(1/D)ᵀ = 0 as in the paper.
    """
    return _null_space([reverse_row(row) for row in rows])


def minimal_basic(rows: Sequence[Row]) -> tuple[Row, ...]:
    """A basis of least degrees for the polynomial rows in the span over GF(4)(D), in monic Popov form."""
    return _null_space(_null_space(rows) or [(0,) * len(rows[0])])
