"""A real linear search and a real additive search, in one catalog."""

import csv
import shutil

import pytest
from in_process import run

LINEAR = "w1W|101"


def search(db, family):
    run("search", "--n", 3, "--ebits", 1, *family.split(), "--engine", "inline", "--db", db)


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    path = tmp_path_factory.mktemp("kinds") / "kinds.db"
    for family in ("--k 2 --degree 1..2", "--alphabet pauli --generators 2 --memory 1"):
        search(path, family)
    return path


def row_for(db, state_bits, *flags):
    [row] = [row for row in run("best", *flags, "--json", "--db", db).json if row["state_bits"] == state_bits]
    return row


@pytest.mark.parametrize(
    "flags", [[], ["--all-sizes"], ["--max-states", 4], ["--alphabet", "pauli"]], ids=str
)
def test_the_additive_code_takes_the_row_for_four_states(db, flags):
    row = row_for(db, 2, *flags)
    assert (row["k"], row["distance"], row["logical_multiplicity"]) == (None, 3, 9)


@pytest.mark.parametrize("flags", [["--k", 2], ["--alphabet", "gf4"]], ids=str)
def test_the_linear_code_is_proved_among_linear_codes(db, flags):
    row = row_for(db, 2, *flags)
    assert (row["code"], row["logical_multiplicity"]) == (LINEAR, 12)
    assert (row["optimal"], row["proof"]["among"]) == (True, "gf4")


def test_a_search_by_degree_proves_the_winners_among_all_codes(db, tmp_path):
    search(copy := shutil.copy(db, tmp_path), "--generators 2 --degree 0..2")
    rows = [row_for(copy, 0), row_for(copy, 2), row_for(copy, 2, "--k", 2)]
    assert [(row["k"], row["optimal"], row["proof"]["among"]) for row in rows] == [
        (2, True, "pauli"),
        (None, True, "pauli"),
        (2, True, "gf4"),
    ]


def test_the_tables_show_states_and_name_the_rivals(db):
    both, linear = (run("best", *flags, "--db", db) for flags in ([], ["--k", 2]))
    assert "3 - 4 2/3 1/3 3 3 9 3 distance proved (additive)" in " ".join(both.out.split())
    assert "--alphabet gf4 shows the linear codes" in " ".join(both.err.split())
    assert "'Distance proved' leaves the multiplicity open" in " ".join(both.err.split())
    assert "3 2 4 2/3 1/3 3 3 12 3 proved (linear)" in " ".join(linear.out.split())
    legend = " ".join(linear.err.split())
    assert "the same n, rate and entanglement, no more states, and the traits in brackets" in legend
    assert "None has a distance above the limit, or beats a 'proved' code" in legend


def test_the_legend_is_short_and_explains_only_what_the_table_shows(db):
    legend, pointer, _ = run("best", "--k", 2, "--db", db).err.partition("docs/guide/catalog.md")
    assert pointer
    assert len(legend.splitlines()) <= 5
    assert [word for word in ("Distance proved", "best found", "'free'", "*", "[low") if word in legend] == []


def test_an_export_has_the_same_row(db):
    rows = csv.DictReader(run("export", "--pareto", "--db", db).out.splitlines())
    assert [(row["k"], row["logical_multiplicity"]) for row in rows if row["states"] == "4"] == [("", "9")]


def test_every_record_passes_the_recheck(db):
    assert "Differ: 0." in run("verify", "--max-states", 4, "--db", db).out
