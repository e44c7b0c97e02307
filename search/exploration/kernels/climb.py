"""A climber's walk from code to code, towards a greater distance and fewer errors of that weight."""

from typing import cast

import numpy as np

from ....core.jit import device, inlined, lean_kernel
from ....core.kernels.words import Ints, signed
from ...walk.kernels.workspace import Numbers
from .lightest import TOO_LARGE, lightest
from .matrices import copy, has_wanted_rank, shorten
from .moves import apply_gates, change_row
from .workspace import MOVES, WORK, Climber, Memory, Route, random_below

# The rows of `Climber.matrices` and `Climber.scores`, and of `Memory.trial`.
CURRENT, BEST, SUMMIT = range(3)
TRIED, CHOSEN = range(2)
# No plain literal, for which numba would compile the callee a second time.
FALSE = cast(bool, np.False_)


@lean_kernel
def climb(route: Route, climber: Climber, work: int, memory: Memory) -> None:
    """Climb for so much work, which is counted and never timed. A later call goes on from there.

    If a random code is too large to rank, the route's longest row gets shorter.
    """
    scores, limit = climber.scores, memory.counters[WORK] + work
    while memory.counters[WORK] < limit:
        if climber.patience[0]:
            distance, count = _best_neighbour(route, climber, limit, memory)
            climber.patience[0] -= 1
        else:
            distance, count = _random_code(route, memory)
            scores[SUMMIT, 0] = 0
        if distance:
            _stand(memory.trial[CHOSEN], distance, count, CURRENT, climber)
            if _beats(distance, count, scores[SUMMIT]):
                scores[SUMMIT, 0], scores[SUMMIT, 1], climber.patience[0] = distance, count, route.patience
            if _beats(distance, count, scores[BEST]):
                _stand(memory.trial[CHOSEN], distance, count, BEST, climber)


@lean_kernel
def measure(matrix: Ints, linear: bool, harmless_from: int, memory: Memory) -> Numbers:
    """What `lightest` gives for any matrix with independent rows, which it shortens."""
    shorten(matrix, signed(0), linear, memory)
    return lightest(matrix, linear, harmless_from, signed(0), signed(0), memory)


@device
def _best_neighbour(route: Route, climber: Climber, limit: int, memory: Memory) -> tuple[int, int]:
    """Choose the first neighbour that beats the current code, or else the best of the route's `trials`.

    A neighbour with the current score is often the same code in disguise, so most steps pass those over.
    """
    current, tried = climber.scores[CURRENT], memory.trial[TRIED]
    takes_ties, distance, count = random_below(4, memory) == 0, signed(0), signed(0)
    for _ in range(route.trials):
        copy(climber.matrices[CURRENT], tried)
        if _move(tried, route, memory):
            _, _, new, new_count = lightest(
                tried, route.linear, route.harmless_from, distance, count - 1, memory
            )
            is_tie = new == current[0] and new_count == current[1]
            if new > 0 and (takes_ties or not is_tie) and has_wanted_rank(tried, route, memory):
                distance, count = new, new_count
                copy(tried, memory.trial[CHOSEN])
        if _beats(distance, count, current) or memory.counters[WORK] >= limit:
            break
    return distance, count


@device
def _random_code(route: Route, memory: Memory) -> tuple[int, int]:
    """Choose a code that random moves make of the route's start. The distance is 0 if they lead nowhere.

    The first gates change the flat rows too. Few of them leave those rows light, as degenerate codes need.
    """
    code, n = memory.trial[CHOSEN], len(memory.columns)
    copy(route.start, code)
    degree = 0
    for row in range(len(code)):
        degree += route.profile[row]
    apply_gates(code, n // 2 + 1 + random_below(2 * n, memory), FALSE, route, memory)
    shorten(code, route.pure, route.linear, memory)
    moves_left = n + degree
    for _ in range(n + 8 * degree):
        if not _move(code, route, memory):
            return 0, 0
        slack = degree
        for row in range(len(code)):
            slack -= memory.degrees[row]
        moves_left -= 1
        if moves_left <= 0 and not slack:
            break
    _, _, distance, count = lightest(code, route.linear, route.harmless_from, signed(0), signed(0), memory)
    if distance == TOO_LARGE:
        _lower_degree(route)
    return (distance, count) if distance > 0 and has_wanted_rank(code, route, memory) else (0, 0)


@device
def _move(matrix: Ints, route: Route, memory: Memory) -> bool:
    """Change the matrix to a random neighbour, with short rows. False if its rows are dependent."""
    memory.counters[MOVES] += 1
    memory.counters[WORK] += 12 * matrix.shape[1] * (len(matrix) + 2)
    if random_below(16, memory) < route.row_changes:
        change_row(matrix, route, memory)
    else:
        count = 1
        while random_below(4, memory) == 0:
            count += 1
        apply_gates(matrix, count, random_below(8, memory) > 0, route, memory)
    return shorten(matrix, route.pure, route.linear, memory)


@inlined
def _lower_degree(route: Route) -> None:
    longest = 0
    for row in range(len(route.profile)):
        if route.profile[row] > route.profile[longest]:
            longest = row
    # The start of a route with half an ebit has a row of degree 1.
    route.profile[longest] -= route.profile[longest] > 1


@inlined
def _beats(distance: int, count: int, score: Ints) -> bool:
    return bool(distance > score[0] or (distance == score[0] and count < score[1]))


@device
def _stand(matrix: Ints, distance: int, count: int, place: int, climber: Climber) -> None:
    copy(matrix, climber.matrices[place])
    climber.scores[place, 0], climber.scores[place, 1] = distance, count
