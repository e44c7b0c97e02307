"""Explorations as runs: what they find, and that only the rounds and the seed decide it."""

import signal
from dataclasses import replace
from fractions import Fraction
from functools import partial

import pytest
from searching import contents, shards_done
from support import ROOT, read_jsonl

from eaqcc.core import analysis
from eaqcc.core.code import code_id
from eaqcc.core.distance.trellis import Budget
from eaqcc.core.errors import InputError, JobError
from eaqcc.search import Family, forecast, search
from eaqcc.search.exploration import limits, rounds
from eaqcc.search.exploration.kernels.climb import measure
from eaqcc.search.run.run_shard import run_shard
from eaqcc.storage import Catalog

LARGE = Family(n=6, k=4, degree=3, ebits=1, top=2, explore=4)
REFERENCES = read_jsonl(ROOT / "tests/data/explore.jsonl")[::3]


@pytest.fixture
def short_rounds(monkeypatch):
    monkeypatch.setattr(limits, "ROUND_WORK", 4 * 10**6)


def explored(db, *counts, family=LARGE):
    for count in counts:
        search(replace(family, explore=count), db, engine="inline")
    return contents(db)


@pytest.mark.usefixtures("short_rounds")
@pytest.mark.parametrize(
    "keys",
    [
        {"n": 3, "k": 2, "degree": 2},
        {"n": 3, "k": 1, "degree": 2, "ebits": 2},
        {"n": 4, "k": 2, "degree": 2, "ebits": 1},
        {"n": 2, "k": 1, "degree": 3, "finite_depth": True},
        {"n": 3, "k": 2, "degree": 2, "ebits": 1, "fit_only": True, "max_frame": 3},
        {"n": 4, "k": 2, "degree": 2, "ebits": 1, "min_distance": 5},
        {"n": 2, "generators": 2, "degree": 2},
        {"n": 2, "generators": 1, "degree": 3},
        {"n": 2, "generators": 2, "degree": 2, "css": True},
    ],
    ids=str,
)
def test_a_small_family_gives_the_very_codes_of_its_exhaustive_search(keys):
    def best(records):
        found = {}
        for record in sorted(records, key=lambda record: record.standing.key_by("distance")):
            found.setdefault(record.entanglement, record)
        return found

    family = Family(top=1, **keys)
    found = [record for index in range(4) for record in run_shard(replace(family, explore=4), index)]
    assert best(found) == best(run_shard(family, 0)) != {}


@pytest.mark.usefixtures("short_rounds")
def test_an_exploration_proves_nothing(tmp_path):
    (run,) = search(LARGE, tmp_path / "a.db", engine="inline")
    assert (run.finished, run.exhaustive, run.claim, run.coverage) == (True, False, None, "explored")
    with Catalog(tmp_path / "a.db") as catalog:
        assert {row.proof for row in catalog.best()} == {None}


@pytest.mark.usefixtures("short_rounds")
def test_more_rounds_go_on_from_those_done_and_fewer_drop_none(tmp_path):
    at_once = explored(tmp_path / "once.db", 6)
    assert explored(tmp_path / "steps.db", 1) != at_once
    assert explored(tmp_path / "steps.db", 3, 6, 2) == at_once
    assert explored(tmp_path / "seeded.db", 6, family=replace(LARGE, seed=1))[1] != at_once[1]


@pytest.mark.usefixtures("short_rounds")
def test_fewer_rounds_finish_a_run_that_was_too_ambitious(tmp_path):
    with Catalog(tmp_path / "a.db", write=True) as catalog:
        (run,) = search(replace(LARGE, explore=1), catalog, engine="inline")
        config = run.config | {"explore": 5000}
        run = catalog.start_run(config, label=run.label, shard_layout=run.shard_layout, shard_count=5000)
        assert not catalog.commit(run.id, {2: run_shard(LARGE, 2)}).finished
    assert explored(tmp_path / "a.db", 2) == explored(tmp_path / "b.db", 3)


@pytest.mark.usefixtures("short_rounds")
@pytest.mark.parametrize("counts", [(2, 4), (4, 2)])
def test_a_merge_keeps_the_longer_exploration(tmp_path, counts):
    for count in counts:
        explored(tmp_path / f"{count}.db", count)
        with (
            Catalog(tmp_path / "all.jsonl", write=True) as merged,
            Catalog(tmp_path / f"{count}.db") as source,
        ):
            merged.merge(source)
    assert contents(tmp_path / "all.jsonl") == contents(tmp_path / "4.db")


def test_killed_on_ray_and_resumed_inline_equals_undisturbed(gate, tmp_path):
    family = Family(n=2, k=1, degree=4, top=20, explore=5)
    (gate.folder / "explore.toml").write_text("n = 2\nk = 1\ndegree = 4\ntop = 20\nexplore = 5")
    gate.hold("best", 2)
    running = gate.search("--engine", "ray", "--workers", 1, config="explore.toml")
    running.until(lambda: gate.held() and shards_done(gate.db) == 2)
    running.process.kill()
    running.finish(-signal.SIGKILL)
    assert shards_done(gate.db) == 2
    undisturbed = explored(tmp_path / "undisturbed.db", 5, family=family)
    assert explored(gate.db, 5, family=family) == undisturbed
    assert len(undisturbed[1]) > 1


@pytest.mark.usefixtures("short_rounds")
def test_a_round_at_the_greatest_size_ends_with_a_few_codes():
    records = run_shard(Family(n=30, generators=28, degree=1, ebits=0, explore=1), 0)
    assert 0 < len(records) <= 8
    assert {(record.n, record.rate) for record in records} == {(30, Fraction(2, 30))}


@pytest.mark.usefixtures("short_rounds")
def test_a_forecast_grows_with_the_rounds():
    short, long = forecast(LARGE), forecast(replace(LARGE, explore=4000))
    assert (short.shard_count, long.shard_count) == (4, 4000)
    assert long.candidates == pytest.approx(1000 * short.candidates, rel=0.01)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"k": 2, "degree": 2, "sample": 5}, "sample is also set"),
        ({"k": 2, "degree": 2, "keep": "all"}, 'keep is "all"'),
        ({"generators": 2, "memory": 1}, "in place of `memory`"),
        ({"generators": 2, "degree": 28}, "may be at most 29"),
    ],
)
def test_what_cannot_be_explored_is_refused(tmp_path, keys, message):
    with pytest.raises(InputError, match=message):
        search(Family(n=3, explore=1, **keys), tmp_path / "a.db")
    assert not list(tmp_path.iterdir())


@pytest.mark.usefixtures("short_rounds")
def test_progress_shows_the_best_so_far(tmp_path):
    reports = []
    search(LARGE, tmp_path / "a.db", engine="inline", progress=reports.append)
    _, records = contents(tmp_path / "a.db")
    assert (reports[-1].shards_done, reports[-1].rank) == (4, "distance")
    assert reports[-1].best.distance == max(record.distance for record in records)


def test_there_are_reference_codes_to_meet():
    assert len(REFERENCES) == 4


@pytest.mark.parametrize("line", REFERENCES, ids=lambda line: line["n"])
def test_a_tenth_of_a_round_meets_a_reference_code(monkeypatch, line):
    monkeypatch.setattr(limits, "ROUND_WORK", limits.ROUND_WORK // 10)
    family = Family(**{key: line[key] for key in ("n", "k", "degree", "ebits")}, top=1, explore=1)
    assert max(record.distance for record in run_shard(family, 0)) >= line["distance"]


@pytest.mark.usefixtures("short_rounds")
def test_a_round_finds_what_it_found_when_this_version_began():
    """Stored explorations resume by round number. If this changes, raise the version and remake the atlas."""
    families = [
        LARGE,
        Family(n=4, generators=3, degree=6, explore=1),
        Family(n=5, generators=4, degree=8, css=True, explore=1),
    ]
    ids = sorted(record.id for family in families for record in run_shard(family, 0))
    assert (limits.VERSION, code_id(" ".join(ids))) == (2, "22fa63bb21a773ef619b")


@pytest.mark.usefixtures("short_rounds")
def test_a_code_past_the_budget_of_the_analysis_is_not_kept(monkeypatch):
    monkeypatch.setattr(analysis, "distances", partial(analysis.distances, budget=Budget(steps=50)))
    with pytest.raises(JobError, match="past the budget, so it cannot be ranked; search a family of lower"):
        run_shard(LARGE, 0)


@pytest.mark.usefixtures("short_rounds")
def test_the_analysis_refuses_a_wrong_count_from_the_climb(monkeypatch):
    def miscounted(*arguments):
        *others, count = measure(*arguments)
        return *others, count + 1

    monkeypatch.setattr(rounds, "measure", miscounted)
    with pytest.raises(JobError, match="this is a fault in eaqcc"):
        run_shard(LARGE, 0)
