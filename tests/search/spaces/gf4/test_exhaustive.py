"""The exhaustive search against reference values and brute force."""

import hashlib
from concurrent.futures import ThreadPoolExecutor
from dataclasses import fields, replace
from itertools import islice

import pytest
from brute_search import class_of, disjoint, every_code, numbers, searched, standings, top_of
from support import REFERENCE_BEST

from eaqcc.core import parse
from eaqcc.search import Family
from eaqcc.search.family import space_of, wanted_of
from eaqcc.search.run import sharding
from eaqcc.search.selection.selection import Selection
from eaqcc.search.walk import symmetry, threshold_search
from eaqcc.search.walk.column_space import forget_spaces
from eaqcc.search.walk.range_search import PruningRules

FAMILY_KEYS = ("n", "k", "degree", "ebits", "max_frame", "fit_only")
NO_RULES = PruningRules(**{field.name: False for field in fields(PruningRules)})


@pytest.mark.parametrize("line", REFERENCE_BEST, ids=lambda line: line["example"])
def test_reference_best(line):
    [best] = searched(
        Family(top=1, rank="free_distance", **{key: line[key] for key in FAMILY_KEYS if key in line})
    )
    assert (best.free_distance, best.multiplicity) == (line["free_distance"], line["multiplicity"])
    assert best.degree <= line["degree"]
    assert best.least.frame <= line.get("max_frame", best.least.frame)


@pytest.mark.parametrize(("n", "degree", "count"), [(3, 1, 11), (3, 2, 265), (4, 1, 20), (3, 3, 11431)])
def test_census_counts(n, degree, count):
    assert len(standings(Family(n=n, k=n - 1, degree=degree, keep="all"))) == count


@pytest.mark.parametrize(
    ("n", "profile"), [(2, (2,)), (3, (1,)), (3, (0, 0)), (3, (1, 0)), (4, (0, 0))], ids=str
)
def test_a_census_holds_each_class_of_the_brute_force_once(n, profile):
    family = Family(n=n, k=n - len(profile), degree=sum(profile), keep="all")
    census = searched(family)
    classes = [
        class_of(parse(record.code), 2 * family.degree if n == 2 else family.degree) for record in census
    ]
    codes = every_code(n, profile)
    assert codes and disjoint(classes)
    owners = {space: record for record, spaces in zip(census, classes, strict=True) for space in spaces}
    assert {owners[code.gf4_rows].id for code in codes} == {record.id for record in census}
    for code in codes[:: len(codes) // 300 + 1]:
        record = owners[code.gf4_rows]
        assert numbers(code) == (
            record.entanglement,
            record.free_distance,
            record.multiplicity,
            record.least.frame,
        )
        assert record.degree <= code.degree


@pytest.mark.parametrize(
    "shape",
    [(2, 1, 4), (3, 2, 3), (4, 3, 2), (6, 5, 1), (3, 1, 2), (4, 1, 2), (4, 2, 1), (5, 3, 1), (6, 3, 0)],
    ids=str,
)
@pytest.mark.parametrize("extra", [{"top": 1}, {"top": 7}, {"top": 3, "fit_only": True}], ids=str)
def test_the_best_are_the_head_of_a_census_made_without_pruning(shape, extra):
    n, k, degree = shape
    family = Family(n=n, k=k, degree=degree, max_frame=n, rank="free_distance", **extra)
    census = unpruned_census(n, k, degree)
    expected = [
        standing
        for entanglement in sorted({standing.entanglement for standing in census})
        for standing in [
            s for s in census if s.entanglement == entanglement and (s.frame == n or not family.fit_only)
        ][: family.top]
    ]
    assert expected
    assert standings(family) == expected


CENSUSES = {}


def unpruned_census(n, k, degree):
    if (n, k, degree) not in CENSUSES:
        # Without row operations, five columns of two rows would take minutes.
        rules = replace(NO_RULES, row_operations=n > 4)
        CENSUSES[n, k, degree] = standings(Family(n=n, k=k, degree=degree, keep="all"), rules)
    return CENSUSES[n, k, degree]


@pytest.mark.parametrize("rule", [field.name for field in fields(PruningRules)])
@pytest.mark.parametrize("shape", [(2, 1, 5), (3, 2, 3), (5, 4, 2), (3, 1, 3), (4, 2, 1), (5, 2, 1)], ids=str)
def test_no_rule_changes_the_result(rule, shape):
    family = Family(n=shape[0], k=shape[1], degree=shape[2], top=4)
    assert standings(family, PruningRules(**{rule: False})) == standings(family) != []


@pytest.mark.parametrize(
    "family",
    [
        Family(n=3, k=2, degree=3, top=4),
        Family(n=4, k=2, degree=2, top=3),
        Family(n=3, k=1, degree=2, top=3, fit_only=True, max_frame=3),
        Family(n=3, k=2, degree=2, keep="all"),
        Family(n=4, k=2, degree=3, sample=3000, seed=5, top=3),
        Family(alphabet="pauli", n=2, generators=1, memory=2, keep="all"),
    ],
    ids=lambda family: family.label,
)
def test_the_result_is_the_same_however_it_is_sharded(family, monkeypatch):
    whole = searched(family)
    monkeypatch.setattr(sharding, "SHARD_COST", sharding.family_cost(family) // 7 + 1)
    assert sharding.shard_count(family) == 7
    assert searched(family) == searched(family, order=reversed, share=False) == whole != []


@pytest.mark.parametrize("shape", [(3, 2, 3), (5, 4, 2), (7, 6, 2), (5, 3, 1), (4, 1, 2)], ids=str)
def test_putting_off_ties_loses_none(shape, monkeypatch):
    family = Family(n=shape[0], k=shape[1], degree=shape[2], top=6)
    monkeypatch.setattr(threshold_search, "PATIENCE_SECONDS", 1e9)
    expected = standings(family)
    monkeypatch.setattr(threshold_search, "PATIENCE_SECONDS", -1e9)
    monkeypatch.setattr(threshold_search, "SMALLEST_BATCH", 1)
    assert standings(family) == expected != []


@pytest.mark.parametrize("shape", [(4, 2, 2), (6, 3, 0), (7, 4, 0)], ids=str)
def test_the_stabilizer_tree_loses_no_class(shape, monkeypatch):
    family = Family(n=shape[0], k=shape[1], degree=shape[2], keep="all", min_distance=2 + 2 * shape[2])
    results = []
    for nodes, elements, share in (1, 2048, 10**9), (512, 12, 4):
        monkeypatch.setattr(symmetry, "MAX_NODES", nodes)
        monkeypatch.setattr(symmetry, "TABULATED_SHARE", share)
        monkeypatch.setattr(symmetry, "MAX_ELEMENTS", elements)
        forget_spaces()
        results.append(standings(family))
    forget_spaces()
    assert results[0] == results[1] != []


def test_searches_in_two_threads_do_not_disturb_each_other():
    families = [Family(n=3, k=2, degree=4, top=top) for top in (3, 4)]
    with ThreadPoolExecutor(2) as pool:
        assert list(pool.map(standings, families)) == list(map(standings, families)) != [[], []]


def test_filters_select_from_the_census():
    family = Family(n=3, k=2, degree=2, keep="all")
    census = searched(family)
    assert searched(replace(family, ebits=0)) == [r for r in census if r.entanglement == 0] != []
    assert searched(replace(family, min_distance=4)) == [r for r in census if r.free_distance >= 4] != []
    assert searched(replace(family, keep="best", top=500)) == census
    assert searched(replace(family, keep="best", min_distance=5)) == []
    assert searched(replace(family, keep="best", top=2)) == top_of(
        census, replace(family, keep="best", top=2)
    )


def test_shards_hold_what_they_held_when_this_layout_was_released():
    """Stored runs resume by shard number. If this fails, raise the space's layout with the digest."""
    families = [
        Family(n=3, k=2, degree=3, keep="all"),
        Family(n=4, k=2, degree=2, keep="all", min_distance=5),
        Family(n=3, k=1, degree=4, keep="all", sample=5000),
        Family(alphabet="pauli", n=2, generators=2, memory=1, keep="all", sample=2001),
    ]
    counts = [sharding.shard_count(Family(n=n, k=k, degree=6)) for n, k in [(3, 2), (3, 1), (4, 3), (4, 2)]]
    digest = hashlib.sha256(repr(counts).encode())
    for family in families:
        selection = Selection(wanted_of(family))
        space_of(family).search(islice(sharding.shard_ranges(family, 1), 2), selection)
        assert selection.standings()
        digest.update(" ".join(sorted(standing.id for standing in selection.standings())).encode())
    assert (space_of(family).layout, digest.hexdigest()[:12]) == (1, "3f480585686e")
