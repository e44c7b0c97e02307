"""One round of an exploration: many climbers start, the best of them go on, and their codes are offered."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

from ...core.code import read_frames
from ...core.kernels.words import Ints
from ...core.record import Standing
from ...core.reduction.least_expansion import least_frame
from ..classes.additive import LABELLED_DIMENSION
from ..selection.selection import Selection
from ..selection.wanted import Wanted
from ..spaces.space import Space
from ..walk.kernels.workspace import UNLIMITED
from ..walk.matrix_code import code_of, has_idle_qubit
from .kernels.climb import BEST, climb, measure
from .kernels.workspace import MOVES, WORK, Climber, ClimbMemory, Neighbourhood, new_climb_memory, new_climber
from .limits import field_bits, round_work
from .neighbourhoods import FeasibleSet, random_neighbourhood

# How many climbers take part in each stage of a round. The stages get equal shares of the work.
STAGES = 96, 24, 6, 2
# If tops are kept by both distances, one round in this many climbs by the free distance.
FREE_DISTANCE_TURN = 5
# The canonical form of a code with many Pauli rows takes up to half a second, so a round offers only
# this many such codes, or one for each ebit count.
SLOW_OFFERS = 8


def explore_round(space: Space, seed: int, number: int, selection: Selection) -> int:
    """Run one round of an exploration, and offer the selection the best codes that its climbers reach.

    The round's work is shared equally among the wanted ebit counts. Returns the number of moves made.

    What is offered depends on the arguments and on what is wanted, never on the codes that are already held.
    """
    wanted, rng, work = selection.wanted, Random(f"{seed} {number}"), round_work(space)
    feasible_sets, moves = list(_feasible_sets(space, wanted, number)), 0
    for feasible in feasible_sets:
        memory = new_climb_memory(feasible.rows, feasible.n, int(rng.random() * 2**53))
        optima = _local_optima(feasible, work // len(feasible_sets), rng, memory)
        moves += int(memory.counters[MOVES])
        if not feasible.linear and min(feasible.rows, 2 * feasible.n - feasible.rows) > LABELLED_DIMENSION:
            optima = optima[: max(SLOW_OFFERS // len(feasible_sets), 1)]
        # Some optima are the same code, so more than `top` are offered. With `fit_only`, few of them may fit.
        for matrix in optima if wanted.fit_only else optima[: 2 * wanted.top + 2]:
            _offer(matrix, space, feasible, memory, selection)
    return moves


def _feasible_sets(space: Space, wanted: Wanted, number: int) -> Iterator[FeasibleSet]:
    """The sets of matrices that the round of this number climbs in, one for each wanted ebit count."""
    bits = field_bits(space)
    by_distance = "distance" in wanted.rankings and (number + 1) % FREE_DISTANCE_TURN
    for ebits in space.ebit_counts if wanted.ebits is None else [wanted.ebits]:
        feasible = FeasibleSet(
            among=space.among,
            n=space.n,
            rows=space.generator_count // bits,
            rank=int(2 * ebits) // bits,
            degree=space.state_bits // bits,
            # The climb is blind to the frame, but a code of finite depth needs no expansion, and always fits.
            finite_depth=wanted.finite_depth or (wanted.fit_only and number % 2 == 0),
            harmless_from=(wanted.min_distance or 1) if by_distance else UNLIMITED,
        )
        if feasible.least_degree <= (0 if wanted.finite_depth else feasible.degree):
            yield feasible


def _local_optima(feasible: FeasibleSet, work: int, rng: Random, memory: ClimbMemory) -> list[Ints]:
    """The best matrix that each of many climbers reaches with this much work in all, the best first.

    The climbers work in STAGES, and only the best of them go on from one stage to the next.
    """
    population: list[tuple[Neighbourhood, Climber]] = []
    share = work // len(STAGES)
    # One large code can take many times a climber's share, and then fewer climbers start.
    while len(population) < STAGES[0] and (len(population) < STAGES[-1] or memory.counters[WORK] < 2 * share):
        neighbourhood, climber = random_neighbourhood(feasible, rng), new_climber(feasible.rows, feasible.n)
        degree = neighbourhood.profile.sum()
        climb(neighbourhood, climber, share // STAGES[0], memory)
        population.append((neighbourhood, climber))
        if neighbourhood.profile.sum() < degree:
            # Its codes were too large to rank, and the next climbers need not learn that again.
            feasible = replace(feasible, degree=int(neighbourhood.profile.sum()))
    for size in STAGES[1:]:
        population.sort(key=lambda member: _key(member[1]))
        for neighbourhood, climber in population[:size]:
            climb(neighbourhood, climber, share // size, memory)
    climbers = sorted((climber for _, climber in population), key=_key)
    return [climber.matrices[BEST] for climber in climbers if climber.scores[BEST, 0]]


def _key(climber: Climber) -> tuple[int, int]:
    """The sort key that puts the climber with the best code first."""
    distance, count = climber.scores[BEST].tolist()
    return -distance, count


def _offer(
    matrix: Ints, space: Space, feasible: FeasibleSet, memory: ClimbMemory, selection: Selection
) -> None:
    """Measure a climber's matrix, and offer its canonical forms to the selection if they could be kept."""
    by_distance, scalars = "distance" in selection.wanted.rankings, 3 if feasible.linear else 1
    free_distance, free_count, distance, count = measure(
        matrix, feasible.linear, 1 if by_distance else UNLIMITED, memory
    )
    entanglement = Fraction(feasible.rank * field_bits(space), 2 * feasible.n)
    logical = (distance, scalars * count) if by_distance else ()
    standing = Standing(entanglement, free_distance, scalars * free_count, 0, "", *logical)
    if not free_distance or not selection.admits(standing):
        return
    found = code_of(matrix.tolist(), linear=feasible.linear)
    if not has_idle_qubit(found):
        for code in space.representatives(found):
            named = replace(standing, frame=least_frame(code).frame, id=code.id)
            selection.offer(named, partial(read_frames, str(code)))
