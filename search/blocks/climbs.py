"""One round of the search for block codes: climbs under several symmetries, and their best codes."""

from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache
from random import Random
from typing import NamedTuple

import numpy as np

from ...core.algebra.bit_vectors import kernel
from ...core.block import WORD_QUBITS, block_rows, pauli_string, tail_biting_code
from ...core.code import read_frames
from ...core.distance.block_distance import as_words, block_distance, block_workspace
from ...core.jit.references import by_reference
from ...core.kernels.dual_spaces import CHECKS, SIZE
from ...core.kernels.words import Ints
from ...storage.finding import Finding
from ...storage.ranking.blocks import BestBlock
from .kernels.climb import climb
from .symmetry import RingSymmetry, ring_symmetry, weighted_symmetries

# A round's effort at 20 qubits, in words listed. It grows with the cube of the length.
_EFFORT = 2 * 10**9
_CLIMBS = 50
# A round also takes the codes with up to so many qubits more or fewer.
_REACH = 2
# The shares of a round's effort for each climb from starting codes, and for the last climb.
_START_SHARE, _LAST_SHARE = 0.025, 0.1

Rows = list[list[int]]


@by_reference
class BlockCells(NamedTuple):
    """The best code of one climb in each cell. The cell of k and c has the index k·qubits + c.

    Attributes:
        spaces: The codes, as in core/kernels/dual_spaces.py. The last two are working memory.
        distances: Their distances, with 0 for an empty cell.
        counts: How many lightest logical errors were met in each. The lower count wins a tie.
        witnesses: One of those errors.
        filled: The indices of the cells that are not empty.
        targets: The greatest distances that the round's earlier climbs reached.
    """

    spaces: Ints
    distances: Ints
    counts: Ints
    witnesses: Ints
    filled: Ints
    targets: Ints


class Held(NamedTuple):
    """The code that holds a cell. Of equal distances, the code that is tail-biting on more frames wins."""

    distance: int
    frames: int
    rows: list[int]


def round_findings(qubits: int, seed: str, starts: Sequence[str]) -> Iterator[Finding]:
    """The best code in each cell after one round, which also climbs from the convolutional codes `starts`."""
    random = Random(f"{seed} {qubits} last")
    climbs = BlockClimbs(qubits, random, _explored(qubits, seed))
    climbs.start_from(starts)
    # A shorter code is padded with qubits on which Z is a stabilizer, and a longer one loses random qubits.
    shorter: Rows = []
    for length in range(max(qubits - _REACH, 1), qubits):
        shorter = [[*rows, 1 << 2 * length] for rows in (*shorter, *_generators(length, seed))]
    longer: Rows = []
    for length in range(min(qubits + _REACH, WORD_QUBITS), qubits, -1):
        codes = (*longer, *_generators(length, seed))
        longer = [each for rows in codes for each in _without_qubit(rows, random.randrange(length))]
    own = [code.rows for code in climbs.codes.values()]
    climbs.climb(ring_symmetry(qubits, 1), [*own, *shorter, *longer], _LAST_SHARE)
    return climbs.findings()


# Lengths take turns, so a process that has a round of one length soon has that round of its neighbours.
@lru_cache(maxsize=2 * WORD_QUBITS)
def _explored(qubits: int, seed: str) -> Mapping[int, Held]:
    """The best codes of climbs from nothing under random symmetries."""
    random = Random(f"{seed} {qubits}")
    climbs = BlockClimbs(qubits, random, {})
    symmetries, weights = zip(*weighted_symmetries(qubits), strict=True)
    for symmetry in random.choices(symmetries, weights, k=_CLIMBS):
        climbs.climb(symmetry, [], (1 - _LAST_SHARE) / _CLIMBS)
    return climbs.codes


def _generators(qubits: int, seed: str) -> Rows:
    return [code.rows for code in _explored(qubits, seed).values()]


def _without_qubit(rows: Sequence[int], qubit: int) -> Rows:
    """The generators of the code shortened at a qubit, and those of the code punctured there."""
    rest = [row >> 2 * qubit + 2 << 2 * qubit | row % 4**qubit for row in rows]
    return [rest, kernel(rest, [row >> 2 * qubit & 3 for row in rows])]


class BlockClimbs:
    """The best `codes` of one length, over the climbs so far. `random` makes every choice."""

    def __init__(self, qubits: int, random: Random, codes: Mapping[int, Held]) -> None:
        self._qubits, self._random, self._work = qubits, random, block_workspace()
        self.codes, self._distances = dict(codes), np.zeros(qubits * (qubits + 1) + 2, np.int64)
        self._distances[list(codes)] = [code.distance for code in codes.values()]

    def start_from(self, codes: Sequence[str]) -> None:
        """Climb from these convolutional codes, wrapped and cut to the round's length."""
        starts: dict[tuple[int, bool], Rows] = {}
        for code in map(read_frames, codes):
            frames, is_linear = self._qubits // code.n, code.k is not None
            starts.setdefault((frames, is_linear), []).append(block_rows(code, frames, tail_biting=True))
            starts.setdefault((1, is_linear), []).append(block_rows(code, frames, tail_biting=False))
        for (frames, is_linear), rows in starts.items():
            self.climb(ring_symmetry(self._qubits, frames, is_linear=is_linear), rows, _START_SHARE)

    def findings(self) -> Iterator[Finding]:
        """A finding for each cell. Its distance is found afresh, as `block_code` would find it."""
        for cell, (_, frames, rows) in self.codes.items():
            low, high, witness = block_distance(rows, self._qubits, self._work)
            if low == high:
                k, ebits = divmod(cell, self._qubits)
                code = tail_biting_code(rows, self._qubits, frames)
                error = pauli_string(witness, self._qubits)
                yield BestBlock(self._qubits, k, high, ebits, code, frames, error).to_finding()

    def climb(self, symmetry: RingSymmetry, starts: Rows, share: float) -> None:
        """Spend a share of a round's effort on a climb from the codes `starts`, and the code with no rows."""
        effort = int(share * _EFFORT) * self._qubits**3 // 20**3
        size, width = len(self._distances), max(map(len, starts), default=0)
        spaces = np.zeros((size, 2, SIZE + 1), np.int64)
        distances, counts, witnesses, filled = np.zeros((4, size), np.int64)
        cells = BlockCells(spaces, distances, counts, witnesses, filled, self._distances)
        words = as_words([[*rows, *[0] * (width - len(rows))] for rows in ([], *starts)])
        climb(symmetry, words, effort, as_words([self._random.getrandbits(64)]), cells, self._work)
        for cell in np.flatnonzero((distances >= self._distances) & (distances > 0)).tolist():
            frames = symmetry.tail_biting_frames
            if distances[cell] > self._distances[cell] or frames > self.codes[cell].frames:
                rows = spaces[cell, CHECKS, : spaces[cell, CHECKS, SIZE]].view(np.uint64).tolist()
                self.codes[cell] = Held(int(distances[cell]), frames, rows)
                self._distances[cell] = distances[cell]
