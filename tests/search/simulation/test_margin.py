"""The stream's margin on codes whose error events are long. benchmarks/bench_margin.py has many more."""

import json
import shutil

import pytest
import sinter
from in_process import run
from matplotlib.figure import Figure
from support import ROOT

from eaqcc.cli.export import error_rates
from eaqcc.core import Noise
from eaqcc.search import simulate
from eaqcc.storage import Catalog

SLOW = "ZZYYX|XZYYX; YIZII; IYZII; YIZZZ; IYIIZ"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("EAQCC_DB", raising=False)


def measure(code, noise, **options):
    [rate] = simulate(code, "eaqcc.db", noise=noise, engine="inline", **options)
    return rate


def margin(rate):
    return dict(rate.settings)["margin"]


def test_an_event_that_is_bad_only_at_its_two_ends_counts_once():
    """The least margin gives 2.04e-4, and a window of 2,000 frames 1.32e-4."""
    rate = measure(
        "YIIII; ZYIII; ZIYII; ZIIYI; ZIIIY; ZZZZZ|IZZZZ", Noise(0.15, (1, 10, 1)), max_shots=2 * 10**7
    )
    assert rate.settled
    assert rate.per_frame == pytest.approx(1.32e-4, rel=0.1)


def test_blocks_hold_events_of_hundreds_of_frames():
    """The least margin gives 2.9e-6, and a window of 20,000 frames 6.5e-6."""
    rate = measure("ZIIII; XZIII; XIZII; XIIZI; XIIIZ; XXXXX|IXXXX", Noise(0.2, 100), max_shots=15 * 10**6)
    assert rate.settled
    # About a hundred failures give a standard error of 10%. The benchmark takes thousands.
    assert rate.per_frame == pytest.approx(6.5e-6, rel=0.3)


def test_at_a_high_rate_it_is_that_at_which_longer_windows_fail_more():
    rate = measure(SLOW, 0.22, max_errors=5000)
    short, long = (measure(SLOW, 0.22, frames=frames, max_shots=30_000) for frames in (60, 160))
    survival = (1 - long.errors / long.shots) / (1 - short.errors / short.shots)
    assert rate.settled
    assert rate.per_frame == pytest.approx(1 - survival ** (1 / 100), rel=0.06)
    assert rate.per_frame == pytest.approx(2.01e-2, rel=0.05)


def test_the_margin_follows_the_noise_and_not_the_seed_and_its_points_make_one_curve():
    low, high = simulate(SLOW, "eaqcc.db", noise=[0.01, 0.22], max_shots=1000, engine="inline")
    assert (margin(low), low.settled, high.settled) == (13, True, True)
    assert margin(high) > 50
    assert measure(SLOW, 0.22, max_shots=1000, seed=1).seeds == (0, 1)
    assert run("show", low.id).out.count("Failures of") == 1


@pytest.mark.parametrize(("flags", "settled"), [("0.22 --margin 13", False), ("0.22 --margin 104", True)])
def test_a_given_margin_is_tried_too_and_the_verdict_is_shown_everywhere(flags, settled):
    command = "simulate", SLOW, "--max-shots", 5000, "--csv", "a.csv", "--noise", *flags.split()
    assert run(*command, "--json").json[0]["settled"] is settled
    assert ("not settled" not in run(*command).out) is settled
    [row] = sinter.read_stats_from_csv_files("a.csv")
    assert row.json_metadata.get("settled", True) is settled
    with Catalog("eaqcc.db") as catalog:
        error_rates._draw(catalog.error_rates(), figure := Figure())
    assert ("not settled" not in figure.axes[0].get_legend_handles_labels()[1]) is settled


def test_a_margin_below_the_least_or_noise_that_leaves_no_shot_is_not_settled():
    assert not measure("w1W|101", 0.01, margin=2, max_shots=100).settled
    assert not measure("w1W|101", 0.75, max_shots=100).settled


def test_a_releases_counts_are_not_settled_until_their_margin_has_passed_a_trial():
    shutil.copy(ROOT / "tests/data/releases/3c5167e/catalog.db", "eaqcc.db")

    def settled():
        with Catalog("eaqcc.db") as catalog:
            rates = [rate for rate in catalog.error_rates("625f1bd0") if not rate.ebit_noise]
        return {rate.frames: (rate.shots, rate.settled) for rate in rates}

    assert settled() == {None: (1000, False), 4: (2000, True)}
    measure("w1W|101", 0.05, max_shots=1)
    assert settled() == {None: (1000, True), 4: (2000, True)}


def test_counts_under_a_short_margin_are_kept_apart():
    old, new = measure(SLOW, 0.22, margin=13, max_shots=900), measure(SLOW, 0.22, max_shots=800)
    with Catalog("eaqcc.db") as catalog:
        assert set(catalog.error_rates()) == {old, new}
    assert (old.shots, old.settled, new.shots, new.settled) == (900, False, 800, True)


def test_ebit_noise_on_a_code_with_no_ebits_is_said_to_do_nothing(caplog):
    measure("w1W|101", 0.1, ebit_noise=0.1, max_shots=10)
    assert "no ebits" not in caplog.text
    measure("111|1wW", 0.1, ebit_noise=0.1, max_shots=10)
    assert "uses no ebits, so the ebit noise has no effect" in caplog.text


def test_shots_of_an_expanded_stream_name_their_unit_and_the_counts_their_catalog():
    command = (
        "simulate 2b5244fc --atlas --db mine.db --noise 0.05 --ebit-noise 0.01 --max-shots 50 --csv a.csv"
    )
    done = run(*command.split())
    [line] = run(*command.split(), "--json").json
    assert "A counted shot is 11 frames" in done.out
    assert f"the decoder has up to {line['decoder_states']:,} states" in done.out
    assert (line["frames_per_shot"], line["decoder_states"] > 256) == (11, True)
    [row] = sinter.read_stats_from_csv_files("a.csv")
    assert row.json_metadata["frames_per_shot"] == 11
    assert "is not read" not in done.err
    assert (
        json.loads(run("show", "2b5244fc", "--db", "mine.db", "--json").out)["error_rates"][0]["shots"] == 50
    )
