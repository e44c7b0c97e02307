import random

import pytest
from brute_search import conjugated, recolumned
from support import random_gf4_code

from eaqcc.core import Code, analyze
from eaqcc.core.algebra import gf4
from eaqcc.core.algebra.minimal_basis import reverse_row


def row_operation(rng, rows, n):
    *others, last = rows
    source = gf4.times_w(rows[0])
    return [*others, tuple(a ^ b << 2 for a, b in zip(last, source, strict=True))]


def twist(rng, rows, n):
    def entry(a, b):
        parts = [tuple(plane & int("001" * 9, 2) << t for plane in (a, b)) for t in range(3)]
        terms = parts[0], gf4.times_w(parts[1]), gf4.times_w(gf4.times_w(parts[2]))
        return map(sum, zip(*terms, strict=True))

    return [tuple(part for j in range(n) for part in entry(row[2 * j], row[2 * j + 1])) for row in rows]


MOVES = {
    "row operation": row_operation,
    "permutation": lambda rng, rows, n: recolumned(rows, rng.sample(range(n), n), [0] * n, [0] * n),
    "scaling": lambda rng, rows, n: recolumned(rows, range(n), rng.choices(range(3), k=n), [0] * n),
    "delay": lambda rng, rows, n: recolumned(rows, range(n), [0] * n, rng.choices(range(3), k=n)),
    "conjugation": lambda rng, rows, n: list(map(conjugated, rows)),
    "reversal": lambda rng, rows, n: list(map(reverse_row, rows)),
    "twist": twist,
}


@pytest.mark.parametrize("move", MOVES)
def test_each_equivalence_keeps_the_numbers_and_the_twist_all_but_the_frame(move):
    rng, frames_differ = random.Random(6), False
    for _ in range(30):
        n = rng.randint(3, 4)
        code = random_gf4_code(rng, n, rng.randint(1, 2), rng.randint(1, 2))
        other = Code.from_gf4_rows(MOVES[move](rng, code.gf4_rows, n))
        before, after = analyze(code, max_frame=n), analyze(other, max_frame=n)
        for name in ("rate", "entanglement", "free_distance", "multiplicity", "distance"):
            assert getattr(before, name) == getattr(after, name), (name, code)
        frames_differ |= before.least != after.least
    assert frames_differ == (move == "twist")
