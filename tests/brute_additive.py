"""Additive codes and their equivalences, by plain enumeration."""

from functools import cache
from itertools import combinations_with_replacement, permutations, product

from eaqcc.core import Code
from eaqcc.core.algebra.minimal_basis import independent_rows, minimal_basic, reverse_row, row_degree

# Each takes a qubit's entries z and x to its new ones, as indices into (z, x, z + x).
CLIFFORDS = list(permutations(range(3), 2))


def transformed(rows, order, cliffords, delays, backwards=False):
    n, result = len(order), []
    for row in rows:
        planes = [(row[j], row[n + j], row[j] ^ row[n + j]) for j in order]
        qubits = list(zip(planes, cliffords, delays, strict=True))
        result.append(tuple(plane[pair[half]] << delay for half in (0, 1) for plane, pair, delay in qubits))
    return [reverse_row(row) for row in result] if backwards else result


def random_equivalent(rng, code, css=False):
    n = code.n
    cliffords = [rng.choice([(0, 1), (1, 0)])] * n if css else rng.choices(CLIFFORDS, k=n)
    rows = transformed(
        code.rows, rng.sample(range(n), n), cliffords, rng.choices(range(3), k=n), rng.random() < 0.5
    )
    rows[0] = tuple(a << 1 ^ b for a, b in zip(rows[0], rows[-1], strict=True))
    return Code.from_pauli_rows(rows)


def degree_of(rows):
    return sum(map(row_degree, rows))


def class_of(rows, most):
    """The row spaces of at most that degree that equivalences reach, by way of at most one degree more."""
    n = len(rows[0]) // 2
    same, plain, undelayed = list(range(n)), [(0, 1)] * n, [0] * n
    moves = [([*same[1:], 0], plain, undelayed), ([*same[1::-1], *same[2:]], plain, undelayed)]
    moves += [(same, [pair, *plain[1:]], undelayed) for pair in [(1, 0), (0, 2)]]
    moves += [(same, plain, undelayed, True), (same, plain, [1, *undelayed[1:]])]
    found = [minimal_basic(rows)]
    seen = set(found)
    for space in found:
        for move in moves:
            if (other := minimal_basic(transformed(space, *move))) not in seen and degree_of(
                other
            ) <= most + 1:
                seen.add(other)
                found.append(other)
    return {space for space in found if degree_of(space) <= most}


@cache
def every_code(n, generators, degree):
    """Each code of at most that degree with no idle qubit and a positive rate, at least once up to the order
    and Cliffords of its qubits."""
    spaces = set()
    for profile in combinations_with_replacement(range(degree + 1), generators):
        if sum(profile) <= degree:
            vectors = list(product(*(range(2 << memory) for memory in profile)))
            planes = {
                tuple(sorted([z, x, tuple(a ^ b for a, b in zip(z, x, strict=True))])[1:])
                for z, x in product(vectors[1:], vectors)
            }
            for qubits in combinations_with_replacement(sorted(planes), n):
                rows = list(zip(*(z for z, _ in qubits), *(x for _, x in qubits), strict=True))
                if len(independent_rows(rows)) == generators:
                    spaces.add(minimal_basic(rows))
    return [code for code in map(Code, sorted(spaces)) if code.rate > 0]
