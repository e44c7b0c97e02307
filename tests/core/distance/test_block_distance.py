"""The distance of a block of up to 32 qubits, against brute force and against the trellis."""

from random import Random

import brute_blocks as brute
import numpy as np
import pytest

from eaqcc.core import block_code, distances, parse
from eaqcc.core.block import block_rows, tail_biting_code
from eaqcc.core.distance.block_distance import block_distance, block_workspace

WORK = block_workspace()


def as_letters(rows, n):
    return np.array([[[0, 2, 1, 3][row >> 2 * qubit & 3] for qubit in range(n)] for row in rows], np.uint8)


def random_checks(rng, n, count):
    """Random generators. Some are light, and some commute with the earlier ones, which gives ancillas."""
    rows, commuting = [], rng.random()
    while len(rows) < count:
        row = rng.getrandbits(2 * n)
        if rng.random() < 0.2:
            row &= 3 << 2 * rng.randrange(n) | 3 << 2 * rng.randrange(n)
        if rows and rng.random() < commuting:
            basis = brute.undetected_basis(as_letters(rows, n))
            word = np.bitwise_xor.reduce(basis[[rng.random() < 0.5 for _ in basis]])
            row = sum([0, 2, 1, 3][letter] << 2 * qubit for qubit, letter in enumerate(word))
        rows.append(row)
    return rows


def random_codes(seed, count, lengths):
    rng = Random(seed)
    for _ in range(count):
        n = rng.choice(lengths)
        rows = random_checks(rng, n, rng.randint(1, 2 * n - 2))
        if distance := brute.parameters(as_letters(rows, n))[2]:
            yield n, rows, distance


def assert_is_witness(witness, weight, rows, n):
    error = as_letters([witness], n)
    assert (np.count_nonzero(error), brute.are_logical(error, as_letters(rows, n))) == (weight, [True])


def test_random_codes_have_the_distance_of_brute_force():
    codes = list(random_codes(1, 400, range(2, 14)))
    assert len(codes) > 200
    for n, rows, distance in codes:
        low, high, witness = block_distance(rows, n, WORK)
        assert low == high == distance
        assert_is_witness(witness, distance, rows, n)
        assert block_distance([*reversed(rows), rows[0] ^ rows[-1], 0], n, WORK) == (low, high, witness)


def test_a_small_workspace_gives_true_bounds():
    unproved = 0
    for n, rows, distance in random_codes(2, 100, range(10, 15)):
        low, high, witness = block_distance(rows, n, block_workspace(48))
        assert low <= distance <= high
        assert_is_witness(witness, high, rows, n)
        unproved += low < high
    assert unproved > 10


@pytest.mark.parametrize(("n", "count"), [(31, 8), (32, 5), (32, 14), (32, 46), (32, 52), (32, 59)])
def test_codes_that_fill_the_word(n, count):
    rng = Random(count)
    rows = [rng.getrandbits(2 * n) for _ in range(count)]
    low, high, witness = block_distance(rows, n, WORK)
    assert low == high == brute.parameters(as_letters(rows, n))[2]
    assert_is_witness(witness, high, rows, n)


@pytest.mark.parametrize(("text", "frames"), [("1w|11", 16), ("w1w|1ww|111", 10), ("111|1wW", 10)])
def test_long_rings_have_the_distance_of_the_trellis(text, frames):
    code = parse(text)
    rows = block_rows(code, frames, tail_biting=True)
    one_frame = parse(tail_biting_code(rows, code.n * frames, 1))
    assert block_code(code, frames, tail_biting=True).distance == distances(one_frame).distance


@pytest.mark.parametrize(
    ("text", "frames", "size"),
    [
        ("1WW10; 11w01; 01100|1w100", 2, "[[10, 2, 6; 4]]"),
        ("1Ww1|1110; 0110|1001", 3, "[[12, 3, 6; 3]]"),
        ("X|Z|Z|X", 5, "[[5, 1, 3; 0]]"),
        ("1|w|1|1|w|1", 1, "[[1, 1, 1; 0]]"),
    ],
)
def test_known_codes(text, frames, size):
    block = block_code(text, frames, tail_biting=True)
    assert str(block) == size
    assert brute.parameters(brute.ring_checks(text, frames)) == (
        block.n,
        block.k,
        block.distance,
        block.ebits,
    )
