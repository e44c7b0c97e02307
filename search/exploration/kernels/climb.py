"""Hill climbing with restarts, towards codes of greater distance and fewer errors of that weight."""

from typing import cast

import numpy as np

from ....core.jit import device, inlined, lean_kernel
from ....core.kernels.words import Ints, signed
from ...walk.kernels.workspace import Numbers
from .lightest import TOO_LARGE, lightest
from .matrices import copy, has_wanted_rank, shorten
from .moves import apply_gates, change_row
from .workspace import MOVES, WORK, Climber, ClimbMemory, Neighbourhood, random_below

# The rows of `Climber.matrices` and `Climber.scores`, and of `ClimbMemory.trial`.
CURRENT, BEST, CLIMB_BEST = range(3)
TRIED, CHOSEN = range(2)
# False as a NumPy value. For the plain literal, numba would compile the callee a second time.
FALSE = cast(bool, np.False_)


@lean_kernel
def climb(neighbourhood: Neighbourhood, climber: Climber, work: int, memory: ClimbMemory) -> None:
    """Let a climber search on for so much `work`, which is counted and never timed. A later call resumes.

    The climber restarts from a random code when its patience runs out. If that code is too large to rank, the
    greatest row degree that the neighbourhood allows is lowered by one.
    """
    scores, limit = climber.scores, memory.counters[WORK] + work
    while memory.counters[WORK] < limit:
        if climber.patience[0]:
            distance, count = _best_neighbour(neighbourhood, climber, limit, memory)
            climber.patience[0] -= 1
        else:
            distance, count = _random_code(neighbourhood, memory)
            scores[CLIMB_BEST, 0] = 0
        if distance:
            _store(memory.trial[CHOSEN], distance, count, CURRENT, climber)
            if _beats(distance, count, scores[CLIMB_BEST]):
                scores[CLIMB_BEST, 0], scores[CLIMB_BEST, 1] = distance, count
                climber.patience[0] = neighbourhood.patience
            if _beats(distance, count, scores[BEST]):
                _store(memory.trial[CHOSEN], distance, count, BEST, climber)


@lean_kernel
def measure(matrix: Ints, linear: bool, harmless_from: int, memory: ClimbMemory) -> Numbers:
    """Both distances and their counts, as `lightest` gives them, for any matrix with independent rows.

    The matrix's rows are shortened in place.
    """
    shorten(matrix, signed(0), linear, memory)
    return lightest(matrix, linear, harmless_from, signed(0), signed(0), memory)


@device
def _best_neighbour(
    neighbourhood: Neighbourhood, climber: Climber, limit: int, memory: ClimbMemory
) -> tuple[int, int]:
    """Choose the climber's next code, put it in `memory.trial[CHOSEN]`, and return its distance and count.

    The choice is the first neighbour that beats the current code, or else the best of `trials` neighbours.
    The distance is 0 if no neighbour will do. A neighbour with the current score is often an equivalent code,
    so most steps pass over such ties.
    """
    current, tried = climber.scores[CURRENT], memory.trial[TRIED]
    takes_ties, distance, count = random_below(4, memory) == 0, signed(0), signed(0)
    for _ in range(neighbourhood.trials):
        copy(climber.matrices[CURRENT], tried)
        if move(tried, neighbourhood, memory):
            _, _, new, new_count = lightest(
                tried, neighbourhood.linear, neighbourhood.harmless_from, distance, count - 1, memory
            )
            is_tie = new == current[0] and new_count == current[1]
            if new > 0 and (takes_ties or not is_tie) and has_wanted_rank(tried, neighbourhood, memory):
                distance, count = new, new_count
                copy(tried, memory.trial[CHOSEN])
        if _beats(distance, count, current) or memory.counters[WORK] >= limit:
            break
    return distance, count


@device
def _random_code(neighbourhood: Neighbourhood, memory: ClimbMemory) -> tuple[int, int]:
    """Put a random code in `memory.trial[CHOSEN]`, and return its distance and count, or zeros on failure.

    The code is made by random moves from the neighbourhood's start. The first gates also change the rows of
    degree 0. Those gates are few, so that such rows stay light, as a degenerate code needs.
    """
    code, n = memory.trial[CHOSEN], len(memory.columns)
    copy(neighbourhood.start, code)
    degree = 0
    for row in range(len(code)):
        degree += neighbourhood.profile[row]
    apply_gates(code, n // 2 + 1 + random_below(2 * n, memory), FALSE, neighbourhood, memory)
    shorten(code, neighbourhood.pure, neighbourhood.linear, memory)
    moves_left = n + degree
    for _ in range(n + 8 * degree):
        if not move(code, neighbourhood, memory):
            return 0, 0
        slack = degree
        for row in range(len(code)):
            slack -= memory.degrees[row]
        moves_left -= 1
        if moves_left <= 0 and not slack:
            break
    _, _, distance, count = lightest(
        code, neighbourhood.linear, neighbourhood.harmless_from, signed(0), signed(0), memory
    )
    if distance == TOO_LARGE:
        _lower_degree(neighbourhood)
    return (distance, count) if distance > 0 and has_wanted_rank(code, neighbourhood, memory) else (0, 0)


@device
def move(matrix: Ints, neighbourhood: Neighbourhood, memory: ClimbMemory) -> bool:
    """Change the matrix to a random neighbour and shorten its rows. Returns False if they are dependent."""
    memory.counters[MOVES] += 1
    memory.counters[WORK] += 12 * matrix.shape[1] * (len(matrix) + 2)
    if random_below(16, memory) < neighbourhood.row_changes:
        change_row(matrix, neighbourhood, memory)
    else:
        count = 1
        while random_below(4, memory) == 0:
            count += 1
        apply_gates(matrix, count, random_below(8, memory) > 0, neighbourhood, memory)
    return shorten(matrix, neighbourhood.pure, neighbourhood.linear, memory)


@inlined
def _lower_degree(neighbourhood: Neighbourhood) -> None:
    """Lower by one the greatest row degree that the neighbourhood allows, but never below 1."""
    longest = 0
    for row in range(len(neighbourhood.profile)):
        if neighbourhood.profile[row] > neighbourhood.profile[longest]:
            longest = row
    # For codes with half an ebit, the starting matrix has a row of degree 1, which must still fit.
    neighbourhood.profile[longest] -= neighbourhood.profile[longest] > 1


@inlined
def _beats(distance: int, count: int, score: Ints) -> bool:
    """Whether a distance and its count beat a score: a greater distance, or a lower count at it."""
    return bool(distance > score[0] or (distance == score[0] and count < score[1]))


@device
def _store(matrix: Ints, distance: int, count: int, place: int, climber: Climber) -> None:
    """Store a matrix and its score as the climber's CURRENT or BEST code, as `place` says."""
    copy(matrix, climber.matrices[place])
    climber.scores[place, 0], climber.scores[place, 1] = distance, count
