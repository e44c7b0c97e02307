"""One round of an exploration: many climbers start, the best of them go on, and their codes are offered."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import partial
from random import Random

from ...core.algebra import gf4
from ...core.code import Code, read_frames
from ...core.kernels.words import Ints
from ...core.record import Standing
from ...core.reduction.least_expansion import least_frame
from ..selection.selection import Selection
from ..selection.wanted import Wanted
from ..spaces.space import Space
from ..walk.kernels.workspace import UNLIMITED
from ..walk.range_search import has_idle_qubit
from .kernels.climb import BEST, climb, measure
from .kernels.workspace import MOVES, WORK, Climber, Memory, Route, new_climber, new_memory
from .limits import field_bits, round_work
from .routes import Terrain, random_route

# How many climbers take part in each stage of a round. The stages get equal shares of the work.
STAGES = 96, 24, 6, 2
# Where a top is kept by each distance, one round in so many climbs by the free distance.
FREE_DISTANCE_TURN = 5
# A forecast times one of so many parts of a round.
PROBED_PARTS = 16


def explore_round(space: Space, seed: int, number: int, selection: Selection) -> None:
    """Offer the selection the best codes that a round reaches, with its work shared among the ebit counts.

    What is offered depends on the arguments and on what is wanted, never on the codes that are already held.
    """
    wanted, rng, work = selection.wanted, Random(f"{seed} {number}"), round_work(space)
    terrains = list(_terrains(space, wanted, number))
    for terrain in terrains:
        memory = new_memory(terrain.rows, terrain.n, int(rng.random() * 2**53))
        summits = _summits(terrain, work // len(terrains), rng, memory)
        # Some summits are the same code, and with `fit_only` few of them may fit.
        for matrix in summits if wanted.fit_only else summits[: 2 * wanted.top + 2]:
            _offer(matrix, space, terrain, memory, selection)


def probe_round(space: Space, wanted: Wanted) -> tuple[int, float]:
    """Do a small part of a round's climbing, for a forecast. Returns its moves, and its share of a round."""
    terrains, work = list(_terrains(space, wanted, 0)), round_work(space)
    moves = done = 0
    for terrain in terrains:
        memory = new_memory(terrain.rows, terrain.n, 0)
        _summits(terrain, work // PROBED_PARTS // len(terrains), Random(0), memory)
        moves, done = moves + int(memory.counters[MOVES]), done + int(memory.counters[WORK])
    return moves, done / work or 1


def _terrains(space: Space, wanted: Wanted, number: int) -> Iterator[Terrain]:
    bits = field_bits(space)
    by_distance = "distance" in wanted.rankings and (number + 1) % FREE_DISTANCE_TURN
    for ebits in space.ebit_counts if wanted.ebits is None else [wanted.ebits]:
        terrain = Terrain(
            among=space.among,
            n=space.n,
            rows=space.generator_count // bits,
            rank=int(2 * ebits) // bits,
            degree=space.state_bits // bits,
            # The climb is blind to the frame, but a code of finite depth needs no expansion, and always fits.
            finite_depth=wanted.finite_depth or (wanted.fit_only and number % 2 == 0),
            harmless_from=(wanted.min_distance or 1) if by_distance else UNLIMITED,
        )
        if terrain.least_degree <= (0 if wanted.finite_depth else terrain.degree):
            yield terrain


def _summits(terrain: Terrain, work: int, rng: Random, memory: Memory) -> list[Ints]:
    """The best matrix of each climber, the best first."""
    team: list[tuple[Route, Climber]] = []
    share = work // len(STAGES)
    # One large code can take many times a climber's share, and then fewer climbers start.
    while len(team) < STAGES[0] and (len(team) < STAGES[-1] or memory.counters[WORK] < 2 * share):
        route, climber = random_route(terrain, rng), new_climber(terrain.rows, terrain.n)
        degree = route.profile.sum()
        climb(route, climber, share // STAGES[0], memory)
        team.append((route, climber))
        if route.profile.sum() < degree:
            # Its codes were too large to rank, and the next climbers need not learn that again.
            terrain = replace(terrain, degree=int(route.profile.sum()))
    for size in STAGES[1:]:
        team.sort(key=lambda member: _key(member[1]))
        for route, climber in team[:size]:
            climb(route, climber, share // size, memory)
    climbers = sorted((climber for _, climber in team), key=_key)
    return [climber.matrices[BEST] for climber in climbers if climber.scores[BEST, 0]]


def _key(climber: Climber) -> tuple[int, int]:
    distance, count = climber.scores[BEST].tolist()
    return -distance, count


def _offer(matrix: Ints, space: Space, terrain: Terrain, memory: Memory, selection: Selection) -> None:
    by_distance, scalars = "distance" in selection.wanted.rankings, 3 if terrain.linear else 1
    free_distance, free_count, distance, count = measure(
        matrix, terrain.linear, 1 if by_distance else UNLIMITED, memory
    )
    entanglement = Fraction(terrain.rank * field_bits(space), 2 * terrain.n)
    logical = (distance, scalars * count) if by_distance else ()
    standing = Standing(entanglement, free_distance, scalars * free_count, 0, "", *logical)
    if not free_distance or not selection.admits(standing):
        return
    found = code_of(matrix, linear=terrain.linear)
    if not has_idle_qubit(found):
        for code in space.representatives(found):
            named = replace(standing, frame=least_frame(code).frame, id=code.id)
            selection.offer(named, partial(read_frames, str(code)))


def code_of(matrix: Ints, *, linear: bool) -> Code:
    """The code of a matrix as the kernels hold it."""
    rows = []
    for row in matrix.tolist():
        shifts = range(0, max(row).bit_length(), 2)
        rows.append(gf4.from_symbols([[entry >> shift & 3 for entry in row] for shift in shifts]))
    if linear:
        return Code.from_gf4_rows(rows)
    return Code.from_pauli_rows([row[::2] + row[1::2] for row in rows])
