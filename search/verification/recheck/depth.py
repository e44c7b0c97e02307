"""The test of finite depth for `eaqcc verify`, by the invariant factors of Ω and Euclid's algorithm."""

from collections.abc import Sequence

from galois import Poly

from .algebra import Frames, PolyMatrix, WorkLimit, polynomials, products


def has_finite_depth(rows: Sequence[Frames], work: WorkLimit) -> bool:
    """Whether the code with these rows has a finite-depth encoder.

    It has one just if the non-zero invariant factors of Ω, for a basic check matrix, are all powers of D.
    """
    basic = list(map(_frames, _basic(list(map(polynomials, rows)), work)))
    omega, _ = products(basic, basic)
    # Reducing the rows and then the columns leaves a triangle, whose diagonal has those factors' product.
    triangle = _echelon(_transpose(_echelon(omega, work)), work)
    return all(int(row[i]).bit_count() == 1 for i, row in enumerate(triangle))


def _basic(checks: PolyMatrix, work: WorkLimit) -> PolyMatrix:
    """A basic matrix B with the same row space as the check matrix H.

    Column operations show that H = L·B with L lower triangular, and that equation is solved for B.
    """
    lower = _transpose(_echelon(_transpose(checks), work))
    basic: PolyMatrix = []
    for row, factors in zip(checks, lower, strict=True):
        for earlier, factor in zip(basic, factors, strict=False):
            row = _plus_multiple(row, factor, earlier, work)
        basic.append([entry // factors[len(basic)] for entry in row])
    return basic


def _echelon(matrix: PolyMatrix, work: WorkLimit) -> PolyMatrix:
    """The non-zero rows of an echelon form that invertible row operations reach."""
    rows, done = list(matrix), []
    for column in range(len(rows[0]) if rows else 0):
        busy = [row for row in rows if int(row[column])]
        rows = [row for row in rows if not int(row[column])]
        while len(busy) > 1:
            pivot, *others = sorted(busy, key=lambda row: int(row[column]))
            others = [_plus_multiple(row, row[column] // pivot[column], pivot, work) for row in others]
            busy = [pivot, *(row for row in others if int(row[column]))]
            rows += [row for row in others if not int(row[column])]
        done += busy
    return done


def _plus_multiple(row: list[Poly], factor: Poly, other: list[Poly], work: WorkLimit) -> list[Poly]:
    """The row `row` + `factor`·`other`. Its cost is charged to `work`."""
    work.spend(sum(1 + int(entry).bit_length() // 64 for entry in other if int(entry)))
    return [a + factor * b if int(b) else a for a, b in zip(row, other, strict=True)]


def _transpose(matrix: PolyMatrix) -> PolyMatrix:
    return [list(column) for column in zip(*matrix, strict=True)]


def _frames(row: list[Poly]) -> Frames:
    """A row of 2n polynomials [Z | X] as frames of Pauli letters."""
    bits, n = list(map(int, row)), len(row) // 2
    return [
        "".join(
            "IZXY"[(z >> time & 1) + 2 * (x >> time & 1)] for z, x in zip(bits[:n], bits[n:], strict=True)
        )
        for time in range(max(bits).bit_length())
    ]
