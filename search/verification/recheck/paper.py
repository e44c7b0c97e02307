"""The paper's procedure for `eaqcc verify`, replayed on Ω alone and without fractions."""

from itertools import combinations

from galois import Poly

from .algebra import PolyMatrix, WorkLimit, determinant, eliminate, exponents, poly_of

_ZERO = poly_of(0)


def finishes(omega: PolyMatrix, delay: int, l: int, work: WorkLimit) -> bool:
    """Whether Gram-Schmidt sets every row aside at expansion l, for Ω given as D^delay·Ω.

    Decoupling a pair leaves its Schur complement. By Sylvester's identity that is a matrix of minors over
    the minor of the rows set aside, so one denominator serves, and every division is exact.
    """
    work.spend((l * len(omega)) ** 2 // 8)
    block, denominator = _expand(omega, delay, l), poly_of(1)
    while left := [i for i, row in enumerate(block) if any(map(int, row))]:
        commuting = [i for i in left if not int(block[i][i])]
        pairs = [(i, j) for i, j in combinations(commuting, 2) if int(block[i][j])]
        if not pairs:
            return False
        unit = _without_delay(denominator)
        i, j = next(((i, j) for i, j in pairs if _without_delay(block[i][j]) == unit), pairs[0])
        rest = [a for a in left if a not in (i, j)]
        minor, square = block[i][j] * block[j][i], denominator * denominator
        block = [_decouple(block, a, (i, j), rest, minor, square) for a in rest]
        work.spend(sum(1 for row in block for entry in row if int(entry)) + len(rest) ** 2 // 32)
        denominator = minor // denominator
    return True


def has_no_last_pair(omega: PolyMatrix, delay: int, work: WorkLimit) -> bool:
    """Whether some diagonal block of Ω has no pair of rows that Gram-Schmidt could take last.

    That proves that the paper's procedure never converges, in any order of pairs. Ω is given as D^delay·Ω.
    """
    blocks: list[set[int]] = []
    for index, row in enumerate(omega):
        if any(map(int, row)):
            block = {index} | {j for j, entry in enumerate(row) if int(entry)}
            joined = [other for other in blocks if other & block]
            blocks = [other for other in blocks if other not in joined] + [block.union(*joined)]
    return any(
        _has_no_last_pair([[omega[i][j] for j in block] for i in block], delay, work) for block in blocks
    )


def _has_no_last_pair(omega: PolyMatrix, delay: int, work: WorkLimit) -> bool:
    """Whether one connected block of Ω has no pair of rows that could be taken last."""
    work.spend(len(omega) ** 4 // 8)
    basis = eliminate(omega)[0]
    delta = determinant(omega, basis, basis)

    def cofactor(i: int, j: int) -> Poly:
        return determinant(omega, [a for a in basis if a != i], [b for b in basis if b != j])

    def is_never_last(i: int) -> bool:
        # A diagonal entry is its own time reversal, so its series in 1/D has the constant term of that in D.
        if not int(cofactor(i, i) * poly_of(1 << delay) // delta) & 1:
            return False
        # A row is in no relation exactly when the rank falls without it.
        return len(eliminate(omega[:i] + omega[i + 1 :])[0]) < len(basis)

    free = [i for i in basis if not is_never_last(i)]
    return not any(int(cofactor(i, j)) for i in free for j in free)


def _decouple(
    block: PolyMatrix, a: int, pair: tuple[int, int], rest: list[int], minor: Poly, square: Poly
) -> list[Poly]:
    """Row `a` of the matrix after the rows `pair` are set aside, on the columns `rest`.

    Each entry is a 3 × 3 minor that borders the pair, divided by `square`. Zero terms are skipped.
    """
    i, j = pair
    terms = [(minor, block[a]), (block[a][i] * block[i][j], block[j]), (block[a][j] * block[j][i], block[i])]
    terms = [(factor, row) for factor, row in terms if int(factor)]
    sums = [[factor * row[b] for factor, row in terms if int(row[b])] for b in rest]
    return [sum(parts[1:], parts[0]) // square if parts else _ZERO for parts in sums]


def _expand(omega: PolyMatrix, delay: int, l: int) -> PolyMatrix:
    """The matrix Ω of the code expanded by l, times a power of D. Its rows go by shift, then by generator."""
    powers = [[exponents(entry, delay) for entry in row] for row in omega]
    lift = delay // l + 1
    return [
        [
            poly_of(sum(1 << lift + (power + s - t) // l for power in entry if (power + s - t) % l == 0))
            for t in range(l)
            for entry in row
        ]
        for s in range(l)
        for row in powers
    ]


def _without_delay(poly: Poly) -> int:
    """A non-zero polynomial divided by its lowest power of D, as the bits of an integer."""
    bits = int(poly)
    return bits // (bits & -bits)
