"""The algebra of `eaqcc verify`, on galois and plain integers. It must not use the algebra in `core`.

A row is a list of frames, and a frame is a string of Pauli letters, as the catalog stores them.
"""

from collections.abc import Callable, Sequence

from galois import Poly

Frames = Sequence[str]
PolyMatrix = list[list[Poly]]

# The polynomial over GF(2) with an integer's bits. It is Poly.Int in galois 0.4, and Poly itself from 0.5 on.
poly_of: Callable[[int], Poly] = getattr(Poly, "Int", Poly)

# The Pauli letters of w·s and of W·s, for the GF(4) symbols s = 0, 1, w, W.
_IMPORTS = [str.maketrans("01wW", "IXZY"), str.maketrans("01wW", "IZYX")]


class TooLarge(Exception):
    """Raised when part of a recheck cannot be done, mostly for its size. The message gives the reason."""


class WorkLimit:
    """The number of operations that a recheck may still spend. Past it, TooLarge(`purpose`) is raised."""

    def __init__(self, amount: int, purpose: str) -> None:
        self.left, self.purpose = amount, purpose

    def spend(self, amount: int) -> None:
        self.left -= amount
        if self.left < 0:
            raise TooLarge(self.purpose)


class BinarySpace:
    """A vector space over GF(2), kept as an echelon basis. Each vector is the bits of an integer."""

    def __init__(self, vectors: Sequence[int] = ()) -> None:
        self.basis: dict[int, int] = {}
        for vector in vectors:
            self.add(vector)

    def remainder(self, vector: int) -> int:
        """The vector reduced by the basis until its top bit is no pivot. It is 0 just for a member."""
        while vector.bit_length() in self.basis:
            vector ^= self.basis[vector.bit_length()]
        return vector

    def add(self, vector: int) -> None:
        if vector := self.remainder(vector):
            self.basis[vector.bit_length()] = vector


def read_rows(text: str) -> tuple[list[Frames], int | None]:
    """The Pauli rows of a matrix written in Pauli or GF(4) frames, and its k if it is over GF(4).

    Any other text gives no rows.
    """
    classical = set(text) <= set("01wW|; ")
    images = [text.translate(table) for table in _IMPORTS] if classical else [text]
    rows: list[Frames] = [row.split("|") for image in images for row in image.split("; ")]
    frames = [frame for row in rows for frame in row]
    n = len(frames[0])
    if not n or any(len(frame) != n or set(frame) - set("IXYZ") for frame in frames):
        return [], None
    return rows, n - len(rows) // 2 if classical else None


def anticommute(first: str, second: str) -> bool:
    """Whether two one-qubit Pauli letters anticommute."""
    return first != second and "I" not in (first, second)


def polynomials(row: Frames) -> list[Poly]:
    """A row of Pauli frames as its 2n polynomials in D: the Z half, and then the X half."""
    return [
        poly_of(sum((frame[qubit] in letters) << time for time, frame in enumerate(row)))
        for letters in ("ZY", "XY")
        for qubit in range(len(row[0]))
    ]


def products(left: Sequence[Frames], right: Sequence[Frames]) -> tuple[PolyMatrix, int]:
    """The shifted symplectic products of the rows `left` with the rows `right`, times D^m, and that m.

    The delay m is large enough to make every entry a polynomial.
    """
    n, delay = len(right[0][0]), max(map(len, right)) - 1
    backwards = [polynomials(["I" * n] * (delay + 1 - len(row)) + list(row)[::-1]) for row in right]
    return [
        [
            sum((a * b for a, b in zip(row, other[n:] + other[:n], strict=True)), poly_of(0))
            for other in backwards
        ]
        for row in map(polynomials, left)
    ], delay


def exponents(poly: Poly, delay: int) -> list[int]:
    """The powers of D in poly / D^delay, ascending."""
    return [power - delay for power, bit in enumerate(reversed(f"{int(poly):b}")) if bit == "1"]


def eliminate(matrix: PolyMatrix) -> tuple[list[int], Poly]:
    """The indices of the rows that are independent of earlier rows, and a non-zero minor on those rows."""
    return _eliminate(matrix, len(matrix))[:2]


def remainders(basis: PolyMatrix, rows: PolyMatrix) -> PolyMatrix:
    """What is left of each of `rows` after elimination by the rows of `basis`.

    The map is linear, and gives zero just for a row in the span of `basis`.
    """
    return _eliminate(basis + rows, len(basis))[2]


def _eliminate(matrix: PolyMatrix, pivots: int) -> tuple[list[int], Poly, PolyMatrix]:
    """Bareiss's fraction-free elimination, with pivots from the first `pivots` rows.

    Returns the indices of the independent pivot rows, a non-zero minor on them, and the reduced later rows.
    """
    independent, minor, rows = [], poly_of(1), list(matrix)
    for index in range(pivots):
        pivot_row = rows[index]
        column = next((column for column, entry in enumerate(pivot_row) if int(entry)), None)
        if column is None:
            continue
        pivot = pivot_row[column]
        for later in range(index + 1, len(rows)):
            factor = rows[later][column]
            rows[later] = [
                (pivot * a + factor * b) // minor if int(a) or (int(factor) and int(b)) else a
                for a, b in zip(rows[later], pivot_row, strict=True)
            ]
        independent.append(index)
        minor = pivot
    return independent, minor, rows[pivots:]


def determinant(matrix: PolyMatrix, rows: Sequence[int], columns: Sequence[int]) -> Poly:
    """The determinant of the submatrix on these rows and columns."""
    independent, minor = eliminate([[matrix[i][j] for j in columns] for i in rows])
    return minor if len(independent) == len(rows) else poly_of(0)


def binary_degree(rows: Sequence[Frames]) -> int:
    """The degree ν of r independent rows, from how many checks they put on a window of T frames.

    The errors in the window that have no syndrome are spanned by the shifts of a minimal generator matrix,
    whose row degrees add up to ν. So once T ≥ ν their dimension is (2n − r)T − ν, and the checks have rank
    rT + ν.
    """
    window, width = sum(map(len, rows)), 2 * len(rows[0][0])
    checks = BinarySpace()
    for row in rows:
        bits = int("".join(row).translate(str.maketrans({"I": "00", "X": "01", "Z": "10", "Y": "11"})), 2)
        for shift in range(1, window + len(row)):
            checks.add((bits << shift * width >> len(row) * width) % 2 ** (window * width))
    return len(checks.basis) - len(rows) * window
