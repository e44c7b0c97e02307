"""Proofs that the paper's procedure finishes at no expansion.

docs/methods/convergence.md gives the arguments.
"""

from collections.abc import Iterator

from ..algebra.rational_matrix import Matrix, inverse, multiply, principal, row_basis
from ..rational import Rational
from .gram_schmidt_outcome import PaperProcedure

# The search for a cycle runs on an expansion with this many rows, which bounds its cost.
_CYCLE_ROWS = 512
# Up to this reach, two products are equal if their values in the kernel's field are. For a/b and c/d, the
# polynomial ad - bc then fits in 64 bits.
_CYCLE_REACH = 15
# Inverting Ω takes seconds once its number of entries times its reach passes this.
_INVERSE_COST = 1 << 15


def has_no_last_pair(omega: Matrix) -> bool:
    """Whether the paper's procedure is proved never to finish, because no pair of rows can come last.

    The proof covers every expansion and every order of pairs.

    >>> from eaqcc.core import parse
    >>> has_no_last_pair(parse("YX|XX; ZZ|ZI").omega)
    True
    """
    return any(_has_no_last_pair(principal(omega, block)) for block in _blocks(omega))


def periodicity_bound(procedure: PaperProcedure) -> int | None:
    """An expansion past which the paper's procedure only repeats its earlier outcomes, or None.

    None means that no such expansion was found.

    The procedure works from both ends of the expanded frame, and leaves the middle as it is. Once the
    rows at the ends return to an earlier state, a longer middle changes nothing.
    """
    import numpy as np

    if procedure.reach > _CYCLE_REACH:
        return None
    generators, margin = len(procedure.omega), 2 * procedure.memory
    l = _CYCLE_ROWS // generators
    # The ends are the frames below `head` and from `tail` on.
    head, tail = margin, l - margin
    if tail - head <= procedure.memory:
        return None
    seen = set()
    for pair, products in procedure.pairs(l):
        for row in pair:
            if (frame := row // generators) < tail:
                head = max(head, frame + 1 + margin)
            else:
                tail = min(tail, frame - margin)
        if tail - head <= procedure.memory:
            break
        early = np.flatnonzero(products[: head * generators].any(axis=1)).tolist()
        late = (np.flatnonzero(products[tail * generators :].any(axis=1)) + tail * generators).tolist()
        state = len(early), products[early + late][:, early + late].tobytes()
        if state in seen:
            return head + l - tail + procedure.memory
        seen.add(state)
    return None


def worth_proving(procedure: PaperProcedure) -> bool:
    """Whether it is worth looking for a proof that the paper's procedure never finishes.

    The answer is yes if Ω is small enough to invert, and is either singular or has a generator that cannot be
    in the last pair. This is only a guess, to save time: a wrong answer can miss a proof, but never gives a
    false one.
    """
    if not 0 < len(procedure.omega) ** 2 * procedure.reach <= _INVERSE_COST:
        return False
    try:
        return any(_constant_term(row[i]) for i, row in enumerate(inverse(procedure.omega)))
    except ZeroDivisionError:
        return True


def _has_no_last_pair(omega: Matrix) -> bool:
    """The test of `has_no_last_pair`, for one connected block of Ω."""
    basis = row_basis(omega)
    dual = inverse(principal(omega, basis))
    others = tuple(tuple(row[j] for j in basis) for i, row in enumerate(omega) if i not in basis)
    relations = multiply(others, dual)
    barred = [not any(row[i] for row in relations) and _constant_term(dual[i][i]) for i in range(len(basis))]
    rest = principal(dual, [i for i in range(len(basis)) if not barred[i]])
    return not any(map(any, rest))


def _blocks(omega: Matrix) -> Iterator[list[int]]:
    """Yield the row indices of each connected block of Ω, in which non-zero products join the rows.

    Rows of zeros are left out.
    """
    unseen = {i for i, row in enumerate(omega) if any(row)}
    while unseen:
        block = [unseen.pop()]
        for i in block:
            neighbours = {j for j in unseen if omega[i][j]}
            unseen -= neighbours
            block += neighbours
        yield block


def _constant_term(value: Rational) -> bool:
    """The coefficient of D^0 when a rational function is written as a series in ascending powers of D."""
    if not value or value.shift > 0:
        return False
    terms = 1 - value.shift
    return bool(value.numerator.mul_low(value.denominator.inverse_series_trunc(terms), terms)[terms - 1])
