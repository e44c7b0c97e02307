"""`eaqcc tradeoff`, `--expansion`, and the offer in a record."""

import shlex
from xml.etree import ElementTree

import pytest
import stim
from catalogs import finish
from in_process import run

from eaqcc.core import analyze, build_circuit, parse
from eaqcc.storage import Catalog

LARGE = "WwW|0WW|wW0|00W|01w|111"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_json_has_an_object_for_each_expansion_within_the_cap():
    rows = run("tradeoff", "WW|0w", "--json").json
    assert [row["expansion"] for row in rows] == list(range(1, 33))
    assert rows[3] == {
        **{"expansion": 4, "frame": 8, "ebits": 5, "ancillas": 0, "information": 3, "added": 2},
        **{"frontier": False, "rate": "3/8", "entanglement": "5/8"},
    }


def test_the_table_marks_the_frontier_and_fits_80_columns():
    lines = run("tradeoff", "X|Y|Z|Y").out.splitlines()
    assert [line.split()[0] for line in lines if line.endswith("*")] == ["3", "5", "6"]
    assert max(map(len, lines)) <= 80


def test_the_plot_is_written_in_the_format_of_its_name(folder):
    for name in ("a.svg", "b.svg", "a.png"):
        assert len(run("tradeoff", "X|Y|Z|Y", "--max-frame", 8, "--plot", name, "--json").json) == 8
    assert ElementTree.parse("a.svg").getroot().tag.endswith("svg")
    assert (folder / "a.svg").read_text() == (folder / "b.svg").read_text()
    assert "1 added generator" in (folder / "a.svg").read_text()
    assert (folder / "a.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("tradeoff X|Z --plot a.txt", "end the name in .svg"),
        ("tradeoff X|Z --plot missing/a.svg", "cannot write"),
        ("reduce X|Z --expansion 1 --steps", "--expansion 2, the nearest"),
        ("circuit X|Z --expansion 65 --stim a.stim", "--expansion 64, the nearest"),
    ],
)
def test_a_refusal_prints_and_writes_nothing(line, message, folder):
    printed = run(*line.split(), "--json", status=2)
    assert message in printed.err
    assert (printed.out, list(folder.iterdir())) == ("", [])


def test_reduce_and_circuit_give_one_completed_code_which_reads_back():
    (form,) = run("reduce", "WW|0w", "--expansion", 4, "--steps", "--json").json
    (circuit,) = run("circuit", "WW|0w", "--expansion", 4, "--json", "--stim", "a.stim").json
    assert (form["added"], form["completed"]) == (2, circuit["completed"])
    assert [(step["expansion"], step["added"]) for step in form["steps"]] == [(4, 2)]
    assert (circuit["code"], circuit["expansion"], circuit["added"]) == ("WW|0w", 4, 2)
    assert stim.Circuit.from_file("a.stim") == build_circuit("WW|0w", expansion=4).to_stim(4)
    (record,) = run("analyze", form["completed"], "--json").json
    assert record["least"] == {"expansion": 1, "frame": 8, "ebits": 5, "ancillas": 0, "information": 3}


@pytest.mark.parametrize("command", ["reduce", "circuit"])
def test_people_see_the_cost_and_rows_that_read_back(command):
    shown = run(command, "WW|0w", "--expansion", 2).out
    assert "With 2 added generators the rate pair is (1/4, 3/4)." in " ".join(shown.split())
    rows = shown.partition("Completed code:\n")[2].partition("\n\n")[0]
    assert rows.count("# added") == 2
    assert parse(rows) == build_circuit("WW|0w", expansion=2).completed


def test_an_expansion_that_was_asked_for_is_not_called_the_least():
    shown = run("reduce", "X|Z", "--expansion", 4).out
    assert "The standard form is at expansion l = 4." in shown
    assert "The code needs only expansion 2, a frame of 2." in shown
    assert "least frame is" not in shown


def test_analyze_and_show_offer_a_command_that_works():
    with Catalog("eaqcc.db", write=True) as catalog:
        finish(catalog, [record := analyze(LARGE, max_frame=14)], degree=5)
    for shown in (run("analyze", LARGE, "--max-frame", 14).out, run("show", record.id).out):
        assert "12 qubits at l = 4: 5 ebits, 0 ancillas, 7 information" in " ".join(shown.split())
        record_lines = shown.partition("\nStatus: ")[0].splitlines()
        offer, block = (shlex.split(line)[1:] for line in record_lines if " eaqcc " in line)
        assert (offer, block[0]) == (["circuit", LARGE, "--expansion", "4"], "block")
    assert run(*offer, "--json").json[0]["frame"] == 12


def test_a_frame_too_large_for_a_circuit_is_offered_for_reduction():
    assert (
        f"eaqcc reduce '{LARGE}' --expansion 23 --max-frame 69"
        in run("analyze", LARGE, "--max-frame", 70).out
    )


def test_only_the_block_is_offered_where_no_frame_carries_information():
    shown = run("analyze", "WW|0w", "--max-frame", 3).out
    assert "No frame fits in 3 qubits." in shown
    assert "--expansion" not in shown
