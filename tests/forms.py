"""Random codes and matrices written as text, for the tests of expansion and reduction."""

import random
from functools import cache, reduce
from itertools import cycle, product
from operator import xor

from support import random_gf4_code, random_pauli_code

from eaqcc.core import Code, parse, tradeoff
from eaqcc.core.algebra import gf4
from eaqcc.core.algebra.minimal_basis import commutant
from eaqcc.core.algebra.packing import from_row, to_row
from eaqcc.core.algebra.rational_matrix import add_multiple
from eaqcc.core.rational import ONE, ZERO, Rational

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


def with_ancillas(rng, commuting, count):
    """A self-orthogonal code and `count` random rows that commute with it, which makes Ω singular."""
    code = parse(commuting)
    basis, rows = commutant(code.rows, 2 * code.n), []
    for _ in range(count):
        terms = [from_row(row) << delay * 2 * code.n for row in basis for delay in (0, 1)]
        rows.append(to_row(reduce(xor, rng.sample(terms, len(terms) // 2)), 2 * code.n))
    if code.k is None:
        return Code.from_pauli_rows([*code.rows, *rows])
    return Code.from_gf4_rows([*code.gf4_rows, *map(gf4.from_pauli, rows)])


@cache
def codes_to_complete(seed, each):
    """Random codes with their small frames that carry information, as pairs (code, row of its trade-off).

    Every kind comes at least `each` times: Pauli or GF(4), with or without ancillas, and with 0, 1 or 2 added
    generators. A GF(4) code has even rank, and so never takes 1.
    """
    starts = [("XX|ZZ", 1), ("XXX|XZY", 1), ("XXX|XZY", 2), ("1wW1", 1), ("1110|1wW0", 1)]
    singular = [(with_ancillas, *start) for start in starts]
    rng, shapes, found = random.Random(seed), cycle(SHAPES + singular), []
    missing = {
        kind: each for kind in product((False, True), (False, True), (0, 1, 2)) if kind[::2] != (True, 1)
    }
    while max(missing.values()) > 0:
        make, *shape = next(shapes)
        code = make(rng, *shape)
        rows = [row for row in tradeoff(code, max_frame=max(8, 3 * code.n)) if row.information]
        kinds = [(code.k is not None, row.ancillas > 0, row.added) for row in rows]
        if any(missing[kind] > 0 for kind in kinds):
            found += [(code, row) for row in rows]
            for kind in kinds:
                missing[kind] -= 1
    return found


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


def determinant(matrix):
    """By Gaussian elimination with fractions, where the product reduces packed polynomial rows."""
    rows, result = list(matrix), ONE
    for column in range(len(rows)):
        pivot = next((row for row in rows if row[column]), None)
        if pivot is None:
            return ZERO
        rows.remove(pivot)
        rows = [add_multiple(row, row[column] / pivot[column], pivot) for row in rows]
        result *= pivot[column]
    return result
