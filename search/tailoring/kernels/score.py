"""The score of a code on a link: how fast the weighted sum of its logical errors grows, frame by frame.

Each letter on each qubit has a weight γ, and an error has the product of its letters' weights. The sum over
the errors with no syndrome grows by a factor λ in each frame, and that over the stabilizers by λ_S. The score
is log λ − log λ_S.

Both sums run on the trellis of a row space. By MacWilliams's identity, the first is the mean over the row
space of the checks, with the weights γ̂(P) = Σ ±γ(Q), where the sign is + if P and Q commute.

A matrix is packed as in exploration/kernels/workspace.py. A branch is 4·(the state that it leaves) + (its
letter). A state has a bit for each shift of a row that crosses the cut, and the shifts that end first have
the highest bits. So the branches into state s of S are those numbered s, s + S, s + 2·S and so on.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ....core.jit import device, lean_kernel
from ....core.jit.references import by_reference
from ....core.kernels.packed_gf4 import degree_of, delay_of
from ....core.kernels.words import Indices, Ints, at, signed

Floats = NDArray[np.float64]

# The two trellises: that of all the checks, and that of the stabilizers.
CHECKS, STABILIZERS = signed(0), signed(1)
# The most branches in one frame of a trellis. A code with more has an infinite score.
MAX_BRANCHES = 1 << 21
# Rounding errors in the sums are about a hundred times smaller than this.
LEAST_SCORE = 1e-13
MAX_FRAMES = 300


@by_reference
class ScoreMemory(NamedTuple):
    """The weights of a link, and working memory. The first index of each array is CHECKS or STABILIZERS.

    weights   (2, n, 4)             γ̂ and γ of each letter on each qubit
    branches  (2, MAX_BRANCHES)     the branches of one frame, qubit by qubit
    sections  (2, n, 3)             each qubit's first branch, its number of branches, and the states after it
    sums      (2, 2, MAX_BRANCHES)  the sum over the paths into each state, before and after a qubit
    ends      (2, rows)             the first and the last qubit of each row, counted through its frames
    visited   (1)                   the number of branches that have been visited so far
    """

    weights: Floats
    branches: Indices
    sections: Ints
    sums: Floats
    ends: Ints
    visited: Ints


def new_score_memory(weights: Floats, rows: int) -> ScoreMemory:
    """Working memory for up to so many rows, on qubits whose letters have these weights (n, 4)."""
    signs = np.array([[1, 1, 1, 1], [1, 1, -1, -1], [1, -1, 1, -1], [1, -1, -1, 1]])
    # The system gives out pages only as they are touched, so small codes pay little for these sizes.
    return ScoreMemory(
        weights=np.array([(weights[:, None] * signs).sum(axis=2), weights]),
        branches=np.empty((2, MAX_BRANCHES), np.int32),
        sections=np.empty((2, len(weights), 3), np.int64),
        sums=np.empty((2, 2, MAX_BRANCHES)),
        ends=np.empty((2, rows), np.int64),
        visited=np.zeros(1, np.int64),
    )


@lean_kernel
def score(checks: Ints, stabilizers: Ints, ceiling: float, tolerance: float, memory: ScoreMemory) -> float:
    """The score of a code, to a relative `tolerance`, or some number above `ceiling` if the score is.

    Each frame of the power iteration takes in the error events that are one frame longer. So the estimate
    rises, and most codes are seen to be too poor after a few frames.
    """
    states, stabilizer_states = _build(checks, CHECKS, memory), _build(stabilizers, STABILIZERS, memory)
    if not states or not stabilizer_states:
        return math.inf
    everything, harmless = memory.sums[CHECKS, 0], memory.sums[STABILIZERS, 0]
    # Every row that reaches into the first frame counts, but a stabilizer must start within the frames.
    for state in range(states):
        everything[state] = 1 / states
    for state in range(stabilizer_states):
        harmless[state] = state == 0
    growth, stabilizer_growth, estimate, steady = 1.0, 1.0, 0.0, 0
    for frame in range(MAX_FRAMES):
        _advance(CHECKS, 0.5 ** len(checks) / growth, memory)
        _advance(STABILIZERS, 1 / stabilizer_growth, memory)
        growth, stabilizer_growth, before = 0.0, harmless[0], estimate
        for state in range(states):
            growth += everything[state]
        estimate = math.log(growth / stabilizer_growth)
        steady = steady + 1 if abs(estimate - before) <= tolerance * estimate + LEAST_SCORE else 0
        # The lightest logical error may be as long as the state is wide.
        if estimate > ceiling or (steady > 2 and 1 << frame > states):
            break
    return max(estimate, LEAST_SCORE)


@device
def _build(rows: Ints, which: int, memory: ScoreMemory) -> int:
    """Build one frame of the rows' trellis. Returns its states between frames, or 0 if it is too large."""
    n, firsts, lasts, branches = rows.shape[1], memory.ends[0], memory.ends[1], memory.branches[which]
    longest = used = states = 0
    for row in range(len(rows)):
        firsts[row], lasts[row] = 64 * n, 0
        for j in range(n):
            if rows[row, j]:
                firsts[row] = min(firsts[row], n * delay_of(rows[row, j]) + j)
                lasts[row] = max(lasts[row], n * degree_of(rows[row, j]) + j)
        longest = max(longest, lasts[row] - firsts[row])
    for j in range(n):
        size, states, source = 1, 1, 4
        branches[used] = 0
        for left in range(longest, -1, -1):
            for row in range(len(rows)):
                place = lasts[row] - left
                if place < firsts[row] or place % n != j:
                    continue
                if used + 2 * size + n > MAX_BRANCHES:
                    return 0
                term = rows[row, j] >> 2 * (place // n) & 3
                if place > firsts[row]:
                    term, source = term | source, 2 * source
                for branch in range(used, used + size):
                    branches[at(branch + size)] = branches[at(branch)] ^ term
                size, states = 2 * size, 2 * states if left else states
        memory.sections[which, j, 0], memory.sections[which, j, 1] = used, size
        memory.sections[which, j, 2] = states
        used += size
    memory.visited[0] += used
    return states


@device
def _advance(which: int, scale: float, memory: ScoreMemory) -> None:
    """Take the sums in `memory.sums[which, 0]` through one frame, and multiply them by `scale`."""
    old, new, states = memory.sums[which, 0], memory.sums[which, 1], 0
    for j in range(memory.sections.shape[1]):
        section, weights = memory.sections[which, j], memory.weights[which, j]
        branches, states = memory.branches[which, section[0] :], section[2]
        for state in range(states):
            new[state] = weights[at(branches[state] & 3)] * old[at(branches[state] >> 2)]
        for first in range(states, section[1], states):
            for state in range(states):
                branch = branches[at(first + state)]
                new[state] += weights[at(branch & 3)] * old[at(branch >> 2)]
        memory.visited[0] += section[1]
        old, new = new, old
    for state in range(states):
        memory.sums[which, 0, state] = scale * old[state]
