"""A tailoring as a user runs it: its gain, its filters, its honesty about shots, and its stops."""

import re
import shlex
import subprocess
from fractions import Fraction

import pytest
import stim
from catalogs import contents
from in_process import run
from searching import shards_done, wait_until
from support import EAQCC, user_environment

from eaqcc.core import Gate, InputError, Link, Noise, build_circuit
from eaqcc.search import tailor
from eaqcc.search.tailoring import candidates
from eaqcc.storage import Catalog, Filters

BIASED = "--noise 0.05 --bias 100"
SMALL = "--atlas --n 3 --min-rate 2/3 --ebits 1 --max-states 16"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("EAQCC_DB", raising=False)


@pytest.fixture
def short_rounds(monkeypatch):
    monkeypatch.setattr(candidates, "ROUND_WORK", candidates.ROUND_WORK // 8)
    monkeypatch.setattr("eaqcc.search.tailoring.tailor._RACERS", 2)


def finalists(flags, *, explore=1):
    return run("tailor", *shlex.split(flags), "--explore", explore, "--engine", "inline", "--json").json


def counts(db):
    with Catalog(db) as catalog:
        tallies = [(each.series, each.shots, each.errors, each.discards) for each in catalog.tallies()]
        return contents(catalog), [catalog.findings(each.id) for each in catalog.runs()], tallies


def test_the_winner_beats_the_code_that_best_gives_on_shots_that_did_not_choose_it():
    first, *others = found = finalists(f"{SMALL} {BIASED}")
    [by_distance] = [each for each in others if each["by_distance"]]
    assert by_distance["id"] == run("best", *SMALL.split(), "--json").json[-1]["id"]
    assert first["interval"][1] < by_distance["interval"][0] / 5
    assert (first["ordered_by"], first["rate"], first["entanglement"]) == ("race", "2/3", "1/3")
    with Catalog("eaqcc.db") as catalog:
        assert catalog.best() == []
        assert len(catalog.tallies()) > len(found)
        assert {(rate.id, rate.shots) for rate in catalog.error_rates()} == {
            (each["id"], each["shots"]) for each in found
        }
    [shown] = run("show", first["id"][:8], "--json").json
    assert (shown["code"], shown["error_rates"][0]["per_frame"]) == (first["code"], first["per_frame"])
    printed = run("tailor", *SMALL.split(), *BIASED.split(), "--explore", 1)
    assert "Already complete" in printed.err
    assert "(by distance)" in printed.out
    assert "proved" not in printed.out + printed.err


def test_a_tailoring_starts_from_the_users_catalog_and_changes_no_row_of_best(short_rounds):
    run("search", "--n", 3, "--k", 2, "--degree", 1, "--ebits", 1, "--engine", "inline")
    before = run("best", "--json").json
    found = finalists("--max-states 4 --noise 0.03 --bias 30 --erasure 0.05")
    assert [each["id"] for each in found if each["by_distance"]] == [before[-1]["id"]]
    assert {each["erasure"] for each in found} == {0.05}
    assert run("best", "--json").json == before


@pytest.mark.parametrize(
    ("flags", "passes"),
    [
        ("--n 3 --min-rate 1/3 --ebits 0 --max-states 16 --css", lambda each: each["css"]),
        ("--n 3 --min-rate 2/3 --max-states 16 --finite-depth", lambda each: each["finite_depth"]),
        ("--n 3 --k 2 --ebits 1 --degree 2", lambda each: each["k"] == 2 and each["degree"] <= 2),
        ("--n 3 --min-rate 2/3 --max-states 16 --min-distance 4", lambda each: each["distance"] >= 4),
        ("--n 3 --min-rate 2/3 --max-states 16 --max-frame 3", lambda each: each["least"]["frame"] == 3),
    ],
)
def test_every_finalist_passes_the_filters(flags, passes, short_rounds):
    found = finalists(f"--atlas {flags} --noise 0.1 --bias 30")
    assert len(found) > 1
    assert all(passes(each) and each["state_bits"] <= 4 for each in found)


def test_the_climb_reaches_degenerate_codes():
    found = finalists("--atlas --n 4 --min-rate 1/4 --ebits 1 --max-states 16 --noise 0.15")
    assert any(each["distance"] > each["free_distance"] for each in found if not each["by_distance"])


def test_the_greatest_size_is_served(short_rounds):
    flags = "--atlas --n 8 --k 7 --ebits 0 --max-states 4096 --noise 0.03 --bias 100"
    found = finalists(flags)
    assert len(found) > 1
    assert {(each["n"], each["state_bits"] > 10, each["shots"] > 0) for each in found} == {(8, True, True)}


def test_the_variants_of_a_code_are_ranked_beside_it():
    first, *_, last = finalists(f"w1w|1ww|111 {BIASED}")
    assert (last["code"], last["by_distance"]) == ("w1w|1ww|111", True)
    assert (first["distance"], first["multiplicity"]) == (last["distance"], last["multiplicity"])
    assert first["interval"][1] < last["interval"][0]


def test_rates_too_low_to_measure_leave_the_order_to_the_score(caplog):
    command = "tailor", "w1w|1ww|111", "--noise", "1e-6", "--bias", 100, "--explore", 1
    printed = run(*command)
    assert "by score alone" in printed.err
    assert "too low to resolve" in caplog.text
    assert "< " in printed.out
    found = run(*command, "--json").json
    assert {(each["ordered_by"], each["errors"]) for each in found} == {("score", 0)}
    assert [each["score"] for each in found] == sorted({each["score"] for each in found})
    assert found[-1]["by_distance"]


def test_bobs_columns_stay_with_the_id():
    link = ["--noise", 0.05, "--bias", 30, "--ebit-noise", 0.01]
    code = "ZX|XX; XZ|IX|II|YZ"
    found = run("tailor", code, *link, "--explore", 1, "--json").json
    chosen = next(each for each in found if each["bob_gates"])
    [again] = run("simulate", chosen["id"], *link, "--max-errors", 1, "--json").json
    assert (again["settings"], again["shots"]) == (chosen["settings"], chosen["shots"])
    ring = [*link, "--frames", 6, "--tail-biting", "--max-shots", 100, "--json"]
    as_ring = run("simulate", chosen["id"], *ring)
    assert "are not used" in as_ring.err and as_ring.json == run("simulate", chosen["code"], *ring).json
    [by_id], [by_text] = (run("circuit", chosen[key], "--json").json for key in ("id", "code"))
    assert by_id["measured"] != by_text["measured"]
    run("circuit", chosen["id"], "--stim", "code.stim", "--frames", 6)
    assert (
        not stim.Circuit.from_file("code.stim")
        .compile_detector_sampler()
        .sample(50, append_observables=True)
        .any()
    )


def test_every_finalist_is_simulated_by_its_id_as_it_was_measured():
    link = "--noise 0.03 --ebit-noise 0.01 --bias 10"
    for each in finalists(f"--atlas --n 3 --min-rate 2/3 --max-states 16 {link}"):
        [again] = run("simulate", each["id"], *link.split(), "--max-shots", 1, "--json").json
        assert (again["settings"], again["shots"]) == (each["settings"], each["shots"])


def test_the_bound_on_states_covers_bobs_qubits(short_rounds):
    flags = "--atlas --n 2 --min-rate 1/2 --ebits 1 --max-states 16 --noise 0.05 --bias 30 --ebit-noise 0.01"
    ours = [each for each in finalists(flags) if not each["by_distance"]]
    assert ours
    assert all(run("analyze", each["settings"]["measured"], "--json").json[0]["n"] > 2 for each in ours)
    assert max(each["decoder_states"] for each in ours) <= 16 * 4


def test_gates_that_are_not_on_bobs_qubits_are_refused():
    with pytest.raises(InputError, match="no finite-depth gate on Bob's 1 qubits"):
        build_circuit("w1W|101", bob_gates=[Gate("H", (1,))])


def test_a_tailoring_that_is_killed_resumed_on_ray_or_merged_gives_one_catalog():
    flags = "--atlas --n 3 --min-rate 2/3 --max-states 4 --noise 0.1 --bias 30"
    whole = finalists(f"{flags} --db whole.db", explore=2)
    command = [EAQCC, "tailor", *flags.split(), "--explore", "2", "--db", "cut.db", "--engine", "inline"]
    with subprocess.Popen(command, env=user_environment(), stderr=subprocess.DEVNULL) as process:
        wait_until(lambda: shards_done("cut.db") or process.poll() is not None)
        process.kill()
    assert counts("cut.db") != counts("whole.db")
    run("merge", "cut.db", "--db", "copy.db")
    assert run(*command[1:-1], "ray", "--workers", 2, "--json").json == whole
    run("merge", "cut.db", "--db", "copy.db")
    assert counts("cut.db") == counts("copy.db") == counts("whole.db")


def test_a_time_limit_returns_the_finalists_as_they_stand():
    with Catalog.atlas() as atlas:
        wanted, link = Filters(n=3, min_rate=Fraction(2, 3)), Link(Noise(0.05, 100))
        found = tailor(
            wanted, "eaqcc.db", link=link, source=atlas, explore=1000, time_limit=1, engine="inline"
        )
    assert {(each.rate, each.ordered_by) for each in found} == {(None, "score")}


@pytest.mark.parametrize(
    ("flags", "complaint"),
    [
        (SMALL, "no noise and no erasures"),
        (f"{SMALL} --noise 0.75", "mixes every qubit fully"),
        (f"{SMALL} --erasure 1.5", "the erasure probability is 1.5"),
        (f"{SMALL} {BIASED} --min-distance 30", "has n = 3, .*loosen the filters"),
        (f"--atlas --n 9 {BIASED}", "the limits are n = 8 and 4,096 states"),
        (f"--atlas --max-states 8192 {BIASED}", "8,192 states"),
        (f"{SMALL} {BIASED} --explore 0", "explore is 0"),
        (f"w1W|101 --css {BIASED}", "drop --css, or the code"),
    ],
)
def test_bad_input_is_refused_before_a_catalog_is_made(flags, complaint, tmp_path):
    assert re.search(complaint, run("tailor", *flags.split(), status=2).err)
    assert not list(tmp_path.iterdir())
