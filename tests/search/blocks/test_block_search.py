"""The search for block codes: what it finds, and that stops, engines and merges do not change that."""

import json
import subprocess
from dataclasses import replace

import brute_blocks as brute
import numpy as np
import pytest
from catalogs import contents
from in_process import run
from searching import shards_done, wait_until
from support import EAQCC, user_environment

from eaqcc.core import InputError, block_code
from eaqcc.core.distance.block_distance import block_distance, block_workspace
from eaqcc.search import Family, forecast, read_config, search, verify
from eaqcc.search.blocks import climbs
from eaqcc.storage import Catalog, Filters
from eaqcc.storage.ranking.blocks import best_blocks


def blocks(n, explore=1, **keys):
    return Family(blocks=True, n=n, explore=explore, **keys)


def everything(db):
    with Catalog(db) as catalog:
        return contents(catalog), [catalog.findings(run.id) for run in catalog.runs()]


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    path = tmp_path_factory.mktemp("blocks") / "blocks.db"
    search(map(blocks, range(1, 11)), path, engine="inline")
    return path


@pytest.fixture(scope="module")
def rows(db):
    with Catalog(db) as catalog:
        return {(row.n, row.k, row.ebits): row for row in catalog.best_blocks()}


def test_every_size_gets_a_code_that_brute_force_and_the_recheck_confirm(rows):
    assert list(rows) == [(n, k, c) for n in range(1, 11) for k in range(1, n + 1) for c in range(n - k + 1)]
    for row in rows.values():
        checks = brute.ring_checks(row.code, row.frames)
        assert brute.parameters(checks) == (row.n, row.k, row.distance, row.ebits)
        assert brute.are_logical(brute.letters(row.witness)[None], checks)
        assert block_code(row.code, row.frames, tail_biting=True) == row.block
        verdict = verify(row)
        assert verdict.mismatches == verdict.unchecked == ()


def test_it_finds_the_known_codes(rows):
    for n, k, distance, ebits in (5, 1, 3, 0), (8, 3, 3, 0), (10, 2, 4, 0), (3, 1, 3, 2), (10, 2, 6, 4):
        assert rows[n, k, ebits].distance == distance


def test_it_reaches_degenerate_codes(rows):
    """Every [[6, 1, 3]] code has a stabilizer of weight below 3."""
    row = rows[6, 1, 0]
    silent = ~brute.anticommute(
        np.vstack([brute.errors_of_weight(6, weight) for weight in (1, 2)]),
        brute.ring_checks(row.code, row.frames),
    ).any(axis=1)
    assert (row.distance, silent.any()) == (3, True)


@pytest.mark.parametrize("field", ["n", "k", "distance", "ebits", "frames"])
@pytest.mark.parametrize("change", [-1, 1])
def test_the_recheck_sees_a_wrong_number(rows, field, change):
    for row in rows[10, 2, 4], rows[10, 6, 1]:
        assert verify(replace(row, **{field: getattr(row, field) + change})).mismatches


def test_the_recheck_sees_a_distance_that_a_heavier_witness_supports(rows):
    row = rows[5, 1, 0]
    errors = brute.errors_of_weight(5, 5)
    heavy = errors[brute.are_logical(errors, brute.ring_checks(row.code, row.frames))][0]
    verdict = verify(replace(row, distance=5, witness="+" + "".join("_XZY"[letter] for letter in heavy)))
    assert [(each.field, each.found) for each in verdict.mismatches] == [("distance", "3")]


def test_block_codes_stay_out_of_the_rows_of_streams(db):
    with Catalog(db) as catalog:
        assert (catalog.best(), catalog.count(), {run.claim for run in catalog.runs()}) == ([], 0, {None})
    assert "Add --blocks" in run("best", "--db", db).err


def test_a_round_is_no_worse_than_the_catalogs_codes_wrapped_and_cut(tmp_path):
    streams = [Family(n=2, k=1, degree=3, top=2), Family(n=3, k=2, degree=2, top=2)]
    *_, with_starts = search([blocks(12), *streams], tmp_path / "a.db", engine="inline")
    with Catalog(tmp_path / "a.db") as catalog:
        best = {(row.k, row.ebits): row.distance for row in catalog.best_blocks(Filters(n=12))}
        made = [
            block_code(r.code, 12 // r.n, tail_biting=ring)
            for r in catalog.records()
            for ring in (True, False)
        ]
    assert with_starts.config["starts"]
    assert len(made) > 8
    assert [block for block in made if block.k and best[block.k, block.ebits] < block.distance] == []


def test_a_code_whose_distance_is_past_the_budget_wins_no_cell(monkeypatch):
    unproved = []

    def watched(*arguments):
        low, high, witness = block_distance(*arguments)
        unproved.append(low < high)
        return low, high, witness

    monkeypatch.setattr(climbs, "block_workspace", lambda: block_workspace(48))
    monkeypatch.setattr(climbs, "block_distance", watched)
    found = [finding.data for finding in climbs.round_findings(10, "a small budget", ())]
    assert any(unproved)
    assert len(found) == unproved.count(False) > 20
    for data in found:
        checks = brute.ring_checks(data["code"], data["frames"])
        assert brute.parameters(checks) == (10, data["k"], data["distance"], data["ebits"])


def test_a_round_is_no_worse_than_the_climbs_of_its_neighbours():
    found = {(f.data["k"], f.data["ebits"]): f.data["distance"] for f in climbs.round_findings(9, "0 0", ())}
    for cell, code in climbs._explored(7, "0 0").items():
        assert found[divmod(cell, 7)] >= code.distance


def test_the_longest_length_gives_true_codes(monkeypatch):
    monkeypatch.setattr(climbs, "_EFFORT", 10**5)
    monkeypatch.setattr(climbs, "_REACH", 0)
    rows = best_blocks(climbs.round_findings(32, "a small effort", ()), Filters())
    quick = [row for row in rows if abs(row.k - row.ebits) >= 16]
    assert len(quick) > 10
    assert {(verdict.mismatches, verdict.unchecked) for verdict in map(verify, quick)} == {((), ())}


def test_a_killed_search_goes_on_to_the_catalog_of_an_undisturbed_one(tmp_path):
    flags = ["search", "--blocks", "--n", "5,6", "--explore", "20", "--engine", "inline", "--db"]
    run(*flags, tmp_path / "whole.db")
    with subprocess.Popen([EAQCC, *flags, tmp_path / "killed.db"], env=user_environment()) as process:
        wait_until(lambda: shards_done(tmp_path / "killed.db") > 0)
        process.kill()
    assert shards_done(tmp_path / "killed.db") < 40
    run(*flags, tmp_path / "killed.db")
    assert everything(tmp_path / "killed.db") == everything(tmp_path / "whole.db")


def test_more_rounds_on_ray_and_a_merge_give_the_same_catalog(tmp_path):
    search(blocks(6, 3), tmp_path / "whole.db", engine="inline")
    search(blocks(6, 1), tmp_path / "part.db", engine="inline")
    run("merge", tmp_path / "part.db", "--db", tmp_path / "ray.db")
    search(blocks(6, 3), tmp_path / "ray.db", engine="ray", workers=1)
    run("merge", tmp_path / "ray.db", "--db", tmp_path / "part.db")
    assert (
        everything(tmp_path / "part.db")
        == everything(tmp_path / "ray.db")
        == everything(tmp_path / "whole.db")
    )


@pytest.mark.usefixtures("db")  # It loads the kernels.
def test_the_lengths_share_a_time_limit_and_report_their_progress(tmp_path):
    seen, families = [], [blocks(4, 10**4), blocks(5, 10**4)]
    runs = search(families, tmp_path / "a.db", engine="inline", time_limit=2, progress=seen.append)
    assert [0 < each.shards_done < 10**4 for each in runs] == [True, True]
    assert (seen[-1].family in families, "mean distance" in seen[-1].label) == (True, True)


def test_verify_takes_block_codes_and_names_a_wrong_one(db, tmp_path):
    assert "Codes: 15. Agree in full: 15." in run("verify", "--db", db, "--blocks", "--n", 5).out
    run("merge", db, "--db", text := tmp_path / "blocks.jsonl")
    lines = list(map(json.loads, text.read_text().splitlines()))
    [wrong] = [line["finding"]["data"] for line in lines if line.get("finding", {}).get("key") == "5 1 0"]
    wrong["distance"] = 4
    text.write_text("".join(f"{json.dumps(line)}\n" for line in lines))
    printed = run("verify", "--db", text, status=1).out
    assert "WRONG distance: stored 4, found 3" in printed
    assert "Codes: 220. Agree in full: 219." in printed
    text.write_text("".join(f"{json.dumps(line)}\n" for line in lines[:-1]))
    assert "lacks some of its findings" in run("best", "--blocks", "--db", text, status=2).err


def test_a_config_mixes_block_codes_with_other_families(tmp_path):
    path = tmp_path / "mixed.toml"
    path.write_text(
        'top = 1\nfamily = [{n = 3, k = 2, degree = 1}, {blocks = true, n = "4..5", explore = 2}]'
    )
    assert read_config(path) == (Family(n=3, k=2, degree=1, top=1), blocks(4, 2), blocks(5, 2))
    assert forecast(blocks(20, 10)).core_seconds == pytest.approx(10 * forecast(blocks(20)).core_seconds)
    assert "block codes N=5" in run("search", path, "--dry-run").out


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--n 33 --explore 1", "n is 33"),
        ("--n 0 --explore 1", "n is 0"),
        ("--n 8", "--explore 10"),
        ("--explore 1", "add n"),
        ("--n 8 --explore 1 --k 2", "k is 2"),
        ("--n 8 --explore 1 --ebits 0", "ebits is 0"),
        ("--n 8 --explore 1 --sample 5", "sample is 5"),
    ],
)
def test_refusals_leave_no_catalog(flags, cause, tmp_path):
    assert cause in run("search", "--blocks", *flags.split(), "--db", tmp_path / "a.db", status=2).err
    assert not (tmp_path / "a.db").exists()
    with pytest.raises(InputError, match="degree is 1"):
        blocks(8, degree=1)
