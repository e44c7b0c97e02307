"""The search for the one or two generators whose addition gives an expanded code a standard form.

An added generator commutes with the ancillas' stabilizers and raises the rank of Ω by one. The last one added
must also leave no obstruction. Rows of low weight often qualify, so they are tried first. If none does, a
construction finds one, and docs/methods/convergence.md proves that it cannot fail.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from itertools import combinations
from math import prod
from operator import xor
from random import Random

from ..algebra import minimal_span, packing
from ..algebra.minimal_basis import Row, commutant, independent_rows, minimal_basic, radical
from ..algebra.rational_matrix import multiply
from ..code import Code, expanded
from ..rational import ZERO, Rational
from .construction import construct
from .least_expansion import determinant_and_rank, obstruction, obstruction_of

# Each sampled row is a sum of this many basis rows. For each memory and count, `_DRAWS` sums are drawn.
_TERMS = (1, 2, 3, 4, 6, 8, 16)
_DRAWS = 16
# The sampled rows may be this many frames longer than the longest basis row.
_EXTRA_MEMORY = 2


def complete(code: Code, l: int) -> Code:
    """The l-expansion of a code, followed by the fewest added generators that give it a standard form.

    >>> from eaqcc.core import parse
    >>> print(complete(parse("X|Z"), 3))
    XZI; IXZ; IIX|ZII; ZII
    """
    completed = expanded(code, l)
    for _ in range(obstruction(code.omega).generators_to_add(l)):
        row = _first_that_fits(completed, _light_rows(code, l)) or _constructed_generator(completed)
        completed = Code((*completed.rows, row))
    return completed


def _first_that_fits(code: Code, rows: Iterable[Row]) -> Row | None:
    """The first of the rows that can be added to the code as a generator, or None.

    The row must raise the rank of Ω by one. If the rank is then even, no obstruction may be left.
    """
    rank = determinant_and_rank(code.omega)[1] + 1
    for row in rows:
        delta, reached = determinant_and_rank(Code((*code.rows, row)).omega)
        if reached == rank and (rank % 2 or not obstruction_of(delta, rank)):
            return row
    return None


def _light_rows(code: Code, l: int) -> Iterator[Row]:
    """Candidates for an added generator: a seeded sample of rows, sorted by memory and then by weight.

    Every candidate commutes with the ancillas' stabilizers.
    """
    width, rng = 2 * l * code.n, Random(0)
    unexpanded = _light_basis(commutant(radical(code.rows), 2 * code.n), 2 * code.n)
    basis = packing.expand([packing.to_row(row, 2 * code.n) for row in unexpanded], l)
    memories = {row: packing.last_frame(row, width) for row in basis}
    longest, sample = max(memories.values()), set()
    for memory in sorted({*memories.values(), *range(longest, longest + _EXTRA_MEMORY + 1)}):
        terms = [row << t * width for row in basis for t in range(memory - memories[row] + 1)]
        sums = (reduce(xor, rng.sample(terms, min(count, len(terms)))) for count in _TERMS * _DRAWS)
        # Delaying a row by unexpanded frames only renumbers the code's generators, so one delay is enough.
        sample |= {packing.from_frame_zero(row, 2 * code.n) for row in sums}
    return (packing.to_row(row, width) for row in sorted(sample, key=lambda row: _size(row, width)))


def _constructed_generator(code: Code) -> Row:
    """The next generator to add, as section 5 of docs/methods/convergence.md constructs it."""
    width, blocked = 2 * code.n, obstruction(code.omega)
    basis = _light_basis(commutant(code.rows, width), width)
    if blocked.odd_rank:
        found = _with_obstruction(Code(tuple(packing.to_row(row, width) for row in basis)), blocked.factors)
    else:
        sums = (row ^ other << delay for row, other in combinations([0, *basis], 2) for delay in (0, width))
        found = packing.to_row(next(row for row in sums if not packing.is_isotropic(row, width)), width)
    # Any row of the larger row space that lies outside the code's own gives the same code.
    larger = _light_basis(minimal_basic([*code.rows, found]), width)
    rows = [*code.rows, *(packing.to_row(row, width) for row in larger)]
    return rows[independent_rows(rows)[-1]]


def _with_obstruction(space: Code, factors: Sequence[Rational]) -> Row:
    """A row x in the span of `space` whose self-product ⟨x,x⟩ has the obstruction `factors`.

    `factors` must be the obstruction of `space` too.

    Adjoining a formal row z with such a self-product cancels the obstruction, so there is a standard form.
    Each row x + c·z of that form has the self-product 0, so ⟨x,x⟩ = c·c̄·⟨z,z⟩.
    """
    centred = (Rational(p.numerator, shift=-p.numerator.degree() // 2) for p in factors)
    wanted = prod(centred, start=Rational.from_exponents([-1, 1]))
    products = (*((*row, ZERO) for row in space.omega), (*[ZERO] * len(space.rows), wanted))
    transform = tuple(row[:-1] for row in construct(products).standard_transform() if row[-1])
    found = (minimal_basic([packing.finite_row(row)])[0] for row in multiply(transform, space.checks))
    return min(found, key=lambda row: _size(packing.from_row(row), len(row)))


def _light_basis(rows: Sequence[Row], width: int) -> list[int]:
    """A basis of least degrees for the rows' module, packed, with the shortest row first."""
    basis = minimal_span.light_basis([packing.from_row(row) for row in rows], width)
    return sorted(basis, key=lambda row: _size(row, width))


def _size(packed: int, width: int) -> tuple[int, int, int]:
    """The sort key of a packed row: its memory, then its weight, then its bits.

    Memory sets a circuit's span, and weight sets its number of gates.
    """
    return packing.last_frame(packed, width), packing.weight(packed), packed
