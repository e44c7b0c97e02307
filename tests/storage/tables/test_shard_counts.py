import json
import random

import pytest
from catalogs import made_up, start

from eaqcc.core import InputError
from eaqcc.core.census_counts import CensusCounts, ExampleCode
from eaqcc.storage import Catalog
from eaqcc.storage.tables import shard_counts


def shard(index):
    """Counts from which the set of shards can be read: shard i has 2^i codes."""
    example = ExampleCode(100 - index, 0, f"code {index}")
    return CensusCounts(1 << index, {"never": 1}, {"fails": 1 << index % 3}, {"kind": (example,)})


def deliver(catalog, run, indices):
    return catalog.commit_counts(run.id, {index: shard(index) for index in indices})


def check(catalog, run, indices):
    run, counts = catalog.run(run.id), catalog.counts(run.id)
    assert run.counted == counts.codes == sum(1 << index for index in indices)
    assert run.shards_done == len(indices) == counts.totals.get("never", 0)
    assert [example.code for example in counts.smallest.get("kind", ())] == [
        f"code {index}" for index in sorted(indices, reverse=True)[:3]
    ]
    assert counts.sets.get("fails", 0) == sum({1 << index % 3 for index in indices})
    assert set(catalog.pending_shards(run.id)) == set(range(run.shard_count)) - indices


def rows(catalog, run):
    return len(catalog._database.read(lambda connection: shard_counts.by_range(connection, run.id)))


@pytest.mark.parametrize("shards", [1, 2, 5, 16, 43])
def test_a_shard_counts_once_in_any_order_and_a_finished_run_has_one_row(catalog, shards):
    rng, run, done = random.Random(shards), start(catalog, shards, keep="counts"), set()
    while len(done) < shards:
        some = rng.sample(range(shards), min(shards, rng.randint(1, 6)))
        deliver(catalog, run, some)
        done |= set(some)
        check(catalog, run, done)
    assert rows(catalog, run) == 1


def test_rows_follow_the_gaps_and_not_the_shards(catalog):
    run = start(catalog, 1000, keep="counts")
    catalog.commit_counts(run.id, {index: CensusCounts(1) for index in range(1000) if index != 300})
    assert (catalog.run(run.id).counted, rows(catalog, run)) == (999, 10)


@pytest.mark.parametrize("seed", range(6))
def test_a_merge_takes_the_union_of_shards_that_overlap_in_any_way(catalog, tmp_path, seed):
    rng = random.Random(seed)
    ours, theirs = ({i for i in range(43) if rng.random() < share} for share in (rng.random(), 0.85))
    deliver(catalog, run := start(catalog, 43, keep="counts"), ours)
    with Catalog(tmp_path / "other.db", write=True) as other:
        deliver(other, start(other, 43, keep="counts"), theirs)
        assert [catalog.merge(other).shards for _ in range(2)] == [len(theirs - ours), 0]
        other.merge(catalog)
        check(other, run, ours | theirs)
    check(catalog, run, ours | theirs)
    deliver(catalog, run, range(43))
    check(catalog, run, set(range(43)))


def test_a_text_catalog_holds_counts_and_refuses_impossible_ones(catalog, tmp_path):
    deliver(catalog, run := start(catalog, 5, keep="counts"), range(5))
    path = tmp_path / "counts.jsonl"
    with Catalog(path, write=True) as text:
        text.merge(catalog)
    with Catalog(path) as text:
        check(text, run, set(range(5)))
    header, line = map(json.loads, path.read_text().splitlines())
    line["counts"]["totals"]["never"] = 32
    path.write_text(f"{json.dumps(header)}\n{json.dumps(line)}\n")
    with pytest.raises(InputError, match="line 2"):
        Catalog(path)


def test_codes_and_counts_are_not_taken_for_each_other(catalog):
    with pytest.raises(InputError, match="keeps counts"):
        catalog.commit(start(catalog, keep="counts").id, {0: [made_up("a")]})
    with pytest.raises(InputError, match="keeps codes"):
        deliver(catalog, start(catalog), [0])
