import itertools
import random
from concurrent.futures import ThreadPoolExecutor
from dataclasses import astuple, replace
from importlib.metadata import version

import pytest
from catalogs import contents, finish, made_up, random_shards, start

from eaqcc.core import InputError, JobError, PaperResult
from eaqcc.storage import Catalog
from eaqcc.storage.tables.reconcile_records import combine

CONVERGED = PaperResult("converged", 128, 22, 66, 22, 0, 44)


def top_of(shards, places, rank="free_distance"):
    records = sorted(itertools.chain(*shards.values()), key=lambda record: record.standing.key_by(rank))
    return [
        record
        for entanglement in sorted({record.entanglement for record in records})
        for record in [each for each in records if each.entanglement == entanglement][:places]
    ]


def test_a_run_is_named_by_its_config_and_how_it_is_cut(catalog):
    run = start(catalog, shards=4)
    assert run.version == version("eaqcc")
    assert start(catalog, shards=4, ebits=None) == run
    others = [start(catalog, shards=5), start(catalog, shards=4, layout=2), start(catalog, shards=4, ebits=0)]
    assert len({run.id, *(other.id for other in others)}) == len(catalog.runs()) == 4


def test_a_run_is_exhaustive_only_with_every_shard_and_no_sampling(catalog):
    run = catalog.commit(start(catalog, shards=3).id, {0: [], 2: []})
    assert (run.coverage, run.exhaustive, list(catalog.pending_shards(run.id))) == ("unfinished", False, [1])
    assert catalog.commit(run.id, {1: []}).exhaustive
    sampled = finish(catalog, [], sample=10, seed=1)
    assert (sampled.finished, sampled.exhaustive, sampled.coverage) == (True, False, "sampled")


def test_a_shard_or_code_delivered_twice_counts_once(catalog):
    run = start(catalog, shards=3)
    catalog.commit(run.id, {0: [made_up("a"), made_up("a")]})
    run = catalog.commit(run.id, {0: [made_up("b")], 1: [made_up("a")]})
    assert (run.shards_done, run.codes, list(catalog.records())) == (2, 1, [made_up("a")])
    assert catalog.run(run.id) == run


def test_ten_million_shards_are_tracked_in_any_order(catalog):
    run = start(catalog, shards=10**7)
    done = [10**7 - 1, 1024, 0, 1023, 2]
    for index in done:
        catalog.commit(run.id, {index: []})
    pending = list(itertools.islice(catalog.pending_shards(run.id), 2000))
    assert pending == [index for index in range(2004) if index not in done]
    with pytest.raises(InputError, match="no shard 10000000"):
        catalog.commit(run.id, {5: [], 10**7: []})
    assert catalog.run(run.id).shards_done == 5


def test_a_commit_that_fails_leaves_neither_records_nor_marks(catalog):
    run = start(catalog, shards=2)
    catalog.commit(run.id, {0: [made_up("a")]})
    before = contents(catalog)
    with pytest.raises(JobError, match="disagree on its free distance: the catalog has 3 and was offered 4"):
        catalog.commit(run.id, {1: [made_up("b"), made_up("a", free=4)]})
    assert contents(catalog) == before


def test_the_top_is_the_same_in_any_order_of_arrival(new_location):
    rng = random.Random(1)
    shards = random_shards(rng, 12)
    results = []
    for _ in range(2):
        with Catalog(new_location(), write=True) as catalog:
            run = start(catalog, shards=12, top=3)
            for index in rng.sample(range(12), 12):
                run = catalog.commit(run.id, {index: shards[index]})
            assert list(catalog.incumbents(run.id)) == [record.standing for record in top_of(shards, 3)]
            assert set(catalog.records()) == set(top_of(shards, 3))
            assert run.codes == 6
            results.append(contents(catalog))
    assert results[0] == results[1]


def test_a_run_by_distance_holds_the_top_of_both_rankings(catalog):
    rng = random.Random(6)
    shards = {
        index: [
            replace(r, distance=rng.randint(4, 9), logical_multiplicity=rng.choice([3, 6])) for r in records
        ]
        for index, records in random_shards(rng, 12).items()
    }
    run = start(catalog, shards=12, top=2, rank="distance")
    for index in rng.sample(range(12), 12):
        run = catalog.commit(run.id, {index: shards[index]})
    expected = {*top_of(shards, 2, "distance"), *top_of(shards, 2)}
    assert set(catalog.records()) == expected
    assert sorted(map(astuple, catalog.incumbents(run.id))) == sorted(astuple(r.standing) for r in expected)
    assert run.codes == len(expected) > 4


def test_a_displaced_code_stays_as_another_run_found_it(catalog):
    finish(catalog, [made_up("poor")])
    run = start(catalog, shards=2, top=1, max_frame=128)
    catalog.commit(run.id, {0: [made_up("poor", paper=CONVERGED)]})
    assert catalog.get(made_up("poor").id).paper == CONVERGED
    catalog.commit(run.id, {1: [made_up("good", free=5)]})
    assert list(catalog.records()) == [made_up("good", free=5), made_up("poor")]


@pytest.mark.parametrize("order", [1, -1])
def test_the_catalog_keeps_the_furthest_result_and_each_run_its_own(catalog, order):
    by_cap = {64: made_up("a"), 128: made_up("a", paper=CONVERGED)}
    runs = {cap: finish(catalog, [by_cap[cap]], max_frame=cap) for cap in [64, 128][::order]}
    assert list(catalog.records()) == [by_cap[128]]
    assert catalog.holders([made_up("a").id, "0"]) == {
        made_up("a").id: sorted(run.id for run in runs.values())
    }
    assert {cap: next(catalog.run_records(run.id)) for cap, run in runs.items()} == by_cap


def test_records_combine_to_all_that_either_proves():
    proved = made_up("a", free=5, distance=6)
    unproved = replace(proved, distance=None, witness=None, logical_multiplicity=None, finite_depth=None)
    loose = replace(unproved, free_distance=None, multiplicity=None, free_distance_bounds=(4, 9))
    cases = [
        (proved, replace(loose, distance_bounds=(4, 9)), proved),
        [replace(unproved, distance_bounds=bounds) for bounds in [(5, 7), (6, 9), (6, 7)]],
        [made_up("a", paper=PaperResult(*each)) for each in [("never", 8), ("cap", 64), ("never", 64)]],
    ]
    for first, second, both in cases:
        assert combine(first, second) == combine(second, first) == both


@pytest.mark.parametrize(
    "other",
    [
        made_up("a", multiplicity=6),
        made_up("a", logical_multiplicity=6),
        made_up("a", finite_depth=True),
        made_up("a", frame=6),
        made_up("a", distance=None, distance_bounds=(4, 5)),
        made_up("a", paper=PaperResult("converged", 64, 2, 6, 2, 0, 4)),
    ],
)
def test_records_that_contradict_each_other_are_refused(other):
    with pytest.raises(JobError, match="disagree"):
        combine(made_up("a"), other)


def test_drivers_that_start_at_once_on_an_empty_database_share_a_run(location):
    shards = random_shards(random.Random(2), 20)

    def drive(seed):
        with Catalog(location, write=True) as catalog:
            run = start(catalog, shards=20, top=2)
            for index in random.Random(seed).sample(range(20), 20):
                catalog.commit(run.id, {index: shards[index]})

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(drive, range(4)))
    with Catalog(location) as catalog:
        assert [(run.shards_done, run.codes) for run in catalog.runs()] == [(20, 4)]
        assert set(catalog.records()) == set(top_of(shards, 2))


def test_a_query_sees_one_snapshot_while_a_search_writes(catalog, location):
    run = start(catalog, shards=2)
    first = [made_up(degree, degree=degree) for degree in (0, 1)]
    catalog.commit(run.id, {0: first})
    with Catalog(location) as reader:
        stream = reader.records()
        seen = [next(stream)]
        catalog.commit(run.id, {1: [made_up("late")]})
        assert [*seen, *stream] == first
        assert reader.count() == 3
        with pytest.raises(InputError, match="write=True"):
            reader.commit(run.id, {})
