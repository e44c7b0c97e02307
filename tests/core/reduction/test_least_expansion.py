import random
from itertools import count
from math import prod

import pytest
from flint import fmpz, nmod_poly
from forms import determinant, random_codes
from support import REFERENCE_CODES

from eaqcc.core import InputError, parse
from eaqcc.core.algebra.periods import period
from eaqcc.core.algebra.rational_matrix import expand, principal, row_basis
from eaqcc.core.rational import ONE, Rational, poly_from_bits
from eaqcc.core.reduction.least_expansion import (
    expansion_for,
    least_expansion,
    least_frame,
    obstruction,
    obstruction_of,
)

D = nmod_poly([0, 1], 2)


def odd_self_reciprocal_factors(poly):
    return {str(p) for p, times in poly.factor()[1] if times % 2 and p.degree() > 1 and p == p.reverse()}


def self_reciprocal_irreducible(rng, half):
    while True:
        low = [1] + [rng.getrandbits(1) for _ in range(half - 1)]
        p = nmod_poly([*low, 1, *low[::-1]], 2)
        if p.factor()[1] == [(p, 1)]:
            return p


@pytest.mark.parametrize("line", REFERENCE_CODES, ids=lambda line: line["code"][:24])
def test_reference_least_expansions(line):
    assert least_expansion(parse(line["code"]).omega) == line["least_expansion"]


def test_the_criterion_equals_the_rank_and_determinant_of_the_expansion_itself():
    leasts = set()
    for code in random_codes(1, 240):
        least = least_expansion(code.omega)
        if least * len(code.rows) > 24:
            continue
        leasts.add(least)
        for l in range(1, least + 2):
            expanded = expand(code.omega, l)
            basis = row_basis(expanded)
            factors = odd_self_reciprocal_factors(determinant(principal(expanded, basis)).numerator)
            predicted = obstruction(code.omega).expanded(l)
            assert {str(p.numerator) for p in predicted.factors} == factors
            assert predicted.odd_rank == len(basis) % 2
            assert obstruction(code.omega).allows(l) == (not predicted)
            assert l > least or bool(predicted) == (l < least)
    assert leasts >= {1, 2, 3, 5, 6, 9, 10}


def test_the_least_of_many_factors_equals_a_scan():
    """Factors of one period can cancel each other, so the least l is often below the common period."""
    rng = random.Random(2)
    pool = [p for order in (15, 33, 51, 65, 99) for p, _ in (D**order + 1).factor()[1] if p == p.reverse()]
    pool = [p for p in pool if p.degree() > 1]
    below_the_period = 0
    for _ in range(120):
        delta, rank = prod(rng.choices(pool, k=rng.randint(2, 6))), rng.randint(1, 2)
        blocked = obstruction_of(Rational(delta), rank)
        common = 2 * period(prod((p.numerator for p in blocked.factors), start=D**0))
        scanned = next(l for l in range(1, common + 1) if common % l == 0 and not blocked.expanded(l))
        assert expansion_for(Rational(delta), rank) == scanned
        below_the_period += 2 * scanned < common
    assert below_the_period > 10


def test_a_factor_and_its_twist_cancel_at_three():
    rng = random.Random(3)
    p = self_reciprocal_irreducible(rng, 45)
    # The roots of p(D³) are α, wα and Wα for each cube root α, and their cubes agree.
    factors = [q for q, _ in p.compose(D**3).factor()[1]]
    while len(factors) != 3:
        p = self_reciprocal_irreducible(rng, 45)
        factors = [q for q, _ in p.compose(D**3).factor()[1]]
    assert period(p) > 10**9
    assert expansion_for(Rational(factors[0] * factors[1]), 2) == 3


@pytest.mark.parametrize("half", [70, 150])
def test_a_least_expansion_past_64_bits_is_the_exact_order(half):
    p = self_reciprocal_irreducible(random.Random(half), half)
    l = expansion_for(Rational(p), 2)
    assert l > 2**64
    assert D.pow_mod(l, p).is_one()
    assert not any(D.pow_mod(l // int(prime), p).is_one() for prime, _ in fmpz(l).factor())


def test_a_long_factor_is_answered_if_its_period_is_short_and_refused_if_not():
    assert expansion_for(Rational(D**1301 + 1) / Rational(D + 1), 2) == 1301
    # D^d·p(D + 1/D) is irreducible and self-reciprocal, since p is irreducible and has a linear term.
    p = poly_from_bits(1 << 865 | 0b11)
    hard = sum(D ** (865 - t) * (D**2 + 1) ** t for t in range(866) if p[t])
    with pytest.raises(InputError, match="degree 1730"):
        expansion_for(Rational(hard), 2)


def test_the_period_equals_its_definition():
    for bits in range(1, 512, 2):
        poly = poly_from_bits(bits)
        assert period(poly) == next(n for n in count(1) if not (D**n + 1) % poly)


def test_an_odd_rank_alone_needs_two():
    assert (expansion_for(ONE, 0), expansion_for(ONE, 2), expansion_for(ONE, 3)) == (1, 1, 2)


def test_the_least_frame_is_given_past_any_cap():
    frame = least_frame(parse("ww1w|1w0w|w11W|www1|101w"))
    assert (frame.expansion, frame.frame, frame.ebits, frame.ancillas, frame.information) == (
        129,
        516,
        129,
        0,
        387,
    )
