"""The climb's kernels, held against the analysis, which shares no code with them."""

from fractions import Fraction
from random import Random

import numpy as np
import pytest

from eaqcc.core.distance.distances import distances
from eaqcc.core.reduction.finite_depth import has_finite_depth
from eaqcc.search.exploration.kernels.climb import BEST, climb, measure
from eaqcc.search.exploration.kernels.workspace import new_climb_memory, new_climber
from eaqcc.search.exploration.neighbourhoods import FeasibleSet, random_neighbourhood
from eaqcc.search.walk.matrix_code import code_of

# The kind of code, n, rows, the rank of their Gram matrix, and the degree.
SIZES = [
    *[("gf4", *size) for size in [(3, 1, 0, 3), (2, 1, 1, 4), (4, 2, 1, 3), (6, 3, 1, 2), (4, 3, 3, 3)]],
    *[("pauli", *size) for size in [(2, 1, 0, 4), (1, 1, 1, 3), (3, 3, 1, 3), (4, 4, 2, 4), (4, 5, 4, 2)]],
    *[("css", *size) for size in [(3, 2, 0, 6), (4, 4, 2, 4), (5, 4, 0, 5)]],
    ("gf4", 30, 2, 1, 2),
]


@pytest.mark.parametrize(("among", "n", "rows", "rank", "degree"), SIZES)
def test_climbers_stay_among_the_wanted_codes_and_score_them_truly(among, n, rows, rank, degree):
    rng, memory, linear = Random(1), new_climb_memory(rows, n, 1), among == "gf4"
    sizes, scalars = {"n": n, "rows": rows, "rank": rank, "degree": degree}, 3 if linear else 1
    checked = 0
    for turn in range(24):
        finite_depth = turn % 3 == 0 and (linear or rank % 2 == 0)
        feasible = FeasibleSet(among=among, **sizes, finite_depth=finite_depth, harmless_from=1)
        neighbourhood, climber = random_neighbourhood(feasible, rng), new_climber(rows, n)
        climb(neighbourhood, climber, 10 ** (2 + turn % 4), memory)
        if not climber.scores[BEST, 0]:
            continue
        code = code_of(climber.matrices[BEST].tolist(), linear=linear)
        assert code.entanglement == Fraction(rank, n if linear else 2 * n)
        assert code.degree <= degree
        assert has_finite_depth(code) or not finite_depth
        assert code.css or among != "css"
        found = distances(code)
        free_distance, free_count, distance, count = measure(climber.matrices[BEST], linear, 1, memory)
        assert (free_distance, scalars * free_count) == (found.free_distance, found.multiplicity)
        assert (distance, scalars * count) == (found.distance, found.logical_multiplicity)
        if neighbourhood.harmless_from > 1:
            distance, count = free_distance, free_count
        assert climber.scores[BEST].tolist() == [distance, count]
        checked += 1
    assert checked >= 12


@pytest.mark.parametrize(("harmless_from", "expected"), [(1, (4, 1, 14, 768)), (5, (4, 1, 4, 1))])
def test_a_stabilizer_is_harmless_only_from_a_weight_on(harmless_from, expected):
    rows = [row.split("|") for row in ("W1w1", "1Ww0|www0|Ww10|1110|Ww10")]
    matrix = [
        [sum("01wW".index(frame[j]) << 2 * t for t, frame in enumerate(row)) for j in range(4)]
        for row in rows
    ]
    assert measure(np.array(matrix), True, harmless_from, new_climb_memory(2, 4, 0)) == expected


def test_a_neighbourhood_whose_codes_are_too_large_to_rank_gets_a_lower_degree():
    feasible = FeasibleSet(among="gf4", n=30, rows=4, rank=4, degree=25, finite_depth=False, harmless_from=1)
    neighbourhood, climber = random_neighbourhood(feasible, Random(0)), new_climber(4, 30)
    degree = neighbourhood.profile.sum()
    climb(neighbourhood, climber, 1, new_climb_memory(4, 30, 0))
    assert (neighbourhood.profile.sum(), climber.scores[BEST, 0]) == (degree - 1, 0)
