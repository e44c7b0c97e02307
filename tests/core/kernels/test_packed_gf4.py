"""Packed GF(4) polynomials against lists of symbols."""

import random

import numba
from plain_gf4 import TIMES, euclid, monic, packed, times

from eaqcc.core.kernels import packed_gf4


@numba.njit
def compiled(a, b):
    ab = packed_gf4.multiply(a, b)
    return (
        ab,
        packed_gf4.gcd(a, b),
        packed_gf4.least_multiple(ab),
        packed_gf4.conjugate(ab),
        packed_gf4.twist(ab),
        packed_gf4.reverse(ab, packed_gf4.degree_of(ab)),
        packed_gf4.weight_of(ab),
        packed_gf4.delay_of(ab),
    )


def test_each_operation_up_to_the_widest_word():
    rng = random.Random(1)
    for _ in range(500):
        size = rng.choice([1, 3, 14])
        common, a, b = ([*rng.choices(range(4), k=count), rng.randint(1, 3)] for count in (1, size, size))
        a, b = times(a, common), times(b, common)
        ab = times(a, b)
        assert compiled(packed(a), packed(b)) == (
            packed(ab),
            packed(euclid(a, b)),
            packed(monic(ab)),
            packed(TIMES[symbol][symbol] for symbol in ab),
            packed(TIMES[symbol][1 + t % 3] for t, symbol in enumerate(ab)),
            packed(reversed(ab)),
            len(ab) - ab.count(0),
            next(t for t, symbol in enumerate(ab) if symbol),
        )
