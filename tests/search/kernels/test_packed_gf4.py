"""Packed GF(4) polynomials against lists of symbols."""

import random

import numba

from eaqcc.search.kernels import packed_gf4

TIMES = [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 3, 1], [0, 3, 1, 2]]


def packed(symbols):
    return sum(symbol << 2 * t for t, symbol in enumerate(symbols))


def product(left, right):
    result = [0] * (len(left) + len(right) - 1)
    for s, a in enumerate(left):
        for t, b in enumerate(right):
            result[s + t] ^= TIMES[a][b]
    return result


def monic(symbols):
    inverse = TIMES[symbols[-1]].index(1)
    return [TIMES[inverse][symbol] for symbol in symbols]


def euclid(left, right):
    while right:
        right = monic(right)
        while len(left) >= len(right):
            multiple = product([0] * (len(left) - len(right)) + left[-1:], right)
            left = [a ^ b for a, b in zip(left, multiple, strict=True)]
            while left and not left[-1]:
                left.pop()
        left, right = right, left
    return left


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
        a, b = product(a, common), product(b, common)
        ab = product(a, b)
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
