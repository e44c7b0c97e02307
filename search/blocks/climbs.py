"""One round of the search for block codes: climbs under several symmetries, and their best codes."""

from collections.abc import Iterator, Sequence
from random import Random
from typing import NamedTuple

import numpy as np

from ...core.algebra.bit_vectors import kernel
from ...core.block import block_rows, pauli_string, tail_biting_code
from ...core.code import read_frames
from ...core.distance.block_distance import as_words, block_distance, block_workspace
from ...core.jit.references import by_reference
from ...core.kernels.dual_spaces import CHECKS, SIZE
from ...core.kernels.words import Ints
from ...storage.finding import Finding
from ...storage.ranking.blocks import BestBlock
from .kernels.climb import climb
from .symmetry import RingSymmetry, ring_symmetry, weighted_symmetries

_CLIMBS = 20
# The share of a round's effort that goes to its last climb, which has no symmetry.
_LAST_SHARE = 0.1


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


class BlockRound:
    """The best code in each cell of one length, over the climbs so far. `random` makes every choice."""

    def __init__(self, qubits: int, random: Random) -> None:
        self._qubits, self._random, self._work = qubits, random, block_workspace()
        self._distances = np.zeros(qubits * (qubits + 1) + 2, np.int64)
        self._codes: dict[int, tuple[RingSymmetry, list[int]]] = {}

    def start_from(self, codes: Sequence[str], effort: int) -> None:
        """Climb from these convolutional codes, wrapped and cut to the round's length."""
        starts: dict[tuple[int, bool], list[list[int]]] = {}
        for code in map(read_frames, codes):
            frames, is_linear = self._qubits // code.n, code.k is not None
            starts.setdefault((frames, is_linear), []).append(block_rows(code, frames, tail_biting=True))
            starts.setdefault((1, is_linear), []).append(block_rows(code, frames, tail_biting=False))
        for (frames, is_linear), rows in starts.items():
            self._climb(
                ring_symmetry(self._qubits, frames, is_linear=is_linear), rows, effort // _CLIMBS // 2
            )

    def start_from_longer(self, effort: int) -> None:
        """Explore the codes with one qubit more, and offer each of them shortened and punctured."""
        longer, starts = BlockRound(self._qubits + 1, self._random), []
        longer.explore(effort)
        for _, rows in longer._codes.values():
            starts.append([row % 4**self._qubits for row in rows])
            starts.append(kernel(rows, [row >> 2 * self._qubits for row in rows]))
        self._climb(ring_symmetry(self._qubits, 1), starts, 0)

    def explore(self, effort: int) -> None:
        """Climb from nothing under random symmetries, and then from all the best codes under none."""
        symmetries, weights = zip(*weighted_symmetries(self._qubits), strict=True)
        for symmetry in self._random.choices(symmetries, weights, k=_CLIMBS):
            self._climb(symmetry, [], int(effort * (1 - _LAST_SHARE) / _CLIMBS))
        best = [rows for _, rows in self._codes.values()]
        self._climb(ring_symmetry(self._qubits, 1), best, int(effort * _LAST_SHARE))

    def findings(self) -> Iterator[Finding]:
        """A finding for each cell. Its distance is found afresh, as `block_code` would find it."""
        for cell, (symmetry, rows) in self._codes.items():
            low, high, witness = block_distance(rows, self._qubits, self._work)
            if low == high:
                (k, ebits), frames = divmod(cell, self._qubits), symmetry.tail_biting_frames
                code = tail_biting_code(rows, self._qubits, frames)
                error = pauli_string(witness, self._qubits)
                yield BestBlock(self._qubits, k, high, ebits, code, frames, error).to_finding()

    def _climb(self, symmetry: RingSymmetry, starts: Sequence[Sequence[int]], effort: int) -> None:
        """Climb from the codes with the generators `starts`, and from the code with none."""
        size, width = len(self._distances), max(map(len, starts), default=0)
        spaces, (distances, counts, witnesses, filled) = (
            np.zeros((size, 2, SIZE + 1), np.int64),
            np.zeros((4, size), np.int64),
        )
        cells = BlockCells(spaces, distances, counts, witnesses, filled, self._distances)
        words = as_words([[*rows, *[0] * (width - len(rows))] for rows in ([], *starts)])
        climb(symmetry, words, effort, as_words([self._random.getrandbits(64)]), cells, self._work)
        for cell in np.flatnonzero((distances >= self._distances) & (distances > 0)).tolist():
            frames = symmetry.tail_biting_frames
            if distances[cell] > self._distances[cell] or frames > self._codes[cell][0].tail_biting_frames:
                checks = spaces[cell, CHECKS]
                self._codes[cell] = symmetry, checks[: checks[SIZE]].view(np.uint64).tolist()
                self._distances[cell] = distances[cell]
