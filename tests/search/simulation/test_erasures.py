"""Links with erasures, against exact rates and Stim, and the hashing limit against known values."""

import math
from fractions import Fraction

import numpy as np
import pytest
from in_process import run
from matplotlib.figure import Figure
from scipy.stats import chisquare

from eaqcc.cli.export import error_rates, limit_plot
from eaqcc.core import InputError, Link, Noise, ObservableDecoder, parse
from eaqcc.search import ErrorRate, simulate
from eaqcc.search.simulation.request import Request


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("EAQCC_DB", raising=False)


def measure(code, link, **options):
    [rate] = simulate(code, "eaqcc.db", noise=link, engine="inline", **options)
    return rate


def assert_near(errors, shots, exact, *, samples=1):
    assert abs(errors / shots - exact) < 3.5 * math.sqrt(samples * exact * (1 - exact) / shots)


@pytest.mark.parametrize(
    ("code", "frames", "link", "exact"),
    [
        ("w1W|101", 2, Link(0.02, erasure=0.1), 0.025494),
        ("w1W|101", 2, Link(0, erasure=0.3), 0.090410),
        ("1w|11", 4, Link(Noise(0.05, 10), erasure=0.2), 0.030329),
    ],
)
def test_a_windows_rate_is_the_exact_one(code, frames, link, exact):
    rate = measure(code, link, frames=frames, max_shots=10**6)
    assert_near(rate.errors, rate.shots, exact)
    assert rate.link == link


def test_only_alices_qubits_are_erased_and_their_letters_are_even():
    link = Link(Noise(0.3, (1, 2, 3)), erasure=0.2, ebit_noise=0.1)
    [window] = Request(codes=(parse("w1W|101"),), links=(link,), windows=(3,)).experiments()
    drawn = window.draw(range(20_000))
    assert (drawn >= 4).any(axis=0).sum() == 9
    sent = drawn[:, [each == link for each in window.links]]
    expected = np.array([0.7 * 0.8, 0.04, 0.08, 0.12, 0.05, 0.05, 0.05, 0.05]) * sent.size
    assert chisquare(np.bincount(sent.ravel()), expected).pvalue > 0.001


def test_stims_heralded_shots_fail_as_often_as_the_simulations():
    """A shot fails if it flips an observable of either basis, which Stim samples one at a time."""
    link, shots = Link(Noise(0.03, 10), erasure=0.15), 60_000
    [window] = Request(codes=(parse("111|1wW"),), links=(link,), windows=(4,)).experiments()
    errors = window.draw(range(shots))
    left = (errors & 3).reshape(shots, 4, 3) ^ window.decode(window.measure(errors))
    for basis in "XZ":
        decoder = ObservableDecoder("111|1wW", 4, link.noise, basis=basis)
        circuit = decoder.circuit.to_stim(4, noise=link.noise, erasure=link.erasure, basis=basis)
        detectors, actual = circuit.compile_detector_sampler(seed=1).sample(shots, separate_observables=True)
        syndromes, heralds = np.split(detectors, [decoder.syndrome_length], axis=1)
        predicted = decoder.observables(window.decode((syndromes, heralds.reshape(shots, 4, 3))))
        ours = decoder.observables(left).any(axis=1).mean()
        assert_near((predicted != actual).any(axis=1).sum(), shots, ours, samples=2)


@pytest.mark.parametrize("link", [Link(0, erasure=0.12), Link(0.01, erasure=0.08, ebit_noise=0.005)], ids=str)
def test_the_stream_agrees_with_a_long_window(link):
    stream = measure("w1W|101", link, max_errors=3000)
    window = measure("w1W|101", link, frames=400, max_errors=3000)
    assert stream.settled
    assert stream.per_frame == pytest.approx(window.per_frame, rel=0.1)


@pytest.mark.parametrize(
    ("rate", "entanglement", "bias", "limit"),
    [
        ("1/3", "0", 0.5, 0.1084),
        ("2/3", "1/3", 0.5, 0.1084),
        ("1/4", "1/4", 0.5, 0.1893),
        ("1/9", "8/9", 0.5, 0.4909),
        ("1/9", "2/3", 0.5, 0.4544),
        ("2/3", "1/3", 100, 0.1673),
    ],
)
def test_hashing_limits(rate, entanglement, bias, limit):
    assert round(Link(Noise(0, bias)).hashing_limit(Fraction(rate), Fraction(entanglement)), 4) == limit


def test_the_hashing_limit_meets_the_erasure_channels_capacity_and_may_not_exist():
    assert (
        Link(0, erasure=0.25).hashing_limit(0.5, 0) == 0 < Link(0, erasure=0.24).hashing_limit(0.5, 0) < 0.01
    )
    assert Link(Noise(0.1, math.inf)).hashing_limit(0.25, 0.5) is None


def test_several_codes_share_one_table_with_rates_per_qubit_and_hashing_limits():
    command = (
        "simulate w1W|101 111|1wW --noise 0.02,0.05 --max-errors 200 --limit-plot limit.png --target 5e-3"
    )
    table = run(*command.split()).out
    assert (table.count("Failures"), table.count("0.1084")) == (1, 4)
    for line, qubits in zip(run(*command.split(), "--json").json, [2, 2, 1, 1], strict=True):
        assert line["per_qubit"] == pytest.approx(1 - (1 - line["per_frame"]) ** (1 / qubits))
        assert f"{line['per_qubit']:.2e}" in table


def test_the_rate_pair_counts_added_generators_and_not_bobs_qubits():
    assert measure("w1W|101", Link(0.1, ebit_noise=0.1), max_shots=9).rate_pair == (
        Fraction(2, 3),
        Fraction(1, 3),
    )
    assert measure("X|Z", 0.1, expansion=5, max_shots=9).rate_pair == (Fraction(2, 5), Fraction(3, 5))


def test_the_limit_plot_interpolates_and_never_extrapolates():
    point = {"frames": None, "shots": 10**6}
    rates = [
        ErrorRate(code=code, noise=Noise(p), errors=errors, **point)
        for code, p, errors in [("111|1wW", 0.01, 10), ("111|1wW", 0.04, 1000), ("1w|11", 0.01, 10)]
    ]
    limit_plot._draw(rates, 1e-4, figure := Figure())
    [dot] = [line.get_xydata().tolist() for line in figure.axes[0].lines if line.get_marker() == "o"]
    assert dot == [pytest.approx([1 / 3, 0.02])]
    assert f"{rates[2].id[:8]}: not measured" in "".join(figure.axes[0].get_legend_handles_labels()[1])


def test_rates_of_erasures_alone_are_drawn_against_the_erasure_probability():
    command = "simulate", "w1W|101", "--noise", 0, "--erasure", "0.1,0.2", "--max-errors", 50
    assert run(*command).out.count("Failures") == 1
    rates = simulate("w1W|101", "eaqcc.db", noise=0, erasure=[0.1, 0.2], max_errors=50)
    error_rates._draw(rates, figure := Figure())
    assert figure.axes[0].get_xlabel() == "the erasure probability"
    assert list(figure.axes[0].lines[0].get_xdata()) == [0.1, 0.2]


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ({"noise": 0.1, "erasure": 1.5}, "the erasure probability is 1.5"),
        ({"noise": 0.1, "erasure": math.nan}, "the erasure probability is nan"),
        ({"noise": Link(0.1), "erasure": 0.1}, "has its own erasure"),
    ],
)
def test_an_impossible_link_is_refused(options, complaint):
    with pytest.raises(InputError, match=complaint):
        simulate("w1W|101", "eaqcc.db", **options)
