"""Wherever the clock cuts a run, and however its copies are killed and merged, the catalog is the same."""

import random
import shutil
from fractions import Fraction
from itertools import count

import pytest
from searching import contents, finely_cut

from eaqcc.core.census_counts import CensusCounts
from eaqcc.core.errors import InputError
from eaqcc.core.pieces import Piece, gaps, joined
from eaqcc.search import Family, search
from eaqcc.search.jobs import length
from eaqcc.search.jobs.engines.protocol import Done
from eaqcc.search.jobs.options import RunOptions
from eaqcc.search.run import run_shard, search_job
from eaqcc.search.run.assignment import Assignment
from eaqcc.search.run.search import _cut, drive
from eaqcc.search.spaces.css import pair_search, range_search
from eaqcc.search.walk import threshold_search
from eaqcc.storage import Catalog

KINDS = [
    Family(n=3, k=2, degree=3, top=4),
    Family(n=4, k=2, degree=1, top=3),
    Family(n=3, k=1, degree=2, top=3, fit_only=True, max_frame=3),
    Family(n=3, k=2, degree=2, keep="all", min_distance=4),
    Family(n=3, k=2, degree=2, keep="counts"),
    Family(n=3, k=2, degree=2, keep="counts", sample=150),
    Family(n=4, k=2, degree=3, sample=3000, seed=5, top=3),
    Family(n=3, generators=2, degree=2, top=3),
    Family(n=2, generators=2, degree=1, keep="all"),
    Family(n=4, generators=3, degree=2, css=True, top=3),
    Family(n=3, generators=2, degree=2, css=True, keep="all"),
    Family(n=4, generators=3, degree=3, css=True, sample=2000, top=3),
    Family(n=2, generators=1, memory=2, top=3),
    Family(n=2, generators=2, memory=1, keep="counts"),
    Family(n=3, k=2, degree=1, explore=4, top=2),
]


def everything(db):
    with Catalog(db) as catalog:
        return contents(db), [(catalog.counts(run.id), catalog.pieces(run.id)) for run in catalog.runs()]


def work_until_killed(family, db, rng, deliveries, clocks=(0, 0, 3e-4, 3e-3)):
    """Drive a run on a random number of workers with random clocks, and lose what is under way at the end."""
    with Catalog(db, write=True) as catalog:
        job, workers, flying = _cut([family])[0](catalog), rng.choice([1, 2, 5]), []
        while deliveries and not job.finished:
            while len(flying) < workers and (task := job.next_task()):
                flying.append(task)
            task, before = flying.pop(rng.randrange(len(flying))), job.run.progress
            delivery = run_shard.run_piece(family, task.work, task.incumbents, rng.choice(clocks))
            assert delivery.width > 0
            job.commit({task.index: Done(delivery, 1.0)})
            assert before <= job.run.progress == catalog.run(job.run.id).progress
            deliveries -= 1
        return job.run


@pytest.mark.parametrize("family", KINDS, ids=lambda family: family.label)
def test_cuts_kills_and_merges_give_the_undisturbed_catalog(family, tmp_path, monkeypatch):
    rng, names = random.Random(family.label), (tmp_path / f"{number}.db" for number in count())
    with finely_cut(rng.choice([1, 3])):
        search(family, undisturbed := next(names), engine="inline")
        monkeypatch.setattr(threshold_search, "PATIENCE_SECONDS", -1e9)
        monkeypatch.setattr(threshold_search, "SMALLEST_BATCH", 1)
        monkeypatch.setattr(range_search, "HEAD_START_SECONDS", 0)
        monkeypatch.setattr(pair_search, "FIRST_STRIDE", Fraction(1, 3))
        monkeypatch.setattr(run_shard, "FIRST_STEP_COST", 3 * 10**6)
        ours = next(names)
        were_cut = bool(work_until_killed(family, ours, rng, 1, clocks=[0]).partial_shards)
        for _ in range(3):
            theirs = shutil.copy(ours, next(names)) if rng.random() < 0.5 else next(names)
            runs = [work_until_killed(family, db, rng, rng.randint(1, 12)) for db in (ours, theirs)]
            were_cut |= any(run.partial_shards for run in runs)
            for target, source in rng.sample([(ours, theirs), (theirs, ours)], 2):
                with Catalog(target, write=True) as catalog, Catalog(source) as other:
                    catalog.merge(other)
                    assert catalog.runs()[0].progress >= max(run.progress for run in runs) - 1e-12
            assert everything(ours) == everything(theirs)
        search(family, ours, engine="inline")
    assert were_cut != bool(family.explore)
    assert everything(ours) == everything(undisturbed)
    [(run, _)] = contents(ours)[0]
    assert run.progress == 1 and (run.codes or run.counted)


@pytest.mark.parametrize("family", [KINDS[3], KINDS[8], KINDS[10]], ids=lambda family: family.label)
def test_a_census_that_is_cut_at_every_chance_misses_no_code(family, monkeypatch):
    monkeypatch.setattr(pair_search, "FIRST_STRIDE", Fraction(2, 5))
    monkeypatch.setattr(
        "eaqcc.search.selection.selection.Selection._record", lambda _, standing, __: standing
    )
    found, waiting, cuts = set(), [Assignment(0)], 0
    while waiting:
        delivery = run_shard.run_piece(family, work := waiting.pop(), (), 0)
        found, cuts = found | set(delivery.records), cuts + 1
        waiting += work.left_by(delivery)
    assert cuts > 20 and found == set(run_shard.run_shard(family, 0))


def test_overlapping_counts_count_each_place_once():
    def piece(first, size):
        bits = (1 << size) - 1 << first
        return Piece(Fraction(first, 32), Fraction(first + size, 32), CensusCounts(size, sets={"at": bits}))

    rng = random.Random(0)
    for _ in range(300):
        sizes = rng.choices([1, 2, 4, 8, 16], [8, 8, 4, 2, 1], k=rng.randint(1, 20))
        pieces = [piece(rng.randrange(0, 32, size), size) for size in sizes]
        covered = sum((each.counts for each in pieces), CensusCounts()).sets["at"]
        union = joined(pieces)
        total = sum((each.counts for each in union), CensusCounts())
        assert (total.codes, total.sets["at"]) == (covered.bit_count(), covered)
        assert all(each.is_dyadic for each in union) and joined(union + pieces) == union
        assert 32 * sum(gap.width for gap in gaps(Piece(), union)) == 32 - covered.bit_count()


def test_counts_of_a_piece_that_could_overlap_another_are_refused(tmp_path):
    with Catalog(tmp_path / "a.db", write=True) as catalog:
        run = _cut([KINDS[4]])[0](catalog).run
        with pytest.raises(InputError, match="no such piece from 1/4 to 3/4"):
            catalog.commit_pieces(run.id, {0: [Piece(Fraction(1, 4), Fraction(3, 4), CensusCounts(5))]}, {})
        assert catalog.run(run.id).progress == 0


def test_a_time_limit_saves_part_of_a_single_shard(tmp_path, monkeypatch):
    family, shares = Family(n=3, generators=2, degree=4, top=10000), [0]
    monkeypatch.setattr(search_job, "SHORT_SECONDS", 0.02)
    run_shard.warm_up(family)
    for _ in range(2):
        [run] = search(family, tmp_path / "a.db", engine="inline", time_limit=0.7)
        assert (run.shards_done, run.shard_count) == (0, 1)
        assert shares[-1] < run.to_json()["progress"] < 1
        shares.append(run.progress)


def test_one_shard_that_turns_out_long_moves_to_ray_and_is_shared(tmp_path, monkeypatch):
    family = Family(n=3, generators=2, degree=3)
    search(family, tmp_path / "inline.db", engine="inline")
    monkeypatch.setattr(search_job, "SHORT_SECONDS", 0.02)
    monkeypatch.setattr(length, "RAY_START_SECONDS", 1e-3)
    end = drive([family], tmp_path / "ray.db", RunOptions(workers=2))
    assert (end.engine, end.workers, end.runs[0].shard_count) == ("ray", 2, 1)
    assert everything(tmp_path / "ray.db") == everything(tmp_path / "inline.db")
