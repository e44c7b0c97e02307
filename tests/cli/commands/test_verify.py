import json
from dataclasses import replace
from fractions import Fraction

import pytest
from catalogs import finish
from in_process import eaqcc
from support import json_lines

from eaqcc.core import Frame, PaperResult
from eaqcc.core.analysis import analyze
from eaqcc.storage import Catalog


def catalog_of(path, records):
    with Catalog(path, write=True) as catalog:
        finish(catalog, records)
    return path


@pytest.fixture(scope="module")
def planted(tmp_path_factory):
    """Four codes with n = 3, each wrong in one way, and a sound one with n = 4."""
    records = {
        "free_distance": replace(analyze("111|1wW"), free_distance=4),
        "entanglement": replace(analyze("wW0|0Ww"), entanglement=Fraction(0)),
        "least": replace(analyze("1w0|1w1|0wW|1W0"), least=Frame(22, 66, 22, 0, 44)),
        "multiplicity": replace(analyze("0WW|W1w"), multiplicity=3),
        None: analyze("1W10|1101"),
    }
    path = catalog_of(tmp_path_factory.mktemp("verify") / "planted.db", records.values())
    return path, {record.id: [field] if field else [] for field, record in records.items()}


def test_planted_faults_are_named_and_exit_one(planted):
    path, expected = planted
    result = eaqcc("verify", "--db", path, "--json")
    assert result.returncode == 1
    assert "4 of 5 codes" in result.stderr
    verdicts = map(json.loads, result.stdout.splitlines())
    assert {line["id"]: [wrong["field"] for wrong in line["mismatches"]] for line in verdicts} == expected


def test_people_see_both_values(planted):
    result = eaqcc("verify", "--db", planted[0])
    assert result.returncode == 1
    assert "111|1wW\n  WRONG free_distance: stored 4, found 3\n" in result.stdout
    assert result.stdout.endswith("Codes: 5. Agree in full: 1. Agree as far as rechecked: 0. Differ: 4.\n")


def test_filters_choose_the_rows(planted):
    (verdict,) = json_lines(eaqcc("verify", "--db", planted[0], "--n", 4, "--json"))
    assert (verdict["code"], verdict["mismatches"], verdict["unchecked"]) == ("1W10|1101", [], [])


def test_a_row_not_rechecked_in_full_is_named_but_is_no_failure(tmp_path):
    record = replace(analyze("1W10|1101"), paper=PaperResult("never", 4))
    result = eaqcc("verify", "--db", catalog_of(tmp_path / "one.db", [record]))
    assert result.returncode == 0, result.stderr
    assert f"{record.id}  1W10|1101\n  unchecked paper: " in result.stdout
    assert "Agree in full: 0. Agree as far as rechecked: 1." in result.stdout


def test_it_says_that_a_census_of_counts_is_not_rechecked(tmp_path):
    eaqcc("search", "--n", 3, "--k", 2, "--degree", 1, "--keep", "counts", cwd=tmp_path)
    assert "counts were not rechecked" in eaqcc("verify", cwd=tmp_path).stderr


def test_a_missing_catalog_is_bad_input_and_is_not_made(tmp_path):
    assert eaqcc("verify", cwd=tmp_path).returncode == 2
    assert not list(tmp_path.iterdir())
