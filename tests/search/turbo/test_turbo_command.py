"""`eaqcc turbo` as a user runs it: the reference rates, the catalog, the files, the search and bad input."""

import math
import re
from fractions import Fraction
from random import Random

import pytest
import sinter
import stim
from in_process import run
from support import ROOT, read_jsonl

from eaqcc.core.turbo.code import rate_pair
from eaqcc.search.simulation.simulation_job import ShotLimits
from eaqcc.search.turbo import candidates, search
from eaqcc.search.turbo.shapes import SeedSize, random_seed, shapes_for
from eaqcc.storage import Catalog

LINES = read_jsonl(ROOT / "tests/data/turbo.jsonl")
PAIR = LINES[0]["outer"], LINES[0]["inner"]
SMALL_SEEDS = [random_seed(SeedSize(1, 1, 0, 1), Random(number)) for number in range(40)]
SHORT = "turbo", *PAIR, "--information", 60, "--noise", 0.2


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("EAQCC_DB", raising=False)


def counts(line):
    return line["shots"], line["errors"], line["wrong_qubits"]


@pytest.mark.parametrize("line", LINES, ids=lambda line: f"{line['rate']} at {line['noise']}")
def test_the_reference_rates(line):
    """benchmarks/bench_turbo.py repeats this with more words."""
    shots = 640 if line["inner"].startswith("seed(m=2, k=1") else 160 if line["entanglement"] != "0" else 48
    flags = [f"--{key}={line[key]}" for key in ("information", "noise", "erasure", "iterations")]
    [found] = run(
        "turbo", line["outer"], line["inner"], *flags, "--max-shots", shots, "--engine", "inline", "--json"
    ).json
    same = "outer", "inner", "n", "information", "rate", "entanglement"
    assert {key: found[key] for key in same} == {key: line[key] for key in same}
    assert round(found["hashing_limit"], 4) == line.get("hashing_limit", round(found["hashing_limit"], 4))
    pooled = (found["errors"] + line["errors"] + 1) / (shots + line["shots"])
    error = math.sqrt(pooled * (1 - pooled) * (1 / shots + 1 / line["shots"]))
    assert abs(found["errors"] / shots - line["errors"] / line["shots"]) < 3 * error
    if found["errors"] > 20:
        assert found["wrong_qubits"] / found["errors"] == pytest.approx(
            line["wrong_qubits"] / line["errors"], rel=0.2
        )


def test_counts_depend_neither_on_stops_nor_on_the_engine_nor_on_the_kind_of_catalog(postgres):
    [whole] = run(*SHORT, "--max-errors", 40, "--db", "whole.db", "--json").json
    assert whole["errors"] == 40 < whole["wrong_qubits"]
    url = postgres.new_database()
    run(*SHORT, "--max-shots", 33, "--db", url)
    [resumed] = run(*SHORT, "--max-errors", 40, "--db", url, "--engine", "ray", "--workers", 2, "--json").json
    run("merge", url, "--db", "text.jsonl")
    with Catalog("text.jsonl") as catalog:
        [stored] = catalog.turbo_rates()
        assert (catalog.error_rates(), catalog.best()) == ([], [])
    assert counts(whole) == counts(resumed) == counts(stored.to_json())
    assert "no code" in run("show", whole["id"], "--db", "whole.db", status=2).err


def test_seeds_are_added_up_only_for_one_interleaver():
    found = [
        run(*SHORT, "--max-shots", 50, *flags.split(), "--json").json[0]
        for flags in ("--seed 1", "--seed 2", "--seed 3 --interleaver 1")
    ]
    assert [(each["interleaver"], each["shots"]) for each in found] == [(1, 50), (2, 50), (1, 100)]


def test_the_files(tmp_path):
    files = "--csv", "rates.csv", "--plot", "rates.svg", "--exit-plot", "exit.svg", "--stim", "code.stim"
    printed = run(*SHORT, "--erasure", 0.05, "--max-shots", 200, *files)
    assert "60 qubits in 246, with 122 ebits" in printed.out
    [line] = run(*SHORT, "--erasure", 0.05, "--max-shots", 200, "--json").json
    [row] = sinter.read_stats_from_csv_files("rates.csv")
    assert (row.shots, row.errors, row.json_metadata["information"]) == (200, line["errors"], 60)
    assert "hashing limits" in (tmp_path / "rates.svg").read_text()
    assert "inner seed at p = 0.2" in (tmp_path / "exit.svg").read_text()
    circuit = stim.Circuit.from_file("code.stim")
    assert (circuit.num_observables, circuit.num_detectors) == (60, 246 + 122 - 60 + 246)


@pytest.mark.parametrize(
    ("inner", "warning"),
    [
        (LINES[8]["inner"], "not recursive, .* error floor. Only a seed with an ebit"),
        (next(each for each in SMALL_SEEDS if each.catastrophic), "is catastrophic, so the iterations"),
        (PAIR[1], "^$"),
    ],
)
def test_a_poor_inner_seed_is_named(inner, warning, caplog):
    run("turbo", PAIR[0], inner, "--information", 10, "--noise", 0.01, "--max-shots", 10)
    assert re.search(warning, caplog.text)


def test_a_matrix_may_stand_for_a_seed():
    printed = run(
        "turbo", "111|1wW", PAIR[1], "--information", 50, "--noise", 0.05, "--max-shots", 99, "--json"
    )
    assert "is no seed" in printed.err
    assert [(line["rate"], line["errors"]) for line in printed.json] == [("1/6", 0)]


@pytest.mark.parametrize(("rate", "entanglement"), [("1/9", "2/3"), ("1/2", "1/4"), ("1/9", "0")])
def test_every_shape_qualifies_and_some_need_idle_uses(rate, entanglement):
    rate, entanglement = Fraction(rate), Fraction(entanglement)
    own = {rate_pair(*pair) for pair in shapes_for(rate, entanglement, 3)}
    assert all(r >= rate and e * rate / r <= entanglement for r, e in own)
    assert any(r > rate for r, _ in own)


@pytest.mark.parametrize(
    ("rate", "entanglement", "to_beat"),
    [
        *(("1/2", "1/4", 0.08), ("1/2", "1/3", 0.08), ("1/4", "1/4", 0.145), ("1/4", "1/2", 0.207)),
        *(("1/4", "3/4", 0.3), ("1/6", "5/6", 0.385), ("1/9", "2/3", 0.385)),
    ],
)
def test_the_atlas_ships_a_pair_that_stands_its_noise(rate, entanglement, to_beat):
    wanted = "--rate", rate, "--entanglement", entanglement, "--information", 1200
    best = run("turbo", "--atlas", *wanted, "--json").json[0]
    assert (best["noise"] >= to_beat, best["keeps_falling"]) == (True, True)
    pair = best["outer"], best["inner"], "--noise", best["noise"], "--interleaver", 0
    assert run("turbo", *pair, "--seed", 9, "--max-shots", 96, "--json").json[0]["errors"] <= 5


def test_a_search_reports_fresh_shots_and_depends_on_no_stop(monkeypatch):
    monkeypatch.setattr(candidates, "STAGES", ((2, 2e7, 1.0), (1, 4e7, 0.3)))
    monkeypatch.setattr(search, "_CHOOSING", ShotLimits(500, 20))
    command = "turbo", "--rate", "1/4", "--entanglement", "3/4", "--information", 100, "--max-states", 16
    command += "--engine", "inline", "--json"
    first, *_ = found = run(*command, "--explore", 2).json
    assert Fraction(first["entanglement"]) / Fraction(first["rate"]) <= 3
    assert all(re.match(r"seed\(m=[12],", first[key]) for key in ("outer", "inner"))
    assert (first["shots"], first["errors"] <= 30, first["noise"] > 0.2) == (3000, True, True)
    assert first["floor"][-1]["errors"] < first["errors"] or not first["keeps_falling"]
    pair = first["outer"], first["inner"], "--information", 100, "--noise", first["noise"]
    [again] = run("turbo", *pair, "--max-shots", 3000, "--db", "alone.db", "--json").json
    assert counts(again) == counts(first)
    assert run("turbo", "--json").json == found
    stopped = search.search_turbo(
        "1/4", "3/4", 100, "cut.db", explore=2, max_states=16, time_limit=0.5, engine="inline"
    )
    assert stopped == ()
    assert run(*command, "--explore", 2, "--db", "cut.db").json == found
    assert run("best", "--json").json == []


@pytest.mark.parametrize(
    ("words", "complaint"),
    [
        ((PAIR[0], "--noise", 0.1), "takes two seeds"),
        (PAIR, "give --noise or --erasure"),
        ((*PAIR, "--noise", 0.1, "--information", 0), "information qubits is 0"),
        ((*PAIR, "--noise", 0.1, "--information", "1e6"), "4,000,006 qubits"),
        ((*PAIR, "--noise", 0.1, "--iterations", 0), "iterations is 0"),
        ((*PAIR, "--noise", 0.1, "--rate", "1/4"), "--rate is for a search"),
        ((*PAIR, "--noise", "0.1,0.2", "--stim", "code.stim"), "2 links"),
        ((*PAIR, "--noise", 0.1, "--plot", "rates.gif"), "end the name in"),
        ((PAIR[0], "seed(m=0, k=0, a=1, c=0): 2, 1", "--noise", 0.1), "the inner seed has k = 0"),
        ((PAIR[0], "Z" * 12, "--noise", 0.1), r"2\^23 edges"),
        (("--rate", "1/4"), "go together"),
        (("--rate", "x", "--entanglement", "1/4"), "give fractions"),
        (("--rate", "1e-99999999", "--entanglement", "1/4"), "give fractions"),
        (("--rate", "0.9", "--entanglement", "0.1"), "no two seeds"),
        (("--rate", "1/4", "--entanglement", "1/4", "--erasure", 0.9), "hashing limit on this link is 0"),
        (("--rate", "1/4", "--entanglement", "1/4", "--noise", 0.1), "--noise is for two given seeds"),
        (("--rate", "1/4", "--entanglement", "1/4", "--information", "1e6"), "give a shorter message"),
    ],
)
def test_bad_input_is_refused_before_any_file_is_made(words, complaint, tmp_path):
    assert re.search(complaint, run("turbo", *words, status=2).err)
    assert not list(tmp_path.iterdir())
