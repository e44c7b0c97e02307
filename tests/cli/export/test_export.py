"""Tables out of a catalog."""

import csv
import gc
import io
import json
import re
import shlex
import shutil
import subprocess
import tracemalloc
from importlib.metadata import version
from types import SimpleNamespace

import pytest
from catalogs import finish, made_up, start
from in_process import eaqcc
from support import json_lines

from eaqcc.cli.atomic_write import replacing
from eaqcc.cli.export.origin import Origin
from eaqcc.cli.export.tables import export_table
from eaqcc.core import InputError, parse
from eaqcc.core.analysis import analyze
from eaqcc.storage import Catalog, Filters

CODES = ["1W10|1101", "1w1W|0110", "Ww0w|w0w1; 1wW1|1000", "YX|XX; ZZ|ZI"]
AWKWARD = "50% of $x_1^2$ & {more} <b> | #1 ~ \\end"


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    path = tmp_path_factory.mktemp("export") / "codes.db"
    first, second, two_rows, pauli = map(analyze, CODES)
    with Catalog(path, write=True) as catalog:
        finish(catalog, [first], n=4, k=3, top=1)
        finish(catalog, [first, second], n=4, k=3, sample=2)
        catalog.commit(start(catalog, shards=2, n=4, degree=2).id, {0: [two_rows]})
        finish(catalog, [pauli], alphabet="pauli", n=2, k=None, degree=None, generators=2, memory=1)
    return path


def exported(location, **options):
    stream = io.StringIO()
    with Catalog(location) as catalog:
        export_table(catalog, stream, **options)
    return stream.getvalue()


def test_csv_has_each_codes_numbers_and_how_it_was_searched(database):
    rows = {row["code"]: row for row in csv.DictReader(io.StringIO(exported(database)))}
    assert [rows[code]["search"] for code in CODES] == ["exhaustive", "sampled", "unfinished", "exhaustive"]
    names = "rate", "rate_decimal", "entanglement", "distance", "distance_low", "least_frame", "paper_frame"
    assert [rows[CODES[0]][name] for name in names] == ["3/4", "0.75", "1/4", "2", "", "4", "8"]
    assert (rows[CODES[3]]["k"], rows[CODES[3]]["paper_outcome"]) == ("", "never")


@pytest.mark.parametrize(
    ("query", "flags"),
    [
        (["list"], []),
        (["best"], ["--best"]),
        (["best", "--pareto"], ["--pareto"]),
        (["best", "--all-sizes", "--by", "free-distance"], ["--all-sizes", "--by", "free-distance"]),
        (["best", "--by", "free-distance"], ["--best", "--by", "free_distance"]),
    ],
)
def test_json_lines_are_those_of_the_queries(database, query, flags):
    common = ["--db", database, "--n", 4, "--json"]
    lines = json_lines(eaqcc("export", *flags, *common))
    assert all(line.pop("search") for line in lines)
    assert lines == json_lines(eaqcc(*query, *common)) != []


def test_each_multiplicity_stands_beside_its_own_distance(tmp_path):
    with Catalog(tmp_path / "a.db", write=True) as catalog:
        finish(catalog, [made_up("1w1", ebits=0, distance=4, logical_multiplicity=81)], top=1)
    assert "| 4 | 81 | 3 | 3 | 3 | yes |" in exported(tmp_path / "a.db", format="markdown")
    latex = exported(tmp_path / "a.db", format="latex", best=True, by="free_distance")
    assert "$4$ & $4$ lin & $81$ & $3$ & $3$ & $3$ & yes & proved (linear, free)" in latex
    assert "the best found by free distance" in latex
    for by, optimal, status, among in [
        ("distance", "false", "distance proved (additive)", "pauli"),
        ("free_distance", "true", "proved (linear, free)", "gf4"),
    ]:
        lines = csv.reader(io.StringIO(exported(tmp_path / "a.db", best=True, by=by)))
        header, row = (line[:-2] for line in lines)
        assert header[-11:-7] == ["optimal", "status", "logical_multiplicity", "finite_depth"]
        assert row[-11:-7] == [optimal, status, "81", "true"]
        assert header[-7:-1] == ["state_bits", "states", "css", "among", "distance_limit", "limit_among"]
        assert header[-1] == "beaten_by"
        assert row[-7:] == ["2", "4", "", "gf4", "4", among, ""]


def test_a_proved_row_names_the_run_that_proves_it(tmp_path):
    with Catalog(tmp_path / "a.db", write=True) as catalog:
        for label, limits in ("finite", {"finite_depth": True}), ("all", {}), ("capped", {"fit_only": True}):
            config = {"n": 3, "k": 2, "degree": 1, "top": 1} | limits
            run = catalog.start_run(config, label=label, shard_layout=1, shard_count=1)
            catalog.commit(run.id, {0: [made_up("1w1", finite_depth=True)]})
    [row] = csv.DictReader(io.StringIO(exported(tmp_path / "a.db", best=True)))
    assert (row["status"], row["family"]) == ("proved (linear)", "all")


@pytest.mark.parametrize("best", [False, True])
def test_every_row_has_as_many_cells_as_the_heading(database, best):
    markdown = exported(database, format="markdown", best=best).replace("\\|", "").splitlines()
    assert {line.count("|") - 1 for line in markdown if line.startswith("|")} == {15 + best}
    latex = exported(database, format="latex", best=best)
    assert {line.count(" & ") + 1 for line in latex.splitlines() if " & " in line} == {14 + best}
    assert len(re.search(r"tabular\}\{@\{\}(\w+)", latex)[1]) == 14 + best


def test_matrices_in_tables_read_back(database):
    markdown = re.findall(r"`(.*)` \|$", exported(database, format="markdown"), re.MULTILINE)
    latex = re.findall(r".* & (.*) \\\\ %", exported(database, format="latex"))
    for cells in markdown, latex:
        assert sorted(str(parse(cell)) for cell in cells) == sorted(CODES)


@pytest.mark.parametrize("best", [False, True])
def test_bounds_are_never_written_as_a_distance(tmp_path, best):
    with Catalog(tmp_path / "a.db", write=True) as catalog:
        finish(
            catalog,
            [made_up("1w1", degree=6, free=None, distance_bounds=(7, 9), free_distance_bounds=(6, 9))],
            sample=5,
        )
    [row] = csv.DictReader(io.StringIO(exported(tmp_path / "a.db", best=best)))
    assert [row[name] for name in ("distance", "distance_low", "distance_high")] == ["", "7", "9"]
    line = json.loads(exported(tmp_path / "a.db", format="jsonl", best=best))
    assert (line["distance"], line["distance_bounds"], line["search"]) == (None, [7, 9], "sampled")
    markdown, latex = (exported(tmp_path / "a.db", format=name, best=best) for name in ("markdown", "latex"))
    assert f"| [7, 9] |{' 9 lin |' * best} - | [6, 9] |" in markdown
    assert f"$[7, 9]$ &{' $9$ lin &' * best} -- & $[6, 9]$" in latex
    assert all(re.search(r"\[6, 9\].*sampled", table) for table in (markdown, latex))


def test_text_stays_text(tmp_path):
    with Catalog(tmp_path / "a.db", write=True) as catalog:
        run = catalog.start_run({"n": 3, "k": 2, "top": 1}, label='=1+1,"a"', shard_layout=1, shard_count=1)
        catalog.commit(run.id, {0: [made_up("1w1")]})
    [row] = csv.DictReader(io.StringIO(exported(tmp_path / "a.db")))
    assert row["family"] == '\'=1+1,"a"'
    assert exported(tmp_path / "a.db", format="markdown", caption="*a* <b>\n|").startswith(
        r"**\*a\* \<b\> \|**"
    )
    assert r"\caption{50\% of \$x\_1\textasciicircum{}2\$ \& " in exported(
        tmp_path / "a.db", format="latex", caption=AWKWARD
    )


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="there is no pdflatex on PATH")
def test_latex_compiles_short_and_long(database, tmp_path):
    with Catalog(tmp_path / "long.db", write=True) as catalog:
        finish(catalog, [made_up(f"1wW|{index:b}") for index in range(120)])
    short = exported(database, format="latex", best=True, caption=AWKWARD)
    long = exported(tmp_path / "long.db", format="latex")
    assert ("\\begin{longtable}" in short, "\\begin{longtable}" in long) == (False, True)
    preamble = "\\documentclass{article}\\usepackage{booktabs,longtable}\\begin{document}\n"
    (tmp_path / "paper.tex").write_text(f"{preamble}{short}{long}\\end{{document}}")
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "paper.tex"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=False)
    assert result.returncode == 0, result.stdout


def test_memory_does_not_grow_with_the_table(tmp_path):
    def peak(limit):
        # This empties CPython's lists of free tuples, so that both measurements pay for filling them.
        gc.collect()
        tracemalloc.start()
        assert export_table(catalog, tmp_path / "out.tex", limit=limit) == limit
        used = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return used

    with Catalog(tmp_path / "a.db", write=True) as catalog:
        finish(catalog, map(made_up, range(7000)))
        assert peak(7000) < 1.3 * peak(2500)


def test_the_suffix_chooses_the_format(database, tmp_path):
    with Catalog(database) as catalog:
        assert export_table(catalog, tmp_path / "t.md", filters=Filters(n=2)) == 1
        with pytest.raises(InputError, match="--format"):
            export_table(catalog, tmp_path / "t.xlsx")
    assert (tmp_path / "t.md").read_text().startswith("| Id |")
    assert [path.name for path in tmp_path.iterdir()] == ["t.md"]


def test_no_catalog_is_overwritten(database, tmp_path):
    with (
        Catalog(tmp_path / "text.jsonl", write=True) as catalog,
        Catalog(tmp_path / "b.db", write=True) as source,
    ):
        finish(source, [made_up("1w1")])
        catalog.merge(source)
    (tmp_path / "link.csv").symlink_to(database)
    before = database.read_bytes(), (tmp_path / "text.jsonl").read_bytes()
    with Catalog(database) as catalog:
        for target in database, f"{database}-wal", tmp_path / "link.csv", tmp_path / "text.jsonl":
            with pytest.raises(InputError, match="part of a catalog"):
                export_table(catalog, target, format="csv")
    assert (database.read_bytes(), (tmp_path / "text.jsonl").read_bytes()) == before


def test_an_interrupted_file_leaves_the_old_one(tmp_path):
    (tmp_path / "t.csv").write_text("old")
    with pytest.raises(KeyboardInterrupt), replacing(tmp_path / "t.csv") as stream:
        stream.write("new")
        raise KeyboardInterrupt
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"t.csv": "old"}


def test_places_that_cannot_be_written(database, tmp_path):
    with Catalog(database) as catalog:
        for target in tmp_path, tmp_path / "missing" / "t.csv":
            with pytest.raises(InputError, match="cannot write"):
                export_table(catalog, target, format="csv")


def test_an_empty_result_gets_a_header_and_a_hint(database):
    result = eaqcc("export", "--db", database, "--n", 9)
    assert (result.returncode, result.stdout.count("\n")) == (0, 1)
    assert "--n" in result.stderr


@pytest.mark.parametrize("format", ["csv", "markdown", "latex"])
@pytest.mark.parametrize(
    "options",
    [
        {"filters": Filters(n=4, min_rate="1/4"), "limit": 2, "caption": f"{AWKWARD}\n it's"},
        {"pareto": True, "all_sizes": True, "by": "free_distance"},
    ],
)
def test_a_table_names_the_version_and_a_command_that_makes_it_again(database, format, options):
    text = exported(database, format=format, **options)
    if format == "csv":
        [(made_by, command)] = {(row["version"], row["command"]) for row in csv.DictReader(io.StringIO(text))}
    else:
        line = (
            re.sub(r"\\(.)", r"\1", text.splitlines()[-1])
            if format == "markdown"
            else text.splitlines()[-1][2:]
        )
        made_by, command = re.fullmatch(r"Made by eaqcc (\S+) with: (.*)", line).groups()
    assert made_by == version("eaqcc")
    assert database.parent.name not in text
    assert eaqcc(*shlex.split(command)[1:], cwd=database.parent).stdout == text


def test_the_command_of_a_table_names_the_atlas_and_no_url():
    with Catalog.atlas() as atlas:
        assert Origin.of("export", atlas, limit=0).command == "eaqcc export --atlas --limit 0"
    server = SimpleNamespace(name="postgresql://ada:***@db.example/codes?host=/run/db")
    assert Origin.of("study", server).command == "eaqcc study --db URL"
