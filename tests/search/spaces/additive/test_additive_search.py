"""The additive search against brute force, ranked censuses, the linear search and reference values."""

from dataclasses import fields, replace
from fractions import Fraction
from functools import cache

import pytest
from brute_additive import every_code
from brute_search import searched, standings, top_of
from searching import finely_cut
from support import REFERENCE_ADDITIVE

from eaqcc.core import InputError, analyze
from eaqcc.search import Family, forecast
from eaqcc.search.classes.additive import canonical_code
from eaqcc.search.run.sharding import shard_count
from eaqcc.search.walk import range_search
from eaqcc.search.walk.kernels.workspace import new_walk_memory
from eaqcc.search.walk.range_search import ALL_RULES, PruningRules

# n, generators, degree. The walk takes the generators of those in the first row, and else their commutant.
BY_BRUTE_FORCE = [
    *[(1, 1, 4), (2, 1, 3), (3, 1, 2), (2, 2, 2), (3, 2, 1), (3, 3, 0), (4, 3, 0)],
    *[(2, 3, 1), (3, 4, 0)],
]
BY_THE_KERNELS = [(3, 3, 1), (4, 4, 0), (5, 4, 0), (3, 4, 1), (4, 5, 0)]


def family_of(shape, **keys):
    return Family(**dict(zip(("n", "generators", "degree"), shape, strict=True)), **keys)


@cache
def census(shape):
    """One record for each class. No threshold is used, and for the smaller shapes no search kernel."""
    if shape in BY_THE_KERNELS:
        return searched(family_of(shape, keep="all", max_frame=shape[0]))
    return [analyze(code, max_frame=shape[0]) for code in set(map(canonical_code, every_code(*shape)))]


def assert_heads_the_census(shape, rules=ALL_RULES, **keys):
    """Returns how many codes of the census competed, which is 0 if the keys rule them all out."""
    family = family_of(shape, **keys)
    competing = [
        record.standing
        for record in census(shape)
        if (record.finite_depth or not family.finite_depth)
        and record.free_distance >= (family.min_distance or 0)
        and (record.least.frame <= family.max_frame or not family.fit_only)
        and family.ebits in (None, record.entanglement * family.n)
    ]
    found = standings(family, rules)
    for entanglement in {standing.entanglement for standing in competing + found}:
        for rank in family.rankings:
            heads = [
                sorted(s.key_by(rank) for s in side if s.entanglement == entanglement)[: family.top]
                for side in (found, competing)
            ]
            assert heads[0] == heads[1]
    return len(competing)


@pytest.mark.parametrize("shape", BY_BRUTE_FORCE, ids=str)
def test_a_census_has_each_class_once(shape):
    found = standings(family_of(shape, keep="all"))
    assert sorted(standing.id for standing in found) == sorted(record.id for record in census(shape)) != []


@pytest.mark.parametrize("shape", BY_BRUTE_FORCE + BY_THE_KERNELS, ids=str)
def test_the_top_is_the_head_of_a_ranked_census(shape):
    assert assert_heads_the_census(shape, top=1) == assert_heads_the_census(shape, top=5) > 0
    assert_heads_the_census(shape, top=2, finite_depth=True)
    assert_heads_the_census(shape, top=2, min_distance=2)
    assert_heads_the_census(shape, top=2, fit_only=True, max_frame=shape[0])
    assert_heads_the_census(shape, top=2, rank="free_distance", ebits=Fraction(shape[1], 2))


@pytest.mark.parametrize("rule", [field.name for field in fields(PruningRules)])
def test_also_with_each_rule_off(rule):
    checked = 0
    for shape in BY_BRUTE_FORCE + BY_THE_KERNELS:
        # Without row operations, every tie of the larger families would be named thousands of times.
        if rule != "row_operations" or min(shape[1], 2 * shape[0] - shape[1]) < 3:
            checked += assert_heads_the_census(shape, PruningRules(**{rule: False}), top=1) > 0
    assert checked == (8 if rule == "row_operations" else 14)


def test_the_censuses_hold_stabilizers_of_odd_weight_below_the_distance():
    records = [record for shape in BY_BRUTE_FORCE + BY_THE_KERNELS for record in census(shape)]
    assert {record.free_distance for record in records if record.distance > record.free_distance} >= {1, 2, 3}


def test_a_kernel_out_of_memory_hands_codes_to_the_analysis(monkeypatch):
    monkeypatch.setattr(range_search, "thread_memory", lambda shape, minors: new_walk_memory(shape, 40))
    assert assert_heads_the_census((2, 2, 2), top=3)


QUICK_REFERENCES = [
    line
    for line in REFERENCE_ADDITIVE
    if not line["css"] and line["n"] * (line["degree"] + line["generators"]) <= 16
]


def test_some_reference_codes_are_quick_to_search():
    assert len(QUICK_REFERENCES) == 19


@pytest.mark.parametrize("line", QUICK_REFERENCES, ids=lambda line: line["code"])
def test_reference_codes_are_met_or_beaten(line):
    keys = {key: line[key] for key in ("n", "generators", "degree", "ebits", "finite_depth")}
    family = Family(top=1, **keys)
    best = min(standing.key_by(family.rankings[-1])[:2] for standing in standings(family))
    assert best <= (-line["distance"], line["logical_multiplicity"])


@pytest.mark.parametrize("n, k, degree", [(2, 1, 2), (3, 2, 1), (4, 3, 1), (3, 1, 1)])
def test_the_additive_optimum_is_never_below_the_linear_one(n, k, degree):
    additive = searched(Family(n=n, generators=2 * (n - k), degree=2 * degree, top=1))
    optima = searched(Family(n=n, k=k, degree=degree, top=1))
    assert optima
    for linear in optima:
        rivals = [record for record in additive if record.entanglement == linear.entanglement]
        for rank in ("distance", "free_distance"):
            assert min(r.standing.key_by(rank)[:2] for r in rivals) <= linear.standing.key_by(rank)[:2]


def test_the_result_does_not_depend_on_the_shards_or_their_order():
    family = family_of((3, 2, 2), top=3, max_frame=3)
    whole = searched(family)
    with finely_cut(5):
        assert searched(family, order=reversed) == searched(family, share=False) == whole
    assert {record.entanglement * 3 for record in whole} == {0, Fraction(1, 2), 1}


@pytest.mark.parametrize("shape", [(3, 2, 1), (3, 4, 1)], ids=str)
def test_a_sample_holds_classes_of_the_census_and_ranks_them(shape):
    family = family_of(shape, sample=60, top=2, max_frame=3)
    drawn = searched(replace(family, keep="all"))
    assert len(drawn) > 10 and set(drawn) <= set(census(shape))
    assert searched(family) == top_of(drawn, family)


@pytest.mark.parametrize(
    "shape, keys, limit",
    [
        ((3, 2, 10), {}, r"degree \+ r at most 11"),
        ((9, 7, 0), {}, "may be at most 6"),
        ((3, 2, 900), {"sample": 10}, "the degree at most 14"),
    ],
)
def test_a_family_past_the_limits_is_refused_with_them(shape, keys, limit):
    with pytest.raises(InputError, match=limit) as refusal:
        shard_count(family_of(shape, **keys))
    assert forecast(family_of(shape, **keys)).refusal == str(refusal.value)
