"""A population of local searches for codes of low score, of which the best get more and more of the work."""

import math
from collections.abc import Sequence
from random import Random

import numpy as np

from ...core.algebra import gf4
from ...core.algebra.minimal_basis import independent_rows, minimal_basic, radical, row_degree
from ...core.code import Code
from ...core.kernels.words import Ints
from ...core.link import Link
from ..exploration.kernels.workspace import Neighbourhood, new_climb_memory
from ..exploration.limits import MAX_ROW_DEGREE
from ..exploration.neighbourhoods import FeasibleSet, random_neighbourhood
from ..walk.matrix_code import code_of
from .kernels.anneal import BEST, CURRENT, Walker, anneal
from .kernels.score import new_score_memory
from .scoring import letter_weights, matrix_of, shortest_matrix

# How many walkers take part in each stage. The stages get equal shares of the work.
STAGES = 48, 12, 3
TEMPERATURES = 0.02, 0.04, 0.1


def climb(
    feasible: FeasibleSet, links: Sequence[Link], starts: Sequence[Code], work: int, rng: Random
) -> list[Code]:
    """The best code that each walker reaches with this much work in all, the best first.

    Args:
        feasible: The matrices to search among.
        links: What happens to each qubit of a frame.
        starts: Codes from which some of the walkers start. The others start at random.
        work: The work, in the units of an exploration.
        rng: The source of all random choices.
    """
    memory = new_climb_memory(feasible.rows, feasible.n, int(rng.random() * 2**53))
    sums = new_score_memory(letter_weights(links, linear=feasible.linear), 2 * feasible.rows)
    known = [found for code in starts if (found := _as_start(code, feasible)) is not None]
    share, population = work // len(STAGES), []
    for number in range(STAGES[0]):
        neighbourhood = random_neighbourhood(feasible, rng)._replace(pure=feasible.ancillas)
        blind = 4 * (feasible.n + feasible.degree)
        if known and number % 8 == 0:
            neighbourhood, blind = _around(known[number // 8 % len(known)], neighbourhood, feasible), 0
        temperature = TEMPERATURES[int(rng.random() * len(TEMPERATURES))]
        binary = np.zeros((2, 2 * feasible.rows, feasible.n), np.int64)
        walker = Walker(np.array([neighbourhood.start] * 3), np.full(2, math.inf), binary, temperature)
        anneal(neighbourhood, walker, blind, share // STAGES[0], memory, sums)
        population.append((neighbourhood, walker))
    for size in STAGES[1:]:
        population.sort(key=lambda member: member[1].scores[BEST])
        for neighbourhood, walker in population[:size]:
            walker.matrices[CURRENT], walker.scores[CURRENT] = walker.matrices[BEST], walker.scores[BEST]
            anneal(neighbourhood, walker, 0, share // size, memory, sums)
    walkers = sorted((walker for _, walker in population), key=lambda walker: walker.scores[BEST])
    scored = (walker for walker in walkers if walker.scores[BEST] < math.inf)
    return [code_of(walker.matrices[BEST].tolist(), linear=feasible.linear) for walker in scored]


def _as_start(code: Code, feasible: FeasibleSet) -> Ints | None:
    """The code as a matrix of the set, with its ancilla rows first, or None if its rows are then too long."""
    rows = [*radical(code.rows), *sorted(minimal_basic(code.rows), key=row_degree)]
    if feasible.linear:
        matrix = matrix_of(gf4.independent(list(map(gf4.from_pauli, rows))), code.n)
    else:
        matrix = np.concatenate([shortest_matrix([rows[i]], code.n) for i in independent_rows(rows)])
    degrees = _degrees(matrix)
    return matrix if sum(degrees) <= feasible.degree and max(degrees) <= MAX_ROW_DEGREE else None


def _degrees(matrix: Ints) -> list[int]:
    return [(max(row).bit_length() - 1) // 2 for row in matrix.tolist()]


def _around(matrix: Ints, neighbourhood: Neighbourhood, feasible: FeasibleSet) -> Neighbourhood:
    """The neighbourhood, changed to start from this matrix. The last row gets any degree that is spare."""
    profile = _degrees(matrix)
    profile[-1] = min(MAX_ROW_DEGREE, feasible.degree - sum(profile[:-1]))
    flat = next((row for row in range(feasible.ancillas) if profile[row]), feasible.ancillas)
    return neighbourhood._replace(start=matrix, profile=np.array(profile), flat=min(flat, feasible.rows - 1))
