import signal
import subprocess
from xml.etree import ElementTree

import pytest
import sinter
from in_process import run
from matplotlib.figure import Figure
from searching import wait_until
from support import EAQCC

from eaqcc.cli.export import error_rates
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
    run("merge", "--atlas")
    [best] = run("best", "--n", 3, "--k", 2, "--degree", 1, "--ebits", 0, "--json").json
    assert "error_rates" not in run("show", best["id"], "--json").json[0]
    lines = run("simulate", best["id"], "XZ|ZX|YY", *FLAGS, "--noise", 0.1, "--max-shots", 500, "--json").json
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
        ("--noise 0.1 --plot rates.gif", "end the name in .svg"),
        ("--noise 0.1 --db rates.jsonl", "cannot write to the text catalog"),
    ],
)
def test_bad_flags_are_refused_with_nothing_written(tmp_path, flags, complaint):
    assert complaint in run("simulate", "111|1wW", *FLAGS, *flags.split(), status=2).err
    assert not list(tmp_path.iterdir())
