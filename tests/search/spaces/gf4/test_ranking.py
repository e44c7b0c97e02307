"""Searches by distance, and among finite-depth codes, against reference values and ranked censuses."""

from dataclasses import fields, replace
from fractions import Fraction
from functools import cache

import pytest
from brute_search import searched, standings, top_of
from support import REFERENCE_DISTANCE

from eaqcc.core import JobError
from eaqcc.core.distance.distances import Distances
from eaqcc.search import Family
from eaqcc.search.family import space_of, wanted_of
from eaqcc.search.run.sharding import index_ranges
from eaqcc.search.selection import selection
from eaqcc.search.selection.selection import Selection
from eaqcc.search.spaces.gf4.kind import LINEAR
from eaqcc.search.walk import range_search, threshold_search
from eaqcc.search.walk.kernels.workspace import new_walk_memory
from eaqcc.search.walk.range_search import PruningRules, search_ranges

RULES = [field.name for field in fields(PruningRules)]
# n, k, degree, ebits: one, two and three check rows, and then two and three generator rows.
SMALL = [
    *[(3, 2, 2, None), (3, 2, 4, 0), (4, 3, 3, 0), (6, 5, 1, None)],
    *[(4, 2, 1, None), (4, 2, 2, 1), (5, 3, 1, None), (5, 3, 2, 0), (6, 4, 1, 0), (6, 4, 0, None)],
    *[(6, 3, 0, None), (6, 3, 1, 1), (7, 4, 0, None), (7, 4, 1, 0), (8, 5, 0, 0)],
    *[(3, 1, 2, 2), (5, 2, 1, None), (6, 2, 0, None), (7, 3, 0, None)],
]


def family_of(shape, **keys):
    return Family(**dict(zip(("n", "k", "degree", "ebits"), shape, strict=True)), **keys)


@cache
def census(shape):
    """Every code with its full analysis. The kernels that list them use no threshold and no rule on ebits."""
    family = family_of(shape, keep="all", max_frame=shape[0])
    found = Selection(wanted_of(family))
    rules = PruningRules(lookup=False, gram_rank=False)
    search_ranges(
        LINEAR, space_of(family).dimensions, index_ranges(family, Fraction(0), Fraction(1)), found, rules
    )
    return found.records()


def keys(found, family):
    return sorted([standing.key_by(rank) for rank in family.rankings] for standing in found)


def assert_heads_the_census(family, shape, rules=range_search.ALL_RULES):
    competing = [
        record
        for record in census(shape)
        if (record.finite_depth or not family.finite_depth)
        and record.free_distance >= (family.min_distance or 0)
    ]
    expected = [record.standing for record in top_of(competing, family)]
    assert keys(standings(family, rules), family) == keys(expected, family)
    return expected


@pytest.mark.parametrize("line", REFERENCE_DISTANCE, ids=lambda line: line["example"])
def test_reference_distance(line):
    family = Family(top=1, **{key: line[key] for key in ("n", "k", "degree", "ebits", "finite_depth")})
    best = min(searched(family), key=lambda record: record.standing.key_by("distance"))
    assert (best.distance, best.logical_multiplicity) == (line["distance"], line["logical_multiplicity"])
    assert best.finite_depth or not line["finite_depth"]


@pytest.mark.parametrize("shape", SMALL, ids=str)
def test_the_top_is_the_head_of_a_ranked_census(shape):
    for top in (1, 6):
        assert assert_heads_the_census(family_of(shape, top=top), shape)
        assert_heads_the_census(family_of(shape, top=top, finite_depth=True), shape)
    assert_heads_the_census(family_of(shape, top=2, min_distance=3), shape)


@pytest.mark.parametrize("rule", RULES)
def test_also_with_each_rule_off(rule):
    checked = 0
    for shape in SMALL:
        # Without row operations, the larger families would take minutes.
        if rule != "row_operations" or shape[0] + shape[2] < 6 or shape[:3] == (5, 3, 1):
            for finite_depth in (False, True):
                family = family_of(shape, top=2, finite_depth=finite_depth)
                checked += bool(assert_heads_the_census(family, shape, PruningRules(**{rule: False})))
    assert checked == (8 if rule == "row_operations" else 2 * len(SMALL))


def test_the_censuses_hold_codes_that_only_the_distance_ranks_first():
    def best(shape, rank):
        return min(record.standing.key_by(rank) for record in census(shape))[3]

    differing = {
        shape[0] - shape[1] for shape in SMALL if best(shape, "distance") != best(shape, "free_distance")
    }
    assert differing >= {2, 3}


@pytest.mark.parametrize("shape", [(3, 2, 6, 0), (3, 2, 4, 1), (4, 2, 3, 1), (2, 1, 6, 1)], ids=str)
def test_short_codewords_change_nothing_where_distances_are_long(shape):
    family = family_of(shape, top=3)
    found = standings(family)
    assert min(standing.key for standing in found)[0] <= -7
    assert keys(found, family) == keys(standings(family, PruningRules(short_codewords=False)), family)


@pytest.mark.parametrize("shape", [(4, 2, 2, 1), (5, 3, 1, None), (5, 2, 1, None), (7, 4, 1, 0)], ids=str)
def test_putting_off_ties_loses_none_in_either_ranking(shape, monkeypatch):
    monkeypatch.setattr(threshold_search, "PATIENCE_SECONDS", -1e9)
    monkeypatch.setattr(threshold_search, "SMALLEST_BATCH", 1)
    assert assert_heads_the_census(family_of(shape, top=4), shape)


def test_a_kernel_out_of_memory_hands_degenerate_codes_to_the_analysis(monkeypatch):
    monkeypatch.setattr(range_search, "thread_memory", lambda shape, minors: new_walk_memory(shape, 60))
    assert assert_heads_the_census(family_of((4, 2, 1, None), top=3), (4, 2, 1, None))


@pytest.mark.parametrize("finite_depth", [False, True])
@pytest.mark.parametrize(
    "family",
    [
        Family(n=4, k=2, degree=1, ebits=1, sample=3000),
        Family(n=5, k=2, degree=1, ebits=2, sample=1000),
        Family(alphabet="pauli", n=4, generators=3, memory=0),
        Family(alphabet="pauli", n=3, generators=2, memory=1, sample=300),
    ],
    ids=lambda family: family.label,
)
def test_samples_and_pauli_families_rank_the_same_way(family, finite_depth):
    family = replace(family, top=3, max_frame=family.n)
    every = searched(replace(family, keep="all"))
    expected = top_of([record for record in every if record.finite_depth or not finite_depth], family)
    assert searched(replace(family, finite_depth=finite_depth)) == expected != []


def test_a_finite_depth_census_is_that_part_of_the_census():
    found = searched(family_of((4, 2, 2, 1), keep="all", max_frame=4, finite_depth=True))
    assert set(found) == {record for record in census((4, 2, 2, 1)) if record.finite_depth} != set()


def test_an_unproved_distance_is_never_ranked(monkeypatch):
    monkeypatch.setattr(selection, "distances", lambda code: Distances(2, 3, None, None, None, (3, 5)))
    with pytest.raises(JobError, match=r"the distance of .* is past the budget"):
        searched(Family(alphabet="pauli", n=2, generators=1, memory=0))
