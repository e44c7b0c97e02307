"""The kernels that go through a family, each against its plain twin."""

import random
from collections import defaultdict
from functools import cache
from itertools import combinations_with_replacement, islice, product

import numpy as np
import plain_gf4 as plain
import pytest

from eaqcc.search.classes.kernels.gf4_form import new_key_memory
from eaqcc.search.classes.kernels.gf4_text import canonical_texts, twisted
from eaqcc.search.spaces.gf4.kind import LINEAR
from eaqcc.search.walk import symmetry
from eaqcc.search.walk.clock import SILENT
from eaqcc.search.walk.column_space import _short_inputs, column_space, forget_spaces
from eaqcc.search.walk.kernels import rules as flags
from eaqcc.search.walk.kernels.evaluate import COLUMNS
from eaqcc.search.walk.kernels.sample import draw
from eaqcc.search.walk.kernels.workspace import (
    ANY_RANK,
    UNLIMITED,
    Goal,
    Threshold,
    new_minors,
    new_walk_memory,
)

EVERYTHING = Goal(ANY_RANK, False, 2, Threshold(2, UNLIMITED), False, Threshold(2, UNLIMITED))
RULES = [flags.PREFIX, flags.COUNT, flags.SIEVE, flags.LOOKUP, flags.GRAM_RANK]


def generated(n, profile, goal=EVERYTHING, rules=0, symmetric=False):
    """The numbers of each matrix that passes, by its sorted packed columns."""
    space = column_space(LINEAR, n, profile, False, symmetric, symmetric)
    ends, found = (space.matrix_at(0), space.matrix_at(space.ends[-1])), np.zeros((1 << 16, COLUMNS + n), int)
    rows = found[: space.walk(*ends, rules, goal, new_walk_memory(space.shape), found)].tolist()
    return {tuple(sorted(row[COLUMNS:])): tuple(row[:COLUMNS]) for row in rows}


def normal(column):
    """The column advanced to frame 0 and scaled, as one packed integer."""
    while not any(entry[0] for entry in column):
        column = [[*entry[1:], 0] for entry in column]
    return min(
        plain.packed(plain.TIMES[s][symbol] for entry in column for symbol in entry) for s in (1, 2, 3)
    )


@cache
def columns_of(profile):
    every = product(*(product(range(4), repeat=degree + 1) for degree in profile))
    return sorted({normal(column) for column in islice(every, 1, None)})


def symmetries(profile):
    """Maps of one column that generate the group."""
    yield lambda column: [[plain.TIMES[s][s] for s in entry] for entry in column]
    yield lambda column: [entry[::-1] for entry in column]
    yield lambda column: [[plain.TIMES[s][1 + t % 3] for t, s in enumerate(entry)] for entry in column]
    for row, other in product(range(len(profile)), repeat=2):
        for delay in range(profile[row] - profile[other] + 1):
            factor = [2] if row == other else [0] * delay + [1]
            yield lambda column, row=row, other=other, factor=factor: [
                plain.add(entry, plain.times(factor, column[other])) if i == row else entry
                for i, entry in enumerate(column)
            ]


def orbits(matrices, profile):
    """The least matrix in each matrix's orbit."""
    columns = {
        column: [row[0] for row in plain.unpacked([column], profile)] for column in columns_of(profile)
    }
    maps = [
        {number: normal(move(column)) for number, column in columns.items()} for move in symmetries(profile)
    ]
    least = {}
    for matrix in sorted(matrices):
        waiting = [matrix]
        while waiting:
            if (other := waiting.pop()) not in least:
                least[other] = matrix
                waiting += [tuple(sorted(image[column] for column in other)) for image in maps]
    return least


@pytest.mark.parametrize(("n", "profile"), [(3, (1,)), (4, (1,)), (4, (0, 0)), (5, (0, 0))], ids=str)
def test_generate_evaluates_every_matrix_of_the_family(n, profile):
    expected = {}
    for columns in combinations_with_replacement(columns_of(profile), n):
        matrix = plain.unpacked(columns, profile)
        rank = plain.rank(plain.gram(matrix))
        if plain.is_minimal(matrix) and rank > 2 * len(profile) - n:
            expected[columns] = (*plain.distances(matrix, 5), rank)
    assert generated(n, profile, EVERYTHING._replace(degenerate=True)) == expected != {}


@pytest.mark.parametrize("elements", [2048, 12], ids=["tabulated", "along the tree"])
@pytest.mark.parametrize(("n", "profile"), [(3, (2,)), (4, (1, 0)), (6, (0, 0))], ids=str)
def test_symmetry_leaves_one_matrix_of_each_orbit(n, profile, elements, monkeypatch):
    monkeypatch.setattr(symmetry, "MAX_ELEMENTS", elements)
    monkeypatch.setattr(symmetry, "LEAST_USEFUL_ORDER", 1)
    forget_spaces()
    least = orbits(generated(n, profile), profile)
    left = sorted(least[matrix] for matrix in generated(n, profile, symmetric=True))
    forget_spaces()
    assert left == sorted(set(least.values())) != []


@pytest.mark.parametrize(("n", "profile"), [(4, (2,)), (5, (1, 0)), (7, (0, 0, 0))], ids=str)
def test_pruning_drops_just_what_fails_the_goal(n, profile):
    every = generated(n, profile, EVERYTHING._replace(degenerate=True), symmetric=True)
    for numbers in random.Random(n).sample(sorted(set(every.values())), 8):
        free, logical, rank = Threshold(*numbers[:2]), Threshold(*numbers[2:4]), numbers[4]
        expected = {
            matrix: found
            for matrix, found in every.items()
            if found[4] == rank
            and (
                (-found[0], found[1]) <= (-free[0], free[1])
                or (-found[2], found[3]) <= (-logical[0], logical[1])
            )
        }
        for rules in [*RULES, sum(RULES)]:
            assert generated(n, profile, Goal(rank, False, 2, free, True, logical), rules, True) == expected


def test_column_tables():
    profile = (1, 0)
    table = column_space(LINEAR, 3, profile, True, False, False).columns
    assert sorted(table.packed) == [0, *columns_of(profile)]
    inputs = list(islice(_short_inputs(2, 4), table.leads.size))
    shares = defaultdict(set)
    for number, packed in enumerate(table.packed):
        matrix = plain.unpacked([packed], profile)
        shares[table.signatures[number]].add(str(plain.gram(matrix)))
        outputs = [plain.dot(plain.unpacked(rows, [5])[0], [row[0] for row in matrix]) for rows in inputs]
        assert table.weights[:, number].ravel().tolist() == [sum(map(bool, output)) for output in outputs]
    assert {len(same) for same in shares.values()} == {1}
    assert table.leads.ravel().tolist() == [2 if second & 3 else 1 for _, second in inputs]


def test_texts_name_the_orbits_of_all_symmetries_but_the_twist():
    n, profile = 3, (2,)
    shape, minors = LINEAR.shape_of(n, profile, False), new_minors(n, 1)
    least = orbits(every := generated(n, profile), profile)
    entries, _ = twisted(np.array(list(every)), 3, shape, minors)
    texts = canonical_texts(entries, shape, minors, new_key_memory(shape)).tobytes().decode().splitlines()
    names = defaultdict(set)
    for index, matrix in enumerate(every):
        names[least[matrix]].add(frozenset(texts[3 * index : 3 * index + 3]))
    assert {len(named) for named in names.values()} == {1}
    assert sum(len(twists) for [twists] in names.values()) == len(set(texts)) == 265 - 11


def test_draws_are_those_of_splitmix64():
    def mix(value):
        for shift, factor in (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB):
            value = (value % 2**64 ^ value % 2**64 >> shift) * factor % 2**64
        return value ^ value >> 31

    n, profile, seed, golden = 3, (2,), 7, 0x9E3779B97F4A7C15
    expected = []
    for number in range(5, 40):
        stream = mix(mix(seed) + number * golden)
        tries = ([mix(stream + (n * t + j + 1) * golden) % 64 for j in range(n)] for t in range(64))
        expected.append(next(c for c in tries if all(c) and plain.is_minimal(plain.unpacked(c, profile))))
    shape, found = LINEAR.shape_of(n, profile, False), np.zeros((64, COLUMNS + n), np.int64)
    filled = draw(seed, np.array([5]), 40, shape, EVERYTHING, new_walk_memory(shape), found, SILENT)
    assert found[:filled, COLUMNS:].tolist() == expected
