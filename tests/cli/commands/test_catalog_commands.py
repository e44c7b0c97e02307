import pytest
from catalogs import finish, made_up, start
from in_process import eaqcc, run
from postgres import PASSWORD
from support import json_lines

from eaqcc.storage import Catalog

BEST = made_up("111|Ww1", frame=6)
SMALL = made_up("110|Ww1", multiplicity=6)
BOUNDED = made_up("long " * 30, degree=12, frame=3**60, distance=None, distance_bounds=(9, 14))


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """It holds a catalog under the default name."""
    folder = tmp_path_factory.mktemp("queries")
    with Catalog(folder / "eaqcc.db", write=True) as catalog:
        finish(catalog, [BEST, SMALL, *(made_up(name, free=2) for name in range(50))], ebits=1)
        finish(catalog, [made_up("111|1wW", ebits=0)], top=1, fit_only=True, max_frame=64)
        catalog.commit(start(catalog, shards=7, degree=12, sample=9).id, {3: [BOUNDED]})
    return folder


def test_best_says_what_is_proved_within_80_columns(folder):
    result, wide = (eaqcc("best", cwd=folder, env={"COLUMNS": width}) for width in ("80", "100"))
    assert [" ".join(line.split()[1:]) for line in wide.stdout.splitlines()[2:]] == [
        "3 2 4 1/3 0 3 4 lin 3 3 fin proved (linear, free, frame<=64)",
        "3 2 4 2/3 1/3 3 3 lin 3 6 proved (linear)",
        "3 2 2^24 2/3 1/3 [9, 14] 16 lin - ~4.2e28 best found",
    ]
    assert max(map(len, (result.stdout + result.stderr).splitlines())) <= 80
    legend = " ".join(result.stderr.split())
    assert "A linear 'best found' code's limit covers only linear rivals" in legend
    assert "A proof marked 'free' is only by free distance" in legend
    assert "[low, high]: bounds only" in legend


def test_best_within_a_frame_as_json(folder):
    [row] = json_lines(eaqcc("best", "--max-frame", 3, "--min-rate", "2/3", "--pareto", "--json", cwd=folder))
    proof = {"run": row["proof"]["run"], "by": "distance", "max_frame": 3, "finite_depth": False}
    limit = {"distance": 3, "among": "gf4", "run": None, "max_frame": None, "finite_depth": False}
    proved = {"optimal": True, "proof": proof | {"among": "gf4"}, "distance_limit": 3, "limit": limit}
    proved["beaten_by"] = None
    assert row == SMALL.to_json() | proved


def test_each_ranking_shows_its_own_winner_and_multiplicity(tmp_path):
    degenerate = made_up("degenerate", ebits=0, free=2, distance=4, logical_multiplicity=81)
    with Catalog(tmp_path / "eaqcc.db", write=True) as catalog:
        finish(catalog, [degenerate, made_up("plain", ebits=0, multiplicity=9)], top=1, rank="distance")
        finish(catalog, [made_up("deep"), made_up("shallow", free=2, finite_depth=True)], ebits=1)

    def rows(*flags):
        return [
            " ".join(line.split()[6:])
            for line in eaqcc("best", *flags, cwd=tmp_path, env={"COLUMNS": "120"}).stdout.splitlines()[2:]
        ]

    assert rows() == [
        "4 (free 2) 4 lin 81 3 fin proved (linear) degenerate",
        "3 3 lin 3 3 proved (linear) deep",
    ]
    assert rows("--by", "free-distance", "--finite-depth") == [
        "3 4 lin 9 3 fin proved (linear, free) plain",
        "2 2 lin 3 3 fin proved (linear, free, finite depth) shallow",
    ]


def test_best_names_the_sizes_that_it_hides(tmp_path):
    with Catalog(tmp_path / "eaqcc.db", write=True) as catalog:
        finish(catalog, [made_up("narrow", ebits=0), made_up("wide", n=6, k=4, ebits=0, free=4)], sample=2)
    wide = {"COLUMNS": "120"}
    short, full = (eaqcc("best", *flags, cwd=tmp_path, env=wide) for flags in ([], ["--all-sizes"]))
    assert "--all-sizes shows the codes with n = 3 that" in " ".join(short.stderr.split())
    assert ("narrow" in short.stdout, "narrow" in full.stdout, "--all-sizes" in full.stderr) == (
        False,
        True,
        False,
    )


def test_a_long_table_keeps_each_code_on_one_line_and_each_rate_pair_apart(tmp_path, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    with Catalog(db := tmp_path / "long.db", write=True) as catalog:
        for n in range(4, 10):
            numbers = {"n": n, "k": n - 1, "free": 2, "logical_multiplicity": 1000, "finite_depth": True}
            codes = [made_up((n, nu), degree=nu, distance=nu, **numbers) for nu in range(3, 10)]
            finish(catalog, codes, n=n, k=n - 1, degree=9, finite_depth=True)
    printed = run("best", "--finite-depth", "--db", db)
    blocks = printed.out.split("\n", 2)[2].split("\n\n")
    assert [len(block.splitlines()) for block in blocks] == [7] * 6
    assert " ".join(blocks[0].split()[1:15]) == "4 3 64 3/4 1/4 3* 3 lin 1000 4 fin proved (linear, fin)"
    assert "*: degenerate" in " ".join(printed.err.split())


def test_a_table_is_cut_short_and_says_so_but_json_is_not(folder):
    table = eaqcc("list", "--degree", 1, cwd=folder)
    assert (len(table.stdout.splitlines()), BEST.code in table.stdout) == (42, True)
    assert "Showing 40 of 53 codes" in table.stderr
    assert len(json_lines(eaqcc("list", "--json", env={"EAQCC_DB": str(folder / "eaqcc.db")}))) == 54


def test_an_empty_answer_names_the_filter_to_drop(folder):
    result = eaqcc("list", "--n", 3, "--min-distance", 20, "--json", cwd=folder)
    assert (result.returncode, result.stdout) == (0, "")
    assert "Some pass without --min-distance." in result.stderr
    hint = eaqcc("list", "--ebits", 1, "--finite-depth", cwd=folder).stderr
    assert "passes --ebits 1 --finite-depth.\nSome pass without --ebits or without --finite-depth." in hint


def test_a_suggested_command_reaches_the_same_catalog(folder, tmp_path):
    db = folder / "eaqcc.db"
    assert f"`eaqcc show ID --db {db}`" in eaqcc("best", "--db", db, cwd=tmp_path).stderr
    assert "`eaqcc show ID`" in eaqcc("list", cwd=tmp_path, env={"EAQCC_DB": str(db)}).stderr
    both = eaqcc("list", "--atlas", "--n", 99, "--db", db).stderr
    assert "`eaqcc runs --atlas`" in both
    assert "--db is not read" in both


def test_show_takes_the_start_of_an_id(folder):
    assert json_lines(eaqcc("show", BEST.id[:6], "--json", cwd=folder)) == [BEST.to_json()]
    assert BEST.code in eaqcc("show", BEST.id[:6], cwd=folder).stdout


def test_runs_shows_progress_and_coverage(folder):
    rows = [line.split()[3:7] for line in eaqcc("runs", cwd=folder).stdout.splitlines()[2:]]
    assert sorted(rows) == [
        ["1/1", "100%", "1", "exhaustive"],
        ["1/1", "100%", "52", "exhaustive"],
        ["1/7", "14.2%", "1", "unfinished"],
    ]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["best"], "no catalog at eaqcc.db"),
        (["list", "--min-rate", "two thirds"], "such as 2/3"),
        (["merge", "absent.db"], "no catalog at absent.db"),
    ],
)
def test_bad_input_exits_with_2_and_writes_nothing(tmp_path, arguments, message):
    result = eaqcc(*arguments, cwd=tmp_path)
    assert (result.returncode, result.stdout, list(tmp_path.iterdir())) == (2, "", [])
    assert message in " ".join(result.stderr.split())


def test_merging_through_postgres_shows_and_stores_no_password(folder, postgres, tmp_path):
    url, copy = postgres.new_database(), tmp_path / "copy.db"
    there = eaqcc("merge", folder / "eaqcc.db", "--db", url)
    back = eaqcc("merge", url, "--db", copy, "--json")
    assert "added 3 runs, 3 shards, 54 codes" in there.stdout
    source = url.replace(PASSWORD, "***")
    assert json_lines(back) == [{"source": source, "runs": 3, "shards": 3, "codes": 54, "shots": 0}]
    assert PASSWORD not in there.stdout + there.stderr + back.stderr
    assert PASSWORD.encode() not in copy.read_bytes()
