"""The trellis kernels against the definition of a minimal trellis, and against a plain walk through it."""

import random
from collections import Counter
from itertools import product

import numpy as np
import pytest
from support import random_pauli_code

from eaqcc.core.algebra.minimal_span import shortest_basis
from eaqcc.core.algebra.packing import from_row, total_degree
from eaqcc.core.distance.kernels.paths import DONE, NO_PATHS_LEFT, count_paths
from eaqcc.core.distance.kernels.sections import BACKWARD, DUE, FORWARD, build_sections


def sections_of(code):
    rows = shortest_basis(map(from_row, code.rows), 2 * code.n)
    packed = b"".join(row.to_bytes(8, "little") for row in rows)
    return build_sections(packed, len(rows), len(rows), code.n, 2)[0]


def step(sections, direction, place, state, symbol):
    """The next place and state, or None where a check fails."""
    n = sections.shape[1]
    after = (place + (1 if direction == FORWARD else -1)) % n
    if (after if direction == FORWARD else place) == 0:
        state = state << 1 if direction == FORWARD else state >> 1
    lines = sections[direction, place, :, 0].tolist()
    state ^= lines[symbol] if symbol else 0
    return None if state & lines[DUE] else (after, state)


def has_no_syndrome(code, symbols):
    n, frames = code.n, len(symbols) // code.n
    x, z = (
        [sum((symbols[t * n + j] >> plane & 1) << t for t in range(frames)) for j in range(n)]
        for plane in (0, 1)
    )
    return not any(
        sum((entry << shift & error << 8).bit_count() for entry, error in zip(row, x + z, strict=True)) % 2
        for row in code.rows
        for shift in range(frames + 9)
    )


@pytest.mark.parametrize("shape", [(1, 1, 2), (2, 2, 1), (2, 3, 1), (3, 3, 1), (3, 5, 1), (6, 7, 0)], ids=str)
def test_sections_accept_just_the_errors_with_no_syndrome_from_either_end(shape):
    rng = random.Random(str(shape))
    for _ in range(2):
        code = random_pauli_code(rng, *shape)
        sections = sections_of(code)
        for symbols in product(range(4), repeat=6):
            expected = has_no_syndrome(code, symbols)
            for direction, order in ((FORWARD, symbols), (BACKWARD, symbols[::-1])):
                node = 0, 0
                for symbol in order:
                    node = node and step(sections, direction, *node, symbol)
                assert (node == (0, 0)) == expected


def random_codes(seed):
    rng = random.Random(seed)
    for _ in range(40):
        n = rng.randint(1, 4)
        yield random_pauli_code(rng, n, rng.randint(1, min(2 * n - 1, 4)), rng.randint(0, 2))


def test_the_trellis_is_minimal():
    """Both ends reach the same states, so none is a dead end, and between frames there are 2^degree."""
    for code in random_codes(1):
        sections, reached = sections_of(code), []
        for direction in (FORWARD, BACKWARD):
            seen, new = set(), {(0, 0)}
            while new:
                seen |= new
                new = {step(sections, direction, *node, s) for node in new for s in range(4)} - seen - {None}
            reached.append(seen)
        assert reached[0] == reached[1]
        assert sum(place == 0 for place, _ in reached[0]) == 2**code.degree


def test_bits_fall_due_where_the_minimal_span_rows_end():
    """Starts and ends are unique. A row falls due at its end going forward, and at its start going back."""
    for code in random_codes(3):
        sections, n = sections_of(code), code.n
        basis = shortest_basis(map(from_row, code.rows), 2 * n)
        ends = Counter((row.bit_length() - 1) // 2 % n for row in basis)
        starts = Counter(((row & -row).bit_length() - 1) // 2 % n for row in basis)
        due = [[int(bits).bit_count() for bits in sections[side, :, DUE, 0]] for side in (FORWARD, BACKWARD)]
        assert due == [[ends[q] for q in range(n)], [starts[(q - 1) % n] for q in range(n)]]
        # Each row has a bit of state for each frame that it spans, and the last row's end has the highest.
        assert int(np.bitwise_or.reduce(sections[BACKWARD], axis=None)).bit_length() == total_degree(
            basis, 2 * n
        ) + len(basis)


def test_both_compiled_searches_count_like_a_walk_from_one_end():
    terms = 3
    for code in random_codes(2):
        sections = sections_of(code)
        narrow, wide = (count_paths(sections, keys, 3, 3, terms, 10**8, 10**8).tolist() for keys in (None, 1))
        assert narrow == wide
        stop, _, least = narrow[:3]
        assert stop in (DONE, NO_PATHS_LEFT)

        paths, ended = Counter({((0, 0), 0): 1}), Counter()
        while paths:
            longer = Counter()
            for ((node, weight), count), symbol in product(paths.items(), range(4)):
                after, heavier = step(sections, FORWARD, *node, symbol), weight + bool(symbol)
                if after == (0, 0):
                    ended[heavier] += count
                elif after and heavier < least + terms:
                    longer[after, heavier] += count
            paths = longer
        assert [ended[weight] for weight in range(1, least + terms)] == [0] * (least - 1) + narrow[
            3 : 3 + terms
        ]
