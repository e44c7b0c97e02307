"""The score of a `Code` on a link, and its best variants under single-qubit Clifford gates."""

import math
from collections.abc import Iterable, Sequence
from itertools import permutations, product
from random import Random

import numpy as np

from ...core.algebra import gf4, packing
from ...core.algebra.minimal_basis import Row, minimal_basic, radical
from ...core.algebra.minimal_span import shortest_basis
from ...core.code import Code
from ...core.kernels import WORD_SYMBOLS
from ...core.kernels.words import Ints
from ...core.link import Link
from ..walk.matrix_code import code_of
from .kernels.score import Floats, new_score_memory, score

# Bhattacharyya's bound has the exponent 1, and misleads at practical noise: see docs/methods/tailoring.md.
EXPONENT = 1.3
_TOLERANCE = 1e-6
# A single-qubit Clifford gate, as the images of the letters I, Z, X and Y, which are numbered z + 2x.
Clifford = tuple[int, ...]
CLIFFORDS = [(0, *images) for images in permutations((1, 2, 3))]
IDENTITY = CLIFFORDS[0]
# The gates that keep a code linear are those that multiply by 1, w and w².
CYCLIC = [IDENTITY, (0, 2, 3, 1), (0, 3, 1, 2)]
# Variants are tried until this many branches have been visited, which takes about half a second.
_VARIANT_BRANCHES, _MOST_VARIANTS = 5 * 10**8, 8000


def letter_weights(links: Sequence[Link], *, linear: bool = False, exponent: float = EXPONENT) -> Floats:
    """The weights γ(P) = (ε + (1 − ε)·Σ_E √(p(E)·p(E·P)))^exponent of the letters, a row for each qubit.

    The letters are in the kernels' order: I, Z, X, Y or, for the symbols of a `linear` code, I, Y, X, Z.
    """
    rows = []
    for link in links:
        i, x, y, z = map(float, link.noise.probabilities)
        p = (i, y, x, z) if linear else (i, z, x, y)
        overlaps = (sum(math.sqrt(p[e] * p[e ^ letter]) for e in range(4)) for letter in range(1, 4))
        rows.append([1, *((link.erasure + (1 - link.erasure) * each) ** exponent for each in overlaps)])
    return np.array(rows)


def matrix_of(rows: Iterable[Row], n: int) -> Ints:
    """Rows (a_1, b_1, …, a_n, b_n) as the kernels hold them, with the symbol a + 2b in each frame."""
    entries = [[packing.pack(row[2 * j : 2 * j + 2]) for j in range(n)] for row in rows]
    return np.array(entries, np.int64).reshape(-1, n)


def shortest_matrix(rows: Iterable[Row], n: int) -> Ints:
    """A minimal-span basis of Pauli rows [Z | X], as the kernels hold it."""
    packed = shortest_basis(map(packing.from_row, rows), 2 * n)
    if any(packing.last_frame(row, 2 * n) >= WORD_SYMBOLS for row in packed):
        raise OverflowError("a row is longer than the kernels' words")
    return matrix_of((packing.unpack(row, 2 * n) for row in sorted(packed)), n)


class Scorer:
    """Scores one code, and its variants under single-qubit Clifford gates, on a link for each qubit."""

    def __init__(self, code: Code, links: Sequence[Link], exponent: float = EXPONENT) -> None:
        self._checks = shortest_matrix(minimal_basic(code.rows), code.n)
        self._stabilizers = shortest_matrix(radical(code.rows), code.n)
        weights = letter_weights(list(links) * (code.n // len(links)), exponent=exponent)
        self._memory = new_score_memory(weights, len(code.rows))
        self._weights = self._memory.weights.copy()

    def score(self, gates: Sequence[Clifford] | None = None) -> float:
        """The score of the code, after a gate on each qubit if those are given."""
        order = np.array(gates or [IDENTITY] * self._weights.shape[1])
        self._memory.weights[:] = np.take_along_axis(self._weights, order[None], axis=2)
        return score(self._checks, self._stabilizers, math.inf, _TOLERANCE, self._memory)

    def best_variants(
        self, choices: Sequence[Sequence[Clifford]], count: int
    ) -> list[tuple[float, tuple[Clifford, ...]]]:
        """The `count` variants of lowest score, each with its gates, out of these choices for each qubit.

        All are tried if they are few. Otherwise each qubit in turn gets its best gate, from random starts.
        """
        # Gates that only exchange letters of equal weight give the same score.
        choices = [
            list({tuple(weights[list(gate)]): gate for gate in reversed(gates)}.values())
            for weights, gates in zip(self._weights[1].round(14), choices, strict=True)
        ]
        self._memory.visited[0] = 0
        self.score()
        affordable = min(_MOST_VARIANTS, _VARIANT_BRANCHES // max(1, int(self._memory.visited[0])))
        if math.prod(map(len, choices)) <= affordable:
            found = {gates: self.score(gates) for gates in product(*choices)}
        else:
            found = self._descend(choices, affordable)
        return sorted((value, gates) for gates, value in found.items())[:count]

    def _descend(
        self, choices: Sequence[Sequence[Clifford]], tries: int
    ) -> dict[tuple[Clifford, ...], float]:
        """The scores of the variants that a coordinate descent meets, which are about so many."""
        rng, found = Random(0), dict[tuple[Clifford, ...], float]()
        for _ in range(tries):
            gates, before = tuple(each[int(rng.random() * len(each))] for each in choices), None
            while gates != before and len(found) <= tries:
                before = gates
                for j, each in enumerate(choices):
                    others = [(*gates[:j], gate, *gates[j + 1 :]) for gate in each]
                    found |= {other: self.score(other) for other in others if other not in found}
                    gates = min(others, key=found.__getitem__)
        return found


def variant(code: Code, gates: Sequence[Clifford], *, linear: bool = False) -> Code:
    """The code after a gate on each qubit. It is written over GF(4) if `linear`, and else as Pauli rows."""
    matrix = matrix_of(
        (packing.unpack(packing.from_row(row), 2 * code.n) for row in code.rows), code.n
    ).tolist()
    for row, (j, (_, from_z, from_x, _)) in product(matrix, enumerate(gates)):
        z = row[j] & packing.every_nth_bit(2, row[j].bit_length())
        row[j] = z * from_z ^ (row[j] ^ z) // 2 * from_x
    found = code_of(matrix, linear=False)
    return Code.from_gf4_rows(list(map(gf4.from_pauli, found.rows))) if linear else found
