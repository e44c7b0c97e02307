"""Random codes and matrices written as text, for the tests of expansion and reduction."""

import random
from functools import cache

from support import random_gf4_code, random_pauli_code

from eaqcc.core.rational import ONE, Rational

# More generators than 2n, or an odd number, make Ω singular.
SHAPES = [
    (random_pauli_code, 1, 1, 4),
    (random_pauli_code, 1, 2, 1),
    (random_pauli_code, 2, 2, 1),
    (random_pauli_code, 2, 2, 2),
    (random_pauli_code, 2, 3, 1),
    (random_pauli_code, 3, 3, 1),
    (random_pauli_code, 3, 4, 1),
    (random_pauli_code, 3, 5, 0),
    (random_gf4_code, 3, 1, 2),
    (random_gf4_code, 2, 1, 3),
    (random_gf4_code, 3, 2, 1),
    (random_gf4_code, 4, 2, 1),
]


@cache
def random_codes(seed, count):
    rng = random.Random(seed)
    return [make(rng, *shape) for make, *shape in (SHAPES[i % len(SHAPES)] for i in range(count))]


def laurent(text):
    powers = {"1": 0, "D": 1}
    terms = [] if text == "0" else text.split("+")
    return Rational.from_exponents(powers[term] if term in powers else int(term[2:]) for term in terms)


def matrix(*rows):
    """Entries are parted by spaces, a bar is ignored, and a fraction is written a/b with no brackets."""

    def entry(text):
        top, _, bottom = text.partition("/")
        return laurent(top) / (laurent(bottom) if bottom else ONE)

    return tuple(tuple(map(entry, row.replace("|", " ").split())) for row in rows)
