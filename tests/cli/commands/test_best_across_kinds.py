"""A real linear search and a real additive search, in one catalog."""

import csv

import pytest
from support import eaqcc, json_lines

LINEAR = "w1W|101"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kinds")
    for family in ("--k 2 --degree 1..2", "--alphabet pauli --generators 2 --memory 1"):
        done = eaqcc("search", "--n", 3, "--ebits", 1, *family.split(), "--engine", "inline", cwd=folder)
        assert done.returncode == 0, done.stderr
    return folder


def four_states(folder, *flags):
    [row] = [row for row in json_lines(eaqcc("best", *flags, "--json", cwd=folder)) if row["state_bits"] == 2]
    return row


@pytest.mark.parametrize(
    "flags", [[], ["--all-sizes"], ["--max-states", 4], ["--alphabet", "pauli"]], ids=str
)
def test_the_additive_code_takes_the_row_for_four_states(folder, flags):
    row = four_states(folder, *flags)
    assert (row["k"], row["distance"], row["logical_multiplicity"]) == (None, 3, 9)


@pytest.mark.parametrize("flags", [["--k", 2], ["--alphabet", "gf4"]], ids=str)
def test_the_linear_code_is_proved_among_linear_codes(folder, flags):
    row = four_states(folder, *flags)
    assert (row["code"], row["logical_multiplicity"]) == (LINEAR, 12)
    assert (row["optimal"], row["proof"]["among"]) == (True, "gf4")


def test_the_tables_show_states_and_name_the_rivals(folder):
    both, linear = (eaqcc("best", *flags, cwd=folder) for flags in ([], ["--k", 2]))
    assert ["3", "-", "4", "2/3", "1/3", "3", "9"] in [line.split()[1:8] for line in both.stdout.splitlines()]
    assert "--alphabet gf4 shows the linear codes" in " ".join(both.stderr.split())
    assert "3 2 4 2/3 1/3 3 12 3 proved (linear)" in " ".join(linear.stdout.split())
    assert "'linear' covers only GF(4)-linear codes" in " ".join(linear.stderr.split())


def test_an_export_has_the_same_row(folder):
    rows = csv.DictReader(eaqcc("export", "--pareto", cwd=folder).stdout.splitlines())
    assert [(row["k"], row["logical_multiplicity"]) for row in rows if row["states"] == "4"] == [("", "9")]


def test_every_record_passes_the_recheck(folder):
    done = eaqcc("verify", "--max-states", 4, cwd=folder)
    assert done.returncode == 0, done.stdout + done.stderr
