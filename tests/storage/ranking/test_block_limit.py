"""The upper bounds on a block code's distance, against all small codes and against known ones."""

import itertools

import brute_blocks as brute
import numpy as np
import pytest

from eaqcc.storage.ranking.blocks import block_limit


def all_spans(bits):
    """A basis of every subspace of GF(2)^bits but the zero one, in reduced echelon form."""
    for rank in range(1, bits + 1):
        for pivots in itertools.combinations(range(bits), rank):
            mask = sum(1 << pivot for pivot in pivots)
            yield from itertools.product(
                *([1 << pivot | low for low in range(1 << pivot) if not low & mask] for pivot in pivots)
            )


def test_no_code_on_three_qubits_passes_the_limit():
    best = {}
    for rows in all_spans(6):
        checks = np.array([[row >> 2 * qubit & 3 for qubit in range(3)] for row in rows], np.uint8)
        _, k, distance, ebits = brute.parameters(checks) if len(rows) < 6 else (3, 0, None, 3)
        if k:
            best[k, ebits] = max(best.get((k, ebits), 0), distance)
    assert best == {(1, 0): 1, (1, 1): 2, (1, 2): 3, (2, 0): 1, (2, 1): 2}
    assert all(distance <= block_limit(3, *size)[0] for size, distance in best.items())


@pytest.mark.parametrize(
    ("size", "limit"),
    [
        ((5, 1, 0), (3, "quantum Singleton")),
        ((9, 1, 8), (9, "Singleton")),
        ((10, 1, 1), (9, "large-distance Singleton")),
        ((21, 3, 18), (16, "Griesmer")),
        ((22, 19, 3), (2, "Hamming")),
    ],
)
def test_each_bound_decides_somewhere(size, limit):
    assert block_limit(*size) == limit
