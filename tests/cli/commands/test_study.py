import shlex
from xml.etree import ElementTree

import pytest
from in_process import eaqcc
from support import ROOT, json_lines

from eaqcc.cli.export.study_plots import study_svg
from eaqcc.search.config.read import read_config
from eaqcc.search.convergence.study import study
from eaqcc.search.family import Family
from eaqcc.search.run.search import search
from eaqcc.storage import Catalog


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    path = tmp_path_factory.mktemp("study") / "census.db"
    families = [
        Family(alphabet="pauli", n=1, generators=1, memory=3, keep="all"),
        Family(alphabet="pauli", n=3, generators=3, memory=1, keep="all", sample=80, seed=1),
        Family(n=3, k=2, degree=1, keep="all"),
    ]
    search(families, path, engine="inline")
    return path


def test_json_gives_one_object_for_each_census(db):
    single, sampled, imported = studies = json_lines(eaqcc("study", "--db", db, "--json"))
    for census in studies:
        assert census["codes"] == census["converged"] + census["never"] + census["cap"]
        assert 0 < census["paper_is_least"] <= census["converged"]
    assert (imported["codes"], imported["coverage"], imported["intervals"]) == (11, "exhaustive", None)
    assert single["period_guess"]["self_products"] == 7
    low, high = sampled["intervals"]["never"]
    assert 0 < low < sampled["never"] / sampled["codes"] < high


def test_tables_fit_and_a_counterexample_pastes(db, tmp_path):
    result = eaqcc("study", "--db", db, "--plot", tmp_path / "study.png")
    lines = result.stdout.splitlines()
    assert max(map(len, lines)) <= 80
    assert (tmp_path / "study.png").read_bytes().startswith(b"\x89PNG")
    command = lines[next(i for i, line in enumerate(lines) if line.startswith("Never converges")) + 1]
    (record,) = json_lines(eaqcc(*shlex.split(command, comments=True)[1:], "--json"))
    assert record["paper"]["outcome"] == "never"


def test_the_svg_is_one_element_with_every_plot(db):
    with Catalog(db) as catalog:
        root = ElementTree.fromstring(study_svg(study(catalog)))
    assert sum(element.get("id", "").startswith("axes_") for element in root.iter()) == 5


def test_a_plot_needs_a_known_format(db, tmp_path):
    result = eaqcc("study", "--db", db, "--plot", tmp_path / "study.txt")
    assert (result.returncode, list(tmp_path.iterdir())) == (2, [])
    assert ".svg" in result.stderr


def test_with_no_census_it_prints_the_command_that_makes_one(tmp_path):
    missing = eaqcc("study", "--db", "my codes.db", cwd=tmp_path)
    assert (missing.returncode, list(tmp_path.iterdir())) == (2, [])
    Catalog(tmp_path / "my codes.db", write=True).close()
    empty = eaqcc("study", "--db", "my codes.db", "--json", cwd=tmp_path)
    assert (empty.returncode, empty.stdout) == (0, "")
    command = empty.stderr.splitlines()[-1]
    assert command == missing.stderr.splitlines()[-1]
    assert eaqcc(*shlex.split(command)[1:], "--engine", "inline", cwd=tmp_path).returncode == 0
    with Catalog(tmp_path / "my codes.db") as catalog:
        assert study(catalog)[0].never


def test_the_conjecture_config_is_all_censuses_of_one_to_three_generators():
    families = read_config(ROOT / "configs/conjecture.toml")
    assert {family.keep for family in families} == {"counts"}
    assert {family.generators for family in families} >= {1, 2, 3}
