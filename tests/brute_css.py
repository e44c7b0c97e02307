"""CSS codes by plain enumeration, and what the compiled search selects."""

from fractions import Fraction
from functools import cache
from itertools import combinations_with_replacement, product

from eaqcc.core import Code
from eaqcc.core.algebra.minimal_basis import independent_rows, minimal_basic, row_degree
from eaqcc.core.distance.distances import distances
from eaqcc.core.record import Standing
from eaqcc.core.reduction.finite_depth import has_finite_depth
from eaqcc.search import Family
from eaqcc.search.classes.additive import canonical_code
from eaqcc.search.classes.css import representative
from eaqcc.search.family import space_of, wanted_of
from eaqcc.search.run.sharding import index_ranges
from eaqcc.search.selection.selection import Selection
from eaqcc.search.spaces.css.range_search import search_ranges
from eaqcc.search.spaces.css.rules import ALL_RULES


def css_family(n, generators, degree, **keys):
    return Family(n=n, generators=generators, degree=degree, css=True, **keys)


@cache
def binary_codes(n, rows, degree):
    """The minimal basic matrix of each row space of exactly this degree."""
    if not rows:
        return [()] * (degree == 0)
    spaces = set()
    for profile in combinations_with_replacement(range(degree + 1), rows):
        if sum(profile) == degree:
            for matrix in product(*(product(range(2 << memory), repeat=n) for memory in profile)):
                if sorted(set(matrix)) == list(matrix) or len(set(profile)) > 1:
                    spaces.add(minimal_basic(matrix) if len(independent_rows(matrix)) == rows else ())
    return [space for space in spaces if space and sum(map(row_degree, space)) == degree]


@cache
def every_class(n, generators, degree):
    """The code that stands for each class of CSS codes with no idle qubit and a positive rate."""
    zeros, matrices = (0,) * n, set()
    for rows, low, high in product(range(generators // 2 + 1), range(degree + 1), range(degree + 1)):
        if low + high <= degree and generators - rows < n:
            for xs, zs in product(binary_codes(n, rows, low), binary_codes(n, generators - rows, high)):
                if all(map(any, columns := sorted(zip(*xs, *zs, strict=True)))):
                    matrices.add((rows, tuple(zip(*columns, strict=True))))
    codes = (
        Code(tuple(zeros + row if index < rows else row + zeros for index, row in enumerate(matrix)))
        for rows, matrix in matrices
    )
    classes = {canonical_code(code, css=True) for code in codes if code.rate > 0}
    named = set(map(representative, classes))
    assert len(named) == len(classes)
    return named


@cache
def standing_of(code):
    found = distances(code)
    free, logical = (found.free_distance, found.multiplicity), (found.distance, found.logical_multiplicity)
    return Standing(code.entanglement, *free, code.n, code.id, *logical)


def heads(standings, family):
    """The keys of the top, for each entanglement and ranking."""
    return {
        (entanglement, rank): sorted(s.key_by(rank) for s in standings if s.entanglement == entanglement)[
            : family.top
        ]
        for entanglement in {standing.entanglement for standing in standings}
        for rank in family.rankings
    }


def census_heads(codes, family):
    """What the family must keep of these codes, by the plain analysis of each."""
    codes = [code for code in codes if family.ebits in (None, code.entanglement * code.n)]
    standings = [standing_of(code) for code in codes if not family.finite_depth or has_finite_depth(code)]
    return heads([s for s in standings if s.free_distance >= (family.min_distance or 0)], family)


def selected(family, rules=ALL_RULES):
    selection = Selection(wanted_of(family))
    search_ranges(space_of(family).splits, index_ranges(family, Fraction(0), Fraction(1)), selection, rules)
    return selection
