"""Matrices over GF(2)(D), as tuples of rows, with the symplectic product and the paper's expansion."""

from collections.abc import Callable, Iterable, Sequence

from ..rational import ONE, ZERO, Rational

Vector = tuple[Rational, ...]
Matrix = tuple[Vector, ...]
_Residue = Callable[[Rational], Rational]


def identity(size: int) -> Matrix:
    return tuple(tuple(ONE if i == j else ZERO for j in range(size)) for i in range(size))


def scale(factor: Rational, vector: Iterable[Rational]) -> Vector:
    return tuple(factor * entry for entry in vector)


def add_multiple(vector: Vector, factor: Rational, other: Vector) -> Vector:
    """The vector `vector + factor · other`."""
    if not factor:
        return vector
    return tuple(a + factor * b if b else a for a, b in zip(vector, other, strict=True))


def multiply(left: Matrix, right: Matrix) -> Matrix:
    product = []
    for row in left:
        total = (ZERO,) * (len(right[0]) if right else 0)
        for factor, other in zip(row, right, strict=True):
            total = add_multiple(total, factor, other)
        product.append(total)
    return tuple(product)


def adjoint(matrix: Matrix) -> Matrix:
    """The matrix M(1/D)ᵀ: the transpose of M, reversed in time."""
    return tuple(tuple(entry.bar() for entry in column) for column in zip(*matrix, strict=True))


def symplectic_products(left: Matrix, right: Matrix) -> Matrix:
    """The matrix of shifted symplectic products of the rows [Z | X] of `left` and `right`."""
    swapped = tuple(row[len(row) // 2 :] + row[: len(row) // 2] for row in right)
    return multiply(left, adjoint(swapped)) if right else ((),) * len(left)


def _eliminate(rows: Iterable[Vector], residue: _Residue | None = None) -> dict[int, tuple[int, Vector]]:
    """The result of Gaussian elimination in row order: (pivot column, reduced row) by each row's index.

    Dependent rows are left out. If `residue` is given, it is applied to every entry that changes.
    """
    found: dict[int, tuple[int, Vector]] = {}
    for index, row in enumerate(rows):
        for column, earlier in found.values():
            if row[column]:
                row = add_multiple(row, row[column] / earlier[column], earlier)
                row = tuple(map(residue, row)) if residue else row
        pivot = next((column for column, entry in enumerate(row) if entry), None)
        if pivot is not None:
            found[index] = pivot, row
    return found


def left_kernel(matrix: Matrix, residue: _Residue) -> list[Vector]:
    """A basis of the v with v·matrix = 0, in the finite field to which `residue` maps each entry.

    There is one vector for each row that depends on the earlier rows. It has a 1 at that row's index, where
    all the other vectors have 0.
    """
    # The appended identity is reversed. A dependent row's pivot is then its own 1, which no later row has.
    units, width = reversed(identity(len(matrix))), len(matrix[0])
    rows = ((*map(residue, row), *unit) for row, unit in zip(matrix, units, strict=True))
    return [row[width:][::-1] for column, row in _eliminate(rows, residue).values() if column >= width]


def row_basis(matrix: Matrix) -> list[int]:
    """The indices of the rows that do not depend on earlier ones."""
    return list(_eliminate(matrix))


def rank(matrix: Matrix) -> int:
    return len(_eliminate(matrix))


def inverse(matrix: Matrix) -> Matrix:
    """The inverse of a square matrix. Raises ZeroDivisionError if the matrix is singular."""
    size = len(matrix)
    found = _eliminate(row + unit for row, unit in zip(matrix, identity(size), strict=True))
    solved: dict[int, Vector] = {}
    for column, row in reversed(found.values()):
        if column >= size:
            raise ZeroDivisionError("the matrix is singular")
        for later, other in solved.items():
            row = add_multiple(row, row[later], other)
        solved[column] = scale(ONE / row[column], row)
    return tuple(solved[column][size:] for column in range(size))


def principal(matrix: Matrix, indices: Sequence[int]) -> Matrix:
    """The principal submatrix whose rows and columns have the given indices."""
    return tuple(tuple(matrix[i][j] for j in indices) for i in indices)


def expand(matrix: Matrix, l: int) -> Matrix:
    """The l-expansion of a Laurent matrix M.

    Block (s, t) holds the terms of D^(s-t)·M whose exponents are multiples of l, with those exponents divided
    by l. By the paper's lemma, expanding Ω in this way gives the products of the expanded generators.

    >>> to_text(expand(((Rational.from_exponents([-1, 1]),),), 2))
    (('0', 'D^-1+1'), ('1+D', '0'))
    """
    powers = [[entry.exponents() for entry in row] for row in matrix]
    expanded = []
    for s in range(l):
        for row in powers:
            terms: dict[int, list[int]] = {}
            for j, exponents in enumerate(row):
                for exponent in exponents:
                    frame, t = divmod(exponent + s, l)
                    terms.setdefault(t * len(row) + j, []).append(frame)
            expanded.append(
                tuple(Rational.from_exponents(terms[j]) if j in terms else ZERO for j in range(l * len(row)))
            )
    return tuple(expanded)


def expand_checks(checks: Matrix, l: int) -> Matrix:
    """The l-expansion H_l of a check matrix [Z | X], with rows ordered by shift and then by generator."""
    n = len(checks[0]) // 2
    z_part = expand(tuple(row[:n] for row in checks), l)
    x_part = expand(tuple(row[n:] for row in checks), l)
    return tuple(z + x for z, x in zip(z_part, x_part, strict=True))


def to_text(matrix: Matrix) -> tuple[tuple[str, ...], ...]:
    return tuple(tuple(map(str, row)) for row in matrix)
