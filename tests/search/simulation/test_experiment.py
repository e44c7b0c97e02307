"""The endless stream and noisy ebits, against exact rates and against ordinary codes."""

import itertools
import math

import brute_decoding as brute
import pytest

from eaqcc.core import Code, Noise, build_circuit, parse
from eaqcc.core.algebra.packing import finite_row
from eaqcc.core.link import Link
from eaqcc.search import simulate
from eaqcc.search.simulation import simulation_job
from eaqcc.search.simulation.request import Request
from eaqcc.storage import Catalog


@pytest.fixture
def run(tmp_path):
    """The one rate of a simulation, into a new catalog unless one is named."""
    numbers = itertools.count()

    def rate(code, noise, db=None, **options):
        [found] = simulate(
            code, tmp_path / f"{db or next(numbers)}.db", noise=noise, engine="inline", **options
        )
        return found

    return rate


def counts(rate):
    return rate.shots, rate.errors, rate.discards


def deviation(rate):
    return (rate.interval[1] - rate.interval[0]) / 3.92


def assert_agree(first, second, factor=1):
    """A frame of the second rate is `factor` frames of the first."""
    expected = 1 - (1 - second.per_frame) ** (1 / factor)
    assert abs(first.per_frame - expected) < 3.5 * math.hypot(deviation(first), deviation(second) / factor)


@pytest.mark.parametrize(
    ("code", "p"), [("w1W|101", 0.02), ("w1W|101", 0.25), ("1w|11", 0.1), ("1w|11", 0.3), ("111", 0.6)]
)
def test_the_streams_rate_is_the_exact_limit_of_the_windows(run, code, p):
    rate = run(code, p, max_errors=10_000)
    assert (rate.frames, rate.errors) == (None, 10_000)
    assert abs(rate.per_frame - brute.stream_rate(parse(code), p)) < 3.5 * deviation(rate)


def test_the_streams_interval_covers_the_exact_rate_where_most_shots_are_discarded(tmp_path):
    exact, seeds = brute.stream_rate(parse("1w|11"), 0.3), range(60)
    with Catalog(tmp_path / "seeds.db", write=True) as catalog:
        for seed in seeds:
            [rate] = simulate("1w|11", catalog, noise=0.3, max_shots=5000, seed=seed, engine="inline")
    assert rate.discards > 0.8 * rate.shots
    assert sum(part.interval[0] < exact < part.interval[1] for part in rate.by_seed) >= 0.88 * len(seeds)


def test_a_stream_with_ancillas_agrees_with_a_long_window_and_with_twice_the_margin(run):
    code, noise = "W1w1; 1Ww0|1110|Ww10", 0.09
    stream = run(code, noise, max_errors=1500)
    assert_agree(stream, run(code, noise, frames=1000, max_errors=1000))
    assert_agree(stream, run(code, noise, margin=2 * dict(stream.settings)["margin"], max_errors=1500))


def test_a_streams_counts_depend_on_no_shard_stop_or_limit(run, monkeypatch):
    whole = run("w1W|101", 0.1, max_errors=700)
    assert counts(whole) == (23_633, 700, 14_171), "Raise SERIES_LAYOUT if this change is meant."
    monkeypatch.setattr(simulation_job, "_SHARD_SECONDS", 1e-6)
    run("w1W|101", 0.1, "steps", max_shots=777)
    run("w1W|101", 0.1, "steps", max_errors=300)
    assert counts(run("w1W|101", 0.1, "steps", max_errors=700)) == counts(whole)
    assert counts(run("w1W|101", 0.1, max_shots=whole.shots)) == counts(whole)
    assert run("w1W|101", 0.1, max_shots=whole.shots - 1).errors == 699


@pytest.mark.parametrize("noise", [Noise(0.05), Noise(0.05, (1, 2, 4))], ids=str)
def test_the_stream_fits_the_default_memory_at_three_qubits_and_degree_8(noise):
    code = parse("wW1|ww0|1w1|010|WWw|wW0|000|01w|111")
    [experiment] = Request(codes=(code,), links=(Link(noise),)).experiments()
    assert experiment.decoder.frames < 1.5 * experiment.shots


@pytest.mark.parametrize(
    ("code", "frames"), [("1W10|1101", None), ("1W10|1101", 2), ("1w|11", 3), ("WW|0w", None), ("WW|0w", 3)]
)
def test_equal_noise_on_both_sides_is_the_circuits_measured_rows_as_an_ordinary_code(run, code, frames):
    circuit = build_circuit(code)
    ordinary = Code.from_pauli_rows(list(map(finite_row, circuit.measured)))
    assisted = run(code, 0.08, ebit_noise=0.08, frames=frames, max_errors=4000)
    assert assisted.to_json()["settings"]["measured"] == str(ordinary)
    window = frames and frames // circuit.expansion
    assert_agree(assisted, run(ordinary, 0.08, frames=window, max_errors=4000), circuit.expansion)


def test_after_gates_on_bobs_halves_it_is_the_rows_that_the_settings_give(run):
    assisted = run("W1w1; 1Ww0|1110|Ww10", 0.12, ebit_noise=0.12, max_errors=2000)
    settings = dict(assisted.settings)
    assert settings["bob_gates"]
    assert_agree(assisted, run(settings["measured"], 0.12, max_errors=2000))


@pytest.mark.parametrize("frames", [None, 6])
def test_perfect_ebits_give_the_plain_experiment_and_nearly_perfect_ones_its_rate(run, frames):
    plain = run("WW|0w|1w", 0.15, frames=frames, max_errors=2000)
    same = run("WW|0w|1w", 0.15, frames=frames, max_errors=2000, ebit_noise=0, expansion=6)
    assert (counts(same), same.expansion) == (counts(plain), None)
    nearly = run("WW|0w|1w", 0.15, frames=frames, max_errors=2000, ebit_noise=1e-9)
    assert dict(nearly.settings)["bob_gates"]
    assert_agree(nearly, plain)


def test_added_generators_are_simulated_and_the_rate_is_for_the_codes_own_frame(run):
    completed = build_circuit("X|Z", expansion=5).completed
    assert_agree(run("X|Z", 0.05, expansion=5, max_errors=3000), run(completed, 0.05, max_errors=3000), 5)
