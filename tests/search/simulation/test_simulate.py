import itertools
import math
import random
import tracemalloc

import brute_decoding as brute
import numpy as np
import pytest
from scipy.stats import chisquare

from eaqcc.core import Decoder, InputError, JobError, Noise, parse
from eaqcc.core.link import Link
from eaqcc.search import simulate
from eaqcc.search.jobs.dispatch import Dispatcher
from eaqcc.search.jobs.engines.protocol import perform
from eaqcc.search.jobs.length import is_worth_ray
from eaqcc.search.jobs.stopping import Stop
from eaqcc.search.simulation import simulation_job
from eaqcc.search.simulation.experiment import Experiment
from eaqcc.search.simulation.request import SERIES_LAYOUT, Request
from eaqcc.search.simulation.simulate import plan_points
from eaqcc.storage import Catalog

CODE = "w1W|101"


@pytest.fixture
def run(tmp_path):
    """Simulate, into a new catalog unless one is named, and give each point's (shots, errors)."""
    numbers = itertools.count()

    def counts(db=None, *, codes=CODE, **options):
        defaults = {"noise": 0.05, "frames": 4, "engine": "inline"}
        rates = simulate(codes, tmp_path / f"{db or next(numbers)}.db", **defaults | options)
        return [(rate.shots, rate.errors) for rate in rates]

    return counts


@pytest.fixture
def short_shards(monkeypatch):
    monkeypatch.setattr(simulation_job, "_SHARD_SECONDS", 2e-5)


def windows(*noises, seed=0):
    links = tuple(Link(Noise.of(noise)) for noise in noises)
    return list(Request(codes=(parse(CODE),), links=links, windows=(4,), seed=seed).experiments())


def jobs(catalog, noise=0.05, max_shots=None, max_errors=None):
    limits = simulation_job.ShotLimits(max_shots, max_errors)
    return [enter(catalog) for enter in plan_points(windows(*np.atleast_1d(noise)), limits)]


@pytest.mark.parametrize(("code", "frames"), list(brute.EXACT_RATES))
def test_rates_agree_with_the_exact_ones(run, code, frames):
    exact = brute.EXACT_RATES[code, frames]
    found = run(codes=code, frames=frames, noise=list(exact), max_shots=500_000)
    for (count, errors), rate in zip(found, exact.values(), strict=True):
        assert count == 500_000
        assert abs(errors / count - rate) < 3.5 * math.sqrt(rate * (1 - rate) / count)


@pytest.mark.parametrize("noise", [Noise(0.15, 10), Noise(0.3, (5, 1, 2)), Noise(0.7, 50)], ids=str)
def test_biased_rates_agree_with_a_sum_over_all_errors(run, noise):
    errors = brute.all_errors(3, 2)
    chances = np.array(list(map(float, noise.probabilities)))[errors].prod(axis=(1, 2))
    _, cosets = np.unique(brute.syndromes(parse("1w|11"), errors), axis=0, return_inverse=True)
    exact = 1 - sum(chances[cosets == coset].max() for coset in set(cosets))
    [(count, failures)] = run(codes="1w|11", frames=3, noise=noise, max_shots=100_000)
    assert abs(failures / count - exact) < 3.5 * math.sqrt(exact * (1 - exact) / count)


def test_letters_are_drawn_with_their_probabilities_however_the_series_is_cut():
    noise = Noise(0.3, (1, 2, 4))
    [window], [reseeded] = windows(noise), windows(noise, seed=1)
    drawn = window.draw(range(20_000))
    expected = [float(p) * drawn.size for p in noise.probabilities]
    assert chisquare(np.bincount(drawn.ravel()), expected).pvalue > 0.001
    assert (window.draw(range(12_345, 12_400)) == drawn[12_345:12_400]).all()
    assert (reseeded.draw(range(100)) != drawn[:100]).any()


def test_a_limit_on_errors_ends_on_the_shot_that_reaches_it(run):
    decoder, errors = Decoder(CODE, 4), windows(0.05)[0].draw(range(2000)).reshape(-1, 4, 3)
    failing = np.flatnonzero(decoder.failed(errors, decoder.decode(decoder.syndromes(errors))))
    assert run(max_errors=50) == [(failing[49] + 1, 50)]
    assert run(max_errors=1) == [(failing[0] + 1, 1)]
    assert run(max_errors=10**6, max_shots=2000) == run(max_shots=2000) == [(2000, len(failing))]


def test_the_shots_of_a_layout_never_change(run):
    """Counts from before such a change could not be carried on. If one is meant, raise SERIES_LAYOUT."""
    found = run(codes="W1w1; 1Ww0|1110|Ww10", noise=[0.2, Noise(0.2, 10)], max_shots=5000)
    assert (SERIES_LAYOUT, found) == (1, [(5000, 345), (5000, 50)])


class ShuffledEngine:
    """Many workers, whose shards come back in any order."""

    workers = window = 9

    def __init__(self, seed):
        self.sent, self._held, self._random = 0, [], random.Random(seed)

    def submit(self, ticket, task):
        self.sent += 1
        self._held.append((ticket, task))

    def collect(self, timeout):
        self._random.shuffle(self._held)
        ready, self._held = self._held[:2], self._held[2:]
        return [(ticket, perform(task)) for ticket, task in ready]


@pytest.mark.parametrize(
    "limits", [{"max_errors": 150}, {"max_shots": 4001}, {"max_shots": 3000, "max_errors": 200}]
)
def test_counts_depend_on_neither_the_shards_length_nor_their_order(run, tmp_path, request, limits):
    expected = run(noise=[0.05, 0.1], **limits)
    request.getfixturevalue("short_shards")
    for seed in range(2):
        with Catalog(tmp_path / f"shuffled{seed}.db", write=True) as catalog:
            points, engine = jobs(catalog, [0.05, 0.1], **limits), ShuffledEngine(seed)
            Dispatcher(points, engine).run(Stop())
            assert [(rate.shots, rate.errors) for rate in catalog.error_rates()] == expected
            assert 10 < engine.sent <= sum(job.shards_done for job in points) + 2 * engine.window


def test_ray_gives_the_same_counts(run, short_shards):
    options = {"noise": [0.05, 0.1], "frames": [4, None], "max_errors": 200, "seed": 3}
    assert run(engine="ray", workers=2, **options) == run(**options)


def test_a_resumed_point_ends_as_one_that_was_never_stopped(run):
    run("steps", max_shots=777)
    run("steps", max_errors=90)
    assert run("steps", max_errors=300) == run(max_errors=300) == run("steps", max_shots=5)


def test_seeds_add_up_and_a_seed_counts_once(run):
    [(_, first)], [(_, second)] = run(max_shots=5000, seed=1), run(max_shots=5000, seed=2)
    assert first != second
    for seed in (1, 2, 1):
        both = run("both", max_shots=5000, seed=seed)
    assert both == [(10_000, first + second)]


def test_two_drivers_on_one_series_count_each_shot_once(run, tmp_path, short_shards):
    with Catalog(tmp_path / "shared.db", write=True) as catalog:
        drivers = jobs(catalog, max_errors=100) + jobs(catalog, max_errors=100)
        Dispatcher(drivers, ShuffledEngine(0)).run(Stop())
        assert [(rate.shots, rate.errors) for rate in catalog.error_rates()] == run(max_errors=100)


def test_a_time_limit_leaves_something_of_every_point(run, tmp_path, short_shards):
    run(max_shots=1)  # The kernels are loaded before the clock starts.
    reports = []
    options = {"noise": [0.05, 0.1], "frames": 4, "max_shots": 10**9, "engine": "inline"}
    rates = simulate(CODE, tmp_path / "cut.db", time_limit=1.5, progress=reports.append, **options)
    assert all(rate.shots and not rate.finished for rate in rates)
    assert 0 < reports[-1].shards_done < reports[-1].shard_count
    assert [(rates[0].shots, rates[0].errors)] == run(max_shots=rates[0].shots)


def test_a_shard_that_keeps_failing_ends_its_point_only(run, monkeypatch, short_shards):
    draw = Experiment.draw

    def faulty(experiment, numbers):
        return 1 / 0 if experiment.series.noise.p == 0.05 and 1000 in numbers else draw(experiment, numbers)

    with (
        monkeypatch.context() as patch,
        pytest.raises(JobError, match=r"at p = 0.05, shard \d+, tried 3 times"),
    ):
        patch.setattr(Experiment, "draw", faulty)
        run("faulty", noise=[0.05, 0.1], max_shots=2000)
    [(cut, _), (whole, _)] = run("faulty", noise=[0.05, 0.1], max_shots=1)
    assert 0 < cut <= 1000 < whole == 2000
    assert run("faulty", max_shots=2000) == run(max_shots=2000)


def test_auto_starts_ray_only_where_errors_are_rare_enough(tmp_path):
    with Catalog(tmp_path / "auto.db", write=True) as catalog:
        assert not is_worth_ray(jobs(catalog, 0.05, 10**12, 1000), 2, Stop())
        assert is_worth_ray(jobs(catalog, 1e-6, 10**12, 1000), 2, Stop())


def test_memory_is_flat_in_the_shots(run):
    run(max_shots=1)
    peaks = []
    for count in (100_000, 2_000_000):
        tracemalloc.start()
        run(max_shots=count)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"noise": [0.1, 1.2]}, "the noise is 1.2"),
        ({"noise": []}, "nothing to simulate"),
        ({"max_shots": 0}, "the limit on shots is 0"),
        ({"max_errors": 2.5}, "the limit on errors is 2.5"),
        ({"seed": -1}, "the seed is -1"),
        ({"frames": 10**9}, "1,000,000 qubits"),
        ({"frames": 10**5, "max_megabytes": 1}, "past the memory limit"),
        ({"frames": None, "codes": "1w1|" * 9 + "wW1"}, "stream's blocks .* or a short window with --frames"),
        ({"frames": None, "margin": 0}, "the margin is 0"),
        ({"ebit_noise": 0.1, "frames": 10**4, "max_megabytes": 1}, "rows that Bob measures .* memory limit"),
        ({"margin": 5}, "only the stream has one"),
        ({"ebit_noise": [0, 0.8]}, "the ebit noise is 0.8"),
        ({"ebit_noise": 0.1, "codes": "WW|0w"}, "takes 3 at a time; give --frames 6"),
    ],
)
def test_a_refusal_comes_before_anything_is_written(run, tmp_path, options, complaint):
    with pytest.raises(InputError, match=complaint):
        run(**options)
    assert not list(tmp_path.iterdir())
