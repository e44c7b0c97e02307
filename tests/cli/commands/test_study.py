import csv
import io
import shlex
import shutil
import subprocess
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


def test_the_csv_has_the_numbers_of_the_json(db):
    rows = list(csv.DictReader(io.StringIO(eaqcc("study", "--db", db, "--format", "csv").stdout)))
    studies = json_lines(eaqcc("study", "--db", db, "--json"))
    for row, census in zip(rows, studies, strict=True):
        for name in "family", "codes", "converged", "never", "cap", "paper_is_least", "never_in_any_order":
            assert row[name] == str(census[name])
        assert int(row["against_period_equal"]) == census["against_period"]["equal"]
    assert [float(rows[1][name]) for name in ("never_low", "never_high")] == studies[1]["intervals"]["never"]
    assert (rows[0]["never_low"], rows[0]["command"]) == ("", "eaqcc study --db census.db --format csv")


def test_markdown_and_latex_give_a_samples_interval_and_caveats(db, tmp_path):
    sampled = json_lines(eaqcc("study", "--db", db, "--json"))[1]
    for name, separator in ("study.md", " | "), ("study.tex", " & "):
        result = eaqcc("study", "--db", db, "-o", tmp_path / name, "--caption", "50% & more")
        assert (result.returncode, result.stdout) == (0, "")
        text = (tmp_path / name).read_text("utf-8")
        _, *rows = (line.split(separator) for line in text.splitlines() if line.count(separator) == 8)
        assert [row[5].count("[") for row in rows] == [0, 1, 0]
        assert rows[1][5].startswith(f"{sampled['never']} (")
        assert "a repeat counts once" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex on PATH")
def test_the_latex_compiles(db, tmp_path):
    table = eaqcc("study", "--db", db, "--format", "latex").stdout
    start = "\\documentclass{article}\\usepackage{booktabs}\\begin{document}\n"
    (tmp_path / "paper.tex").write_text(f"{start}{table}\\end{{document}}", "utf-8")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout


@pytest.mark.parametrize(
    ("flags", "cause"),
    [("-o t.xlsx", "--format"), ("--json --format csv", "drop one"), ("--caption Title", "--output")],
)
def test_flags_that_name_no_one_table_are_refused(db, tmp_path, flags, cause):
    result = eaqcc("study", "--db", db, *flags.split(), cwd=tmp_path)
    assert (result.returncode, cause in result.stderr, list(tmp_path.iterdir())) == (2, True, [])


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
