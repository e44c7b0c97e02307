"""`best --blocks` and `export --blocks`, alone and against a user's table."""

import csv
import io

import pytest
import stim
from in_process import run

TABLE = "n,k,c,lower,upper\n5,1,0,3,3\n5,1,4,4,5\n5,2,0,3,\n4,2,0,2,2\n"


@pytest.fixture(scope="module")
def db(tmp_path_factory):
    """Quicker to open than the atlas."""
    path = tmp_path_factory.mktemp("blocks") / "blocks.db"
    run("search", "--blocks", "--n", "4..6", "--explore", 1, "--engine", "inline", "--db", path)
    return path


def against(db, tmp_path, content, *flags, status=0):
    path = tmp_path / "table.csv"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return run("best", "--blocks", "--db", db, "--n", 5, "--against", path, *flags, status=status)


def test_block_builds_each_row_again_and_stim_accepts_its_stabilizers(db):
    rows = run("best", "--blocks", "--db", db, "--json").json
    assert len(rows) == 10 + 15 + 21
    for row in rows:
        [again] = run("block", row["code"], "--frames", row["frames"], "--tail-biting", "--json").json
        assert again.items() <= row.items()
        if row["stabilizers"]:
            stim.Tableau.from_stabilizers(
                list(map(stim.PauliString, row["stabilizers"])), allow_underconstrained=True
            )
        assert len(row["stabilizers"]) == row["n"] + row["ebits"] - row["k"]


@pytest.mark.parametrize(
    ("flags", "passes"),
    [
        ("--n 5 --ebits 1", lambda row: (row["n"], row["ebits"]) == (5, 1)),
        ("--k 2 --min-distance 3", lambda row: row["k"] == 2 and row["distance"] >= 3),
        ("--min-rate 2/3", lambda row: 3 * row["k"] >= 2 * row["n"]),
        ("--max-entanglement 0.2", lambda row: 5 * row["ebits"] <= row["n"]),
    ],
)
def test_filters(db, flags, passes):
    query = "best", "--blocks", "--db", db, "--json"
    assert run(*query, *flags.split()).json == list(filter(passes, run(*query).json)) != []


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--blocks --degree 2", "filter degree"),
        ("--blocks --pareto", "--pareto"),
        ("--against t.csv", "add --blocks"),
        ("--blocks --against missing.csv", "cannot read the table missing.csv"),
    ],
)
def test_refusals(db, flags, cause):
    assert cause in run("best", "--db", db, *flags.split(), status=2).err
    assert cause in run("export", "--db", db, *flags.split(), status=2).err


def test_a_size_that_the_table_lacks_gets_the_distance_that_its_other_codes_imply(db, tmp_path):
    rows = against(db, tmp_path, TABLE, "--json").json
    found = {
        (row["k"], row["ebits"]): (row["table_distance"], row["table_upper"], row["table_listed"])
        for row in rows
    }
    assert [found[1, 4], found[2, 0], found[1, 2], found[3, 0]] == [
        (4, 5, True),
        (3, None, True),
        (3, None, False),
        (None, None, False),
    ]
    legend = " ".join(against(db, tmp_path, TABLE).err.split())
    assert "above that table in 1, equal to it in 1, and below it in 1" in legend
    assert "exceeds the table's upper bound" not in legend
    assert "one of the two is wrong" in " ".join(
        against(db, tmp_path, "n,k,c,lower,upper\n5,1,0,2,2").err.split()
    )


@pytest.mark.parametrize(
    "content",
    [
        TABLE.replace("\n", "\r\n").encode("utf-8-sig"),
        TABLE.replace(",", "\t").encode("utf-16"),
        TABLE.replace("\n", "\r"),
        "sep=;\n" + TABLE.replace(",", ";").replace("4;5", "4,0;5,00"),
        TABLE.upper().replace(",", " , ").replace("\n", ",,\n") + ",,,,,,\n\n",
        '"upper","lower","c","k","n","note"\n3,3,0,1,5,"a; é"\n5,4.0,4,1,5,\n,3,0,2,5\n2,2,0,2,4\n'.encode(
            "cp1252"
        ),
        TABLE + "5,1,0,3,3\n",
        "Bounds; lower and upper\n\n" + TABLE.replace("4,5", "4E+00,0.50E+01") + "# The end, for now\n",
    ],
)
def test_a_table_from_a_spreadsheet_reads_as_the_clean_one(db, tmp_path, content):
    assert against(db, tmp_path, content, "--json").json == against(db, tmp_path, TABLE, "--json").json


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no columns named lower"),
        (b"PK\x03\x04\x00\x00\xff", "CSV file"),
        ("n,k,c,lower\n", "lists no code"),
        ("n,k,lower\n5,1,3\n", "no columns named c"),
        ("n,k,c,lower,lower\n5,1,0,3,3\n", "2 columns named lower"),
        (TABLE + "6,1,0,3-4,4\n", "line 6: lower is '3-4'"),
        (TABLE + "6,1,0,2.5,4\n", "line 6: lower is '2.5'"),
        (TABLE + "6,1,-1,3,4\n", "line 6: c is '-1'"),
        (TABLE + "#N/A,1,0,3,3\n", "line 6: n is '#n/a'"),
        (TABLE + "6,1,0\n", "line 6: lower is ''"),
        (TABLE + "6,1,0,4,3\n", "line 6: no code has"),
        (TABLE + "6,1,0,3,3,3\n", "line 6: it has more cells"),
        (TABLE + "5,1,0,2,3\n", "line 6: n = 5, k = 1, c = 0 has other bounds"),
    ],
)
def test_a_malformed_table_is_refused(db, tmp_path, content, cause):
    printed = against(db, tmp_path, content, status=2)
    assert (cause in printed.err, printed.out) == (True, "")


def test_the_exports_hold_the_rows_of_best(db, tmp_path):
    (tmp_path / "table.csv").write_text(TABLE)
    flags = "--blocks", "--db", db, "--n", 5, "--against", tmp_path / "table.csv"
    rows = run("best", *flags, "--json").json
    assert run("export", *flags, "--format", "jsonl").json == rows
    lines = list(csv.DictReader(io.StringIO(run("export", *flags, "--format", "csv").out)))
    for line, row in zip(lines, rows, strict=True):
        assert (line["code"], int(line["distance"])) == (row["code"], row["distance"])
        assert line["table_distance"] == str(row["table_distance"] or "")
        written = [stim.PauliString(each) for each in line["stabilizers"].split("; ") if each]
        assert written == list(map(stim.PauliString, row["stabilizers"]))
    assert "| 5 | 1 | 3 | 0 | 3 | 3 |" in run("export", *flags, "--format", "markdown").out
    latex = run("export", *flags, "--format", "latex", "--caption", "50% & more").out
    assert "5 & 1 & 3 & 0 & 3 & 3 &" in latex
    assert r"\caption{50\% \& more}" in latex
