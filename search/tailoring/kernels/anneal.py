"""A local search for codes of low score: Metropolis's rule, on the moves of the exploration."""

import math
from typing import NamedTuple

from ....core.jit import device, lean_kernel
from ....core.jit.references import by_reference
from ....core.kernels.packed_gf4 import ONES, scaled, times_w
from ....core.kernels.words import Ints, signed
from ...exploration.kernels.climb import move
from ...exploration.kernels.matrices import copy, has_wanted_rank, shorten
from ...exploration.kernels.workspace import WORK, ClimbMemory, Neighbourhood, random_below
from .score import Floats, ScoreMemory, score

# The rows of `Walker.matrices` and `Walker.scores`.
CURRENT, BEST, TRIED = range(3)
# The search needs scores only well enough to compare them.
TOLERANCE = 0.01
# A unit of work is about as long as this many branches take.
BRANCHES_IN_A_UNIT = 4


@by_reference
class Walker(NamedTuple):
    """The state of one local search. The first `Neighbourhood.pure` rows of its matrices are the ancillas.

    matrices     (3, rows, n)    the current code, the best so far, and the one that is being tried
    scores       (2)             the scores of the first two, which are infinite at the start
    binary       (2, 2·rows, n)  the Pauli rows of the checks and of the stabilizers that are being scored
    temperature                  a score that is f times worse is accepted with probability f^(−1/temperature)
    """

    matrices: Ints
    scores: Floats
    binary: Ints
    temperature: float


@lean_kernel
def anneal(
    neighbourhood: Neighbourhood,
    walker: Walker,
    blind: int,
    work: int,
    memory: ClimbMemory,
    sums: ScoreMemory,
) -> None:
    """Let a walker make `blind` random moves, and then search for so much `work`. A later call resumes."""
    current, tried, scores = walker.matrices[CURRENT], walker.matrices[TRIED], walker.scores
    limit = memory.counters[WORK] + work
    while memory.counters[WORK] < limit:
        copy(current, tried)
        # A walker that has no score yet takes its own code first.
        if blind > 0 or scores[BEST] < math.inf or random_below(2, memory):
            if not neighbourhood.css and random_below(8, memory) == 0:
                _turn_one_qubit(tried, neighbourhood.linear, memory)
            elif not move(tried, neighbourhood, memory):
                continue
        blind -= 1
        ceiling = scores[CURRENT] * (2.0**30 / (1 + random_below(2**30, memory))) ** walker.temperature
        new = math.inf if blind >= 0 else _score(neighbourhood, walker, ceiling, memory, sums)
        if new <= ceiling and has_wanted_rank(tried, neighbourhood, memory):
            copy(tried, current)
            scores[CURRENT] = new
            if new < scores[BEST]:
                copy(tried, walker.matrices[BEST])
                scores[BEST] = new


@device
def _turn_one_qubit(matrix: Ints, linear: bool, memory: ClimbMemory) -> None:
    """Permute X, Y and Z at random on one qubit. A linear code allows only the cyclic permutations."""
    j, choice = random_below(matrix.shape[1], memory), 1 + random_below(2 if linear else 5, memory)
    for row in range(len(matrix)):
        entry = scaled(matrix[row, j], 1 + choice % 3)
        matrix[row, j] = entry ^ (entry >> 1 & ONES) if choice > 2 else entry


@device
def _score(
    neighbourhood: Neighbourhood, walker: Walker, ceiling: float, memory: ClimbMemory, sums: ScoreMemory
) -> float:
    """The score of the code that is being tried, as `score` gives it. The work is added to the memory's."""
    tried, checks, stabilizers = walker.matrices[TRIED], walker.binary[0], walker.binary[1]
    rows, ancillas = len(tried), neighbourhood.pure
    copy(tried, checks)
    copy(tried[:ancillas], stabilizers)
    if 0 < ancillas < rows:
        shorten(checks[:rows], signed(0), neighbourhood.linear, memory)
    if neighbourhood.linear:
        rows, ancillas = _add_multiples(checks, rows), _add_multiples(stabilizers, ancillas)
    sums.visited[0] = 0
    found = score(checks[:rows], stabilizers[:ancillas], ceiling, TOLERANCE, sums)
    memory.counters[WORK] += sums.visited[0] // BRANCHES_IN_A_UNIT + 8 * rows * tried.shape[1]
    return found


@device
def _add_multiples(matrix: Ints, rows: int) -> int:
    """Append w times each of the first rows of a linear matrix, and return the new number of rows."""
    for row in range(rows):
        for j in range(matrix.shape[1]):
            matrix[rows + row, j] = times_w(matrix[row, j])
    return 2 * rows
