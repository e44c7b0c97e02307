"""The kernels that work on one matrix, each against its plain twin."""

import random

import numba
import numpy as np
import plain_gf4 as plain
import pytest

from eaqcc.core.kernels.null_space import null_space
from eaqcc.core.kernels.packed_gf4 import unpack_columns
from eaqcc.search.spaces.gf4.kernels.generator_distance import lightest_output
from eaqcc.search.spaces.gf4.kernels.gram_value import expand_determinant, gram_values, next_with_determinant
from eaqcc.search.spaces.gf4.kernels.short_codewords import fails_on_short_codewords
from eaqcc.search.spaces.gf4.kind import LINEAR
from eaqcc.search.walk.kernels import minors as kernel
from eaqcc.search.walk.kernels.check_distance import EXACT, forget_columns, lightest
from eaqcc.search.walk.kernels.workspace import (
    ANY_RANK,
    UNLIMITED,
    Goal,
    Threshold,
    new_minors,
    new_walk_memory,
)

SHAPES = [(3, (1,)), (3, (2,)), (4, (0, 0)), (4, (1, 0)), (5, (1, 0)), (6, (0, 0, 0))]
ANY = Threshold(2, UNLIMITED)

pytestmark = pytest.mark.parametrize(("n", "profile"), SHAPES, ids=str)


def from_python(function):
    """Only compiled code may call these functions."""
    return numba.njit(lambda *arguments: function(*arguments))


def matrices(n, profile, count, wanted=lambda matrix: True):
    rng = random.Random(n)
    while count:
        matrix = plain.random_matrix(rng, n, profile)
        columns = np.array(plain.packed_columns(matrix))
        if columns.all() and wanted(matrix):
            count -= 1
            yield matrix, columns


def has_ancillas(matrix):
    rank = plain.rank(plain.gram(matrix))
    return 2 * len(matrix) - len(matrix[0]) < rank < len(matrix) and plain.is_minimal(matrix)


def goal_of(free=ANY, logical=ANY, degenerate=True):
    return Goal(ANY_RANK, False, 2, free, degenerate, logical)


@numba.njit
def algebra(columns, shape, minors):
    unpack_columns(columns, shape.n, shape.profile, minors.entries)
    rank = kernel.gram_rank(shape, minors)[0]
    return rank, kernel.has_finite_depth(rank, minors), shape.is_minimal(shape, minors)


def test_minors(n, profile):
    shape, minors = LINEAR.shape_of(n, profile, False), new_minors(n, len(profile))
    for matrix, columns in matrices(n, profile, 80):
        expected = plain.rank(plain.gram(matrix)), plain.has_finite_depth(matrix), plain.is_minimal(matrix)
        assert algebra(columns, shape, minors) == expected


EXPAND, NEXT, NULL_SPACE, OUTPUT, FAILS = map(
    from_python,
    [expand_determinant, next_with_determinant, null_space, lightest_output, fails_on_short_codewords],
)


def test_the_gram_matrix_at_a_point_is_exact_at_low_degrees(n, profile):
    rows = len(profile)
    work, cofactors = np.zeros((2, rows, rows), np.int64), np.zeros(rows * (rows + 1) // 2 + 1, np.int64)
    for matrix, columns in matrices(n, profile, 80):
        values, last = gram_values(columns, profile), np.array([n - 1], np.int32)
        prefix = [row[:-1] for row in matrix]
        assert EXPAND(np.arange(n), n - 1, values, work, cofactors) == plain.rank(plain.gram(prefix))
        [determinant] = plain.minors(plain.gram(matrix), rows)
        for value in (0, 1):
            assert (NEXT(last, 0, value, cofactors, values) == 0) == (sum(map(bool, determinant)) == value)


def test_null_space(n, profile):
    for matrix, _ in matrices(n, profile, 20, plain.is_minimal):
        basis = np.zeros((n - len(profile), n), np.int64)
        entries = np.array([list(map(plain.packed, row)) for row in matrix])
        NULL_SPACE(entries, new_minors(n, len(profile)).echelon, basis)
        rows = [plain.unpacked(row, [(int(row.max()).bit_length() - 1) // 2])[0] for row in basis]
        assert not any(any(plain.dot(row, other)) for row in matrix for other in rows)
        assert plain.is_minimal(rows)
        assert sum(len(row[0]) - 1 for row in rows) == sum(profile)


@numba.njit
def distances(columns, shape, goal, memory):
    forget_columns(memory.minors)
    return lightest(columns, len(columns), shape.profile, shape, goal, EXACT, memory)


def test_check_distance_with_stabilizers_and_short_codewords(n, profile):
    memory = new_walk_memory(shape := LINEAR.shape_of(n, profile, False))
    scratch, ruled_out = memory.scratch, 0
    for matrix, columns in matrices(n, profile, 25, has_ancillas):
        free, free_count, distance, count = expected = plain.distances(matrix, 6)
        assert distances(columns, shape, goal_of(), memory) == expected
        assert distances(columns, shape, goal_of(degenerate=False), memory) == 2 * expected[:2]

        past_free, past = Threshold(free, free_count - 1), Threshold(distance + 1, 1)
        meets = [goal_of(Threshold(free, free_count), past)]
        if (free, free_count) != (distance, count):
            meets.append(goal_of(past_free, Threshold(distance, count)))
        for goal in meets:
            assert distances(columns, shape, goal, memory) == expected
            assert not FAILS(columns, shape, goal, scratch)
        assert not any(distances(columns, shape, goal_of(past_free, Threshold(distance, count - 1)), memory))
        ruled_out += FAILS(columns, shape, goal_of(past, past), scratch)
    assert ruled_out


def test_generator_distance(n, profile):
    scratch = new_walk_memory(shape := LINEAR.shape_of(n, profile, True)).scratch
    for matrix, _ in matrices(n, profile, 6, plain.is_minimal):
        entries = np.array([list(map(plain.packed, row)) for row in matrix])
        distance, count = plain.lightest_outputs(matrix, 5 // len(profile) + (len(profile) == 2 and n == 4))
        assert OUTPUT(entries, shape, Threshold(distance, count), scratch) == (distance, count)
        assert OUTPUT(entries, shape, Threshold(distance + 1, count), scratch) == (0, 0)
