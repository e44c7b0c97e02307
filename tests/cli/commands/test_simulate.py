import signal
import subprocess
from dataclasses import replace
from itertools import product
from xml.etree import ElementTree

import pytest
import sinter
from in_process import run
from matplotlib.figure import Figure
from searching import wait_until
from support import EAQCC

from eaqcc.cli import write_sinter_csv
from eaqcc.cli.export import error_rates
from eaqcc.cli.views.error_rates import setting
from eaqcc.core import InputError, Noise, parse
from eaqcc.search import ErrorRate, simulate
from eaqcc.storage import Catalog

FLAGS = "--frames", 4, "--engine", "inline"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("EAQCC_DB", raising=False)


def test_json_has_a_line_for_each_code_and_noise_as_python_gives_them():
    flags = "--noise", "0.05,0.02,0.05", "--max-shots", "2e3", "--seed", 4, "--json"
    lines = run("simulate", "w1W|101", "1w|11", *FLAGS, *flags).json
    rates = simulate(["w1W|101", "1w|11"], "other.db", noise=[0.05, 0.02], frames=4, max_shots=2000, seed=4)
    assert lines == [rate.to_json() for rate in rates]
    assert [(line["code"], line["noise"], line["shots"]) for line in lines] == [
        (code, p, 2000) for code in ("w1W|101", "1w|11") for p in (0.05, 0.02)
    ]
    for line in lines:
        assert line["id"] == parse(line["code"]).id
        assert line["per_frame"] == pytest.approx(1 - (1 - line["errors"] / 2000) ** (1 / 4))
        assert line["interval"][0] < line["per_frame"] < line["interval"][1]


def test_lists_give_every_combination_and_flags_may_be_repeated():
    flags = "--noise 0.1 --noise 0.2 --frames 2,3 --bias 0.5 --bias 1:2:4 --ebit-noise 0,0.1 --max-shots 10"
    lines = run("simulate", "w1W|101", *flags.split(), "--json").json
    assert [(line["frames"], line["ebit_noise"], line["bias"], line["noise"]) for line in lines] == list(
        product([2, 3], [0, 0.1], [[1, 1, 1], [1, 2, 4]], [0.1, 0.2])
    )


def test_different_experiments_share_no_count_table_curve_or_sinter_id():
    variants = ["", "--frames 4", "--margin 20", "--ebit-noise 0.1", "--ebit-noise 0.1 --expansion 2"]
    for flags in variants:
        out = run(
            "simulate", "w1W|101", "--noise", 0.1, "--max-shots", 500, "--csv", "all.csv", *flags.split()
        ).out
        assert ("on a window of 4 frames" if "frames" in flags else "on the endless stream") in out
    with Catalog("eaqcc.db", write=True) as catalog:
        tally = catalog.tallies()[0]
        catalog.extend(replace(tally, series=replace(tally.series, layout=2)))
        rates = catalog.error_rates()
    write_sinter_csv(rates, "all.csv")
    count = len(variants) + 1
    assert [rate.shots for rate in rates] == [500] * count
    assert [each.shots for each in sinter.read_stats_from_csv_files("all.csv")] == [500] * count
    assert len(set(map(setting, rates))) == run("show", rates[0].id).out.count("Failures of") == count
    error_rates._draw(rates, figure := Figure())
    assert len({label for label in figure.axes[0].get_legend_handles_labels()[1] if "w1W" in label}) == count


def test_a_stream_that_is_nearly_all_discarded_says_so_and_claims_nothing():
    done = run("simulate", "w1W|101", "--noise", 0.75, "--max-shots", 2000, "--json")
    assert (done.json[0]["per_frame"], done.json[0]["interval"]) == (None, [0, 1])
    assert "shots are discarded" in done.err


def test_one_noise_and_several_ebit_noises_are_drawn_against_the_ebit_noise():
    point = {"code": "w1W|101", "noise": Noise(0.1), "frames": None, "shots": 1000}
    rates = [ErrorRate(**point, ebit_noise=level, errors=k) for level, k in [(0, 5), (0.2, 90), (0.1, 30)]]
    error_rates._draw(rates, figure := Figure())
    drawn = {
        line.get_label(): (list(line.get_xdata()), list(line.get_ydata())) for line in figure.axes[0].lines
    }
    assert drawn["w1W|101"] == ([0.1, 0.2], pytest.approx([0.03, 0.09]))
    assert drawn["w1W|101, no ebit noise"][1] == pytest.approx([0.005] * 2)


def test_a_point_with_no_errors_is_an_upper_bound_that_is_rounded_up():
    command = "simulate", "111|1wW", *FLAGS, "--noise", "0,1e-6", "--max-shots", 1000
    assert run(*command).out.count("< 9.22e-04") == 2  # 1 − 0.025^(1/4000) is 9.218e-4.
    assert "Already complete" in run(*command).err
    assert "shots from 1 other seed" in run(*command, "--seed", 1).err


def test_sinter_reads_and_plots_the_csv():
    flags = (
        "--noise",
        "0.05,0.1",
        "--bias",
        10,
        "--max-errors",
        50,
        "--csv",
        "rates.csv",
        "--plot",
        "rates.svg",
    )
    lines = run("simulate", "w1W|101", "W1w1; 1Ww0|1110|Ww10", *FLAGS, *flags, "--json").json
    read = sinter.read_stats_from_csv_files("rates.csv")
    assert [(s.json_metadata["code"], s.json_metadata["p"], s.shots, s.errors) for s in read] == [
        (line["code"], line["noise"], line["shots"], 50) for line in lines
    ]
    axes = Figure().subplots()
    sinter.plot_error_rate(
        ax=axes,
        stats=read,
        x_func=lambda s: s.json_metadata["p"],
        group_func=lambda s: s.json_metadata["code"],
    )
    assert len(axes.get_legend_handles_labels()[1]) == 2
    assert ElementTree.parse("rates.svg").getroot().tag.endswith("svg")


def test_the_plot_has_the_rates_their_intervals_the_bounds_and_the_unencoded_qubits():
    points = [(0.1, 300), (0.01, 0), (0.05, 20), (0, 0)]
    rates = [ErrorRate(code="1W10|1101", noise=Noise(p), frames=4, shots=1000, errors=k) for p, k in points]
    error_rates._draw(rates, figure := Figure())
    [axes] = figure.axes
    assert (axes.get_xscale(), axes.get_yscale()) == ("log", "log")
    drawn = [(line.get_marker(), list(line.get_xdata()), list(line.get_ydata())) for line in axes.lines]
    assert ("o", [0.05, 0.1], [rates[2].per_frame, rates[0].per_frame]) in drawn
    assert ("_", [0.05, 0.05], list(rates[2].interval)) in drawn
    assert ("v", [0.01], [rates[1].interval[1]]) in drawn
    [bare] = [line for line in axes.lines if line.get_label() == "3 unencoded qubits"]
    assert bare.get_ydata() == pytest.approx(1 - (1 - bare.get_xdata()) ** 3)


def test_show_gives_the_rates_of_a_searched_code_and_of_one_that_was_only_simulated():
    run("search", "--n", 3, "--k", 2, "--degree", 1, "--ebits", 0)
    [best] = run("best", "--min-distance", 3, "--json").json
    assert "error_rates" not in run("show", best["id"], "--json").json[0]
    lines = run("simulate", best["id"], "XZ|ZX|YY", *FLAGS, "--noise", 0.1, "--max-shots", 500, "--json").json
    assert len(lines) == 2
    for line in lines:
        [shown] = run("show", line["id"][:8], "--json").json
        assert (shown["code"], shown["error_rates"]) == (line["code"], [line])
        assert f"{line['per_frame']:.2e}" in run("show", line["id"]).out
    assert "1,000 shots" in run("merge", "eaqcc.db", "--db", "copy.db").out
    assert run("show", lines[1]["id"], "--db", "copy.db", "--json").json == [shown]


def test_ctrl_c_keeps_and_prints_the_counts():
    def counted():
        try:
            with Catalog("eaqcc.db") as catalog:
                return catalog.error_rates()
        except InputError:  # The catalog is not made yet.
            return None

    command = [EAQCC, "simulate", "w1W|101", *map(str, FLAGS), "--noise", "0.05", "--max-shots", "1e12"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        try:
            wait_until(lambda: process.poll() is not None or counted())
        finally:
            process.send_signal(signal.SIGINT)
        out, err = process.communicate()
    assert (process.returncode, "Interrupted" in err) == (130, True)
    assert f"{counted()[0].shots:,}" in out


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        ("--noise 0.1,", "the noise is ''"),
        ("--noise nan", "the noise is nan"),
        ("--noise 0.1 --max-shots 1.5", "--max-shots is '1.5'"),
        ("--noise 0.1 --max-errors inf", "--max-errors is 'inf'"),
        ("--noise 0.1 --frames 2.5", "--frames is '2.5'"),
        ("--noise 0.1 --ebit-noise 1%", "the ebit noise is '1%'"),
        ("--noise 0.1 --plot rates.gif", "end the name in .svg"),
        ("--noise 0.1 --db rates.jsonl", "cannot write to the text catalog"),
    ],
)
def test_bad_flags_are_refused_with_nothing_written(tmp_path, flags, complaint):
    assert complaint in run("simulate", "111|1wW", *FLAGS, *flags.split(), status=2).err
    assert not list(tmp_path.iterdir())
