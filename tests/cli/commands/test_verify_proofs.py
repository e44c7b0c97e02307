"""`verify --proof` against catalogs that were tampered with, and what `show` says of a proof."""

import json
import shlex
import shutil

import pytest
from in_process import eaqcc, run
from interface import RELEASES
from support import json_lines, read_jsonl

from eaqcc.core import InputError, JobError, analyze
from eaqcc.search import Family, search, verify_proof
from eaqcc.search.family import claim_of
from eaqcc.search.verification.repetition import family_of
from eaqcc.storage import Catalog

FAMILY = Family(n=3, k=2, degree=2, ebits=1, top=1)
POOR = analyze("111|100|010")


@pytest.fixture(scope="module")
def honest(tmp_path_factory):
    """The header, the run and the winner of a true search, as the lines of a text catalog."""
    folder = tmp_path_factory.mktemp("honest")
    search(FAMILY, folder / "a.db", engine="inline")
    run("merge", folder / "a.db", "--db", folder / "a.jsonl")
    return read_jsonl(folder / "a.jsonl")


def written(folder, lines):
    (folder / "theirs.jsonl").write_text("".join(f"{json.dumps(line)}\n" for line in lines))
    return "--db", folder / "theirs.jsonl"


def test_a_poor_code_in_the_winners_place_passes_the_recheck_but_not_the_repeat(honest, tmp_path):
    header, line, winner = honest
    db = written(tmp_path, [header, line | {"codes": [POOR.id]}, {"record": POOR.to_json()}])
    [row] = run("best", *db, "--json").json
    assert (row["id"], row["optimal"]) == (POOR.id, True)
    run("verify", POOR.id, *db)
    printed = run("verify", POOR.id, "--proof", *db, status=1)
    assert f"WRONG proof: the repeat finds {winner['record']['id']} (distance 4" in printed.out
    [verdict] = run("verify", POOR.id, "--proof", "--json", *db, status=1).json
    assert (verdict["mismatches"], len(verdict["proof"]["differences"])) == ([], 2)


def test_a_claim_to_more_rivals_than_were_searched_is_caught(honest, tmp_path):
    header, line, winner = honest
    db = written(tmp_path, [header, line | {"claim": line["claim"] | {"among": "pauli"}}, winner])
    printed = run("verify", winner["record"]["id"], "--proof", *db, status=1)
    assert "proved (additive)" in printed.out and "claims to cover other codes" in printed.out


def test_a_winner_with_flattered_numbers_is_caught_by_the_repeat_alone(honest, tmp_path):
    header, line, winner = honest
    flattered = winner["record"] | {"multiplicity": 1, "logical_multiplicity": 1}
    with Catalog(written(tmp_path, [header, line, {"record": flattered}])[1]) as catalog:
        check = verify_proof(catalog.get(flattered["id"]), catalog, tmp_path / "repeat.db")
    assert "but a new analysis gives" in check.differences[-1]


def test_show_names_the_rivals_and_a_command_that_confirms_the_proof(honest, tmp_path):
    db = written(tmp_path, honest)
    shown = run("show", honest[2]["record"]["id"], *db).out
    rivals = "No linear code with n = 3, rate 2/3, entanglement 1/3 and at most 2^4 states"
    assert f"Status: proved (linear). {rivals}" in " ".join(shown.split())
    printed = run(*shlex.split(shown.splitlines()[-1])[1:])
    assert printed.err.startswith("Repeating 1 run will take one core about")
    assert f"A repeat of run {honest[1]['run']['id']} confirms this." in " ".join(printed.out.split())


def test_a_code_that_is_only_the_best_found_has_no_run_to_repeat(tmp_path):
    search(Family(n=3, k=2, degree=3, ebits=1, sample=20, top=2), tmp_path / "eaqcc.db")
    _, second = json_lines(eaqcc("list", "--json", cwd=tmp_path))
    [verdict] = json_lines(eaqcc("verify", second["id"][:8], "--proof", "--json", cwd=tmp_path))
    assert verdict["proof"] == {"status": "best found", "run": None, "differences": []}
    assert "--proof" not in eaqcc("show", second["id"], cwd=tmp_path).stdout


def test_a_repeat_that_is_cut_short_confirms_nothing_and_can_resume(honest, tmp_path):
    code, db = honest[2]["record"]["id"], written(tmp_path, honest)
    command = "verify", code, "--proof", *db, "--repeat-db", tmp_path / "mine.db"
    stopped = run(*command, "--time-limit", "0.000001", status=1)
    assert not stopped.out and "No proof was checked. Run the same command" in stopped.err
    with Catalog(db[1]) as catalog, pytest.raises(JobError, match="unfinished"):
        verify_proof(catalog.get(code), catalog, tmp_path / "mine.db", time_limit=1e-6)
    assert "confirms" in run(*command).out
    assert "already holds is trusted" in run(*command).err


def test_a_catalog_cannot_vouch_for_itself(tmp_path):
    search(FAMILY, db := tmp_path / "a.db")
    with Catalog(db) as catalog, pytest.raises(InputError, match="cannot hold the repeat"):
        verify_proof(winner := next(catalog.records()), catalog, tmp_path / "." / "a.db")
    run("verify", winner.id, "--proof", "--db", db, "--repeat-db", db, status=2)


@pytest.mark.parametrize("words", [["--proof"], ["ffff"], ["625f1bd0", "--n", 4], ["--repeat-db", "a.db"]])
def test_bad_input_exits_2(honest, tmp_path, words):
    run("verify", *words, *written(tmp_path, honest), status=2)


@pytest.mark.parametrize("release", sorted(RELEASES.iterdir()), ids=lambda path: path.name)
def test_the_proofs_of_every_release_are_borne_out(release, tmp_path):
    with Catalog(shutil.copy(release / "catalog.jsonl", tmp_path)) as catalog:
        rows = [row for row in catalog.best() if row.proving_run and row.record.state_bits <= 4]
        checks = [verify_proof(row.record, catalog, tmp_path / "repeat.db", engine="inline") for row in rows]
    assert checks and all(check.run and not check.differences for check in checks)


def test_every_search_of_the_atlas_names_its_own_family_and_claim():
    with Catalog.atlas() as atlas:
        for each in (each for each in atlas.runs() if each.job == "search"):
            family = family_of(each)
            assert (family.identity(), claim_of(family)) == (each.config, each.claim)
