from functools import partial
from itertools import combinations, product
from random import Random

import numpy as np
import pytest
import stim
from support import random_gf4_code, random_pauli_code

from eaqcc.core import InputError, block
from eaqcc.core.block import block_code
from eaqcc.core.distance.distances import distances
from eaqcc.core.distance.trellis import Budget


def bits(pauli):
    return int("".join(str(int(bit)) for bit in np.concatenate(pauli.to_numpy())), 2)


def binary_rank(words):
    basis = []
    for word in words:
        for other in basis:
            word = min(word, word ^ other)
        basis += [word] if word else []
    return len(basis)


def plain_rows(code, frames, tail_biting):
    """From the code's text, one letter at a time."""
    rows = []
    for generator in code.pauli.split("; "):
        parts = generator.split("|")
        for shift in range(0 if tail_biting else -len(parts), frames):
            row = stim.PauliString(code.n * frames)
            for t, part in enumerate(parts, shift):
                if tail_biting or 0 <= t < frames:
                    row *= stim.PauliString("I" * code.n * (t % frames) + part)
            rows.append(row)
    return rows


def is_logical(error, rows):
    if not all(map(error.commutes, rows)):
        return False
    words = [bits(row) for row in rows]
    return binary_rank([*words, bits(error)]) > binary_rank(words)


def brute_distance(rows, n):
    for weight in range(1, n + 1):
        for places, letters in product(combinations(range(n), weight), product("XYZ", repeat=weight)):
            error = stim.PauliString(n)
            for place, letter in zip(places, letters, strict=True):
                error[place] = letter
            if is_logical(error, rows):
                return weight
    return None


@pytest.mark.parametrize(
    ("text", "frames", "tail_biting", "parameters"),
    [
        pytest.param("111|1wW", 3, True, "[[9, 3, 3; 0]]", id="Forney and Guha"),
        ("111|1wW", 4, False, "[[12, 4, 3; 2]]"),
        ("1W10|1101", 3, False, "[[12, 7, 2; 3]]"),
        ("X|Z", 6, False, "[[6, 2, 2; 3]]"),
        pytest.param("XZZXI; IXZZX; XIXZZ; ZXIXZ", 1, False, "[[5, 1, 3; 0]]", id="five-qubit code"),
        pytest.param("X|Z|Z|X", 5, True, "[[5, 1, 3; 0]]", id="five-qubit code as a cycle"),
        pytest.param("XX|XX", 1, True, "[[2, 2, 1; 0]]", id="every row cancels"),
        pytest.param("X|Z", 1, False, "[[1, 0; 1]]", id="no information"),
    ],
)
def test_known_blocks(text, frames, tail_biting, parameters):
    assert str(block_code(text, frames, tail_biting=tail_biting)) == parameters


def test_random_blocks_against_brute_force():
    rng, witnesses = Random(5), 0
    for _ in range(150):
        n, memory, tail_biting = rng.randint(1, 3), rng.randint(0, 3), rng.random() < 0.5
        code = rng.choice([random_pauli_code, random_gf4_code])(rng, n, rng.randint(1, max(n - 1, 1)), memory)
        frames = rng.randint(1, 6 // n)
        found, rows = block_code(code, frames, tail_biting=tail_biting), plain_rows(code, frames, tail_biting)
        words = [bits(row) for row in rows]
        products = [sum((not a.commutes(b)) << j for j, b in enumerate(rows)) for a in rows]
        assert (found.n, 2 * found.ebits) == (n * frames, binary_rank(products))
        assert found.k == found.n - binary_rank(words) + found.ebits
        assert found.distance == brute_distance(rows, found.n)
        if found.k:
            assert stim.PauliString(found.witness).weight == found.distance
            assert is_logical(stim.PauliString(found.witness), rows)
            witnesses += 1

        stabilizers = [stim.PauliString(text) for text in found.stabilizers]
        assert all(len(row) == found.ebits + found.n for row in stabilizers)
        assert all(a.commutes(b) for a, b in combinations(stabilizers, 2))
        alice = [bits(row[found.ebits :]) for row in stabilizers]
        assert binary_rank(alice + words) == binary_rank(alice) == binary_rank(words) == len(alice)
    assert witnesses >= 70


def test_a_block_past_one_machine_word():
    found = block_code("111|1wW", 23, tail_biting=True)
    assert str(found) == "[[69, 23, 3; 0]]"
    stabilizers = [stim.PauliString(text) for text in found.stabilizers]
    assert len(stim.Tableau.from_stabilizers(stabilizers, allow_underconstrained=True)) == 69


def test_a_bound_is_never_shown_as_a_distance(monkeypatch):
    exact = block_code("wW1|110|1ww|111", 12, tail_biting=True)
    monkeypatch.setattr(block, "distances", partial(distances, budget=Budget(steps=50)))
    found = block_code("wW1|110|1ww|111", 12, tail_biting=True)
    low, high = found.distance_bounds
    assert low <= exact.distance <= high
    assert found.distance is found.witness is found.to_json()["distance"] is None
    assert found.to_json()["distance_bounds"] == [low, high]
    assert str(found).endswith(f"d; {exact.ebits}]] with bounds {low} <= d <= {high}")
    assert "distance_bounds" not in exact.to_json()


def test_matrix_market_holds_the_stabilizers():
    found = block_code("1W10|1101", 3)
    lines = found.to_matrix_market().splitlines()
    assert lines[:2] == ["%%MatrixMarket matrix coordinate complex general", "% Field: GF(2)"]
    (rows, columns, count), *entries = (list(map(int, line.split())) for line in lines if line[0] != "%")
    planes = np.zeros((rows, 2, columns), bool)
    for i, j, x, z in entries:
        planes[i - 1, :, j - 1] = x, z
    assert count == len(entries)
    assert tuple(str(stim.PauliString.from_numpy(xs=xs, zs=zs)) for xs, zs in planes) == found.stabilizers


@pytest.mark.parametrize("frames", [0, -1, 342, 10**12, 2.5])
def test_a_bad_length_is_refused_with_the_limit(frames):
    with pytest.raises(InputError, match="from 1 to 341"):
        block_code("111|1wW", frames)
