from in_process import eaqcc
from support import json_lines

from eaqcc.core import parse


def test_json_holds_the_form_and_the_steps():
    (form,) = json_lines(eaqcc("reduce", "X|Z", "--method", "paper", "--steps", "--json"))
    assert [form[key] for key in ("expansion", "frame", "ebits", "ancillas", "information")] == [
        2,
        2,
        1,
        0,
        1,
    ]
    assert form["transform"] == [["1", "0"], ["0", "1/(1+D)"]]
    assert form["generators"] == [["0", "1", "1", "0"], ["D/(1+D)", "0", "0", "1/(1+D)"]]
    assert form["measured"] == [["1", "0", "1", "0", "1", "0"], ["0", "D", "0", "1+D", "0", "1"]]
    first, second = form["steps"]
    assert (first["obstruction"]["odd_rank"], first["finished"], second["finished"]) == (True, False, True)
    assert second["operations"][0] == {"action": "scale", "rows": [1], "factor": "1/(1+D)"}


def test_the_obstruction_is_named_and_the_rows_read_back():
    result = eaqcc("reduce", "WW|0w")
    text = " ".join(result.stdout.split())
    assert "at expansion l = 3" in text
    assert "factor 1+D+D^2 an odd number of times. So l must be a multiple of its period, 3." in text
    generators, measured = (part.split(":\n")[1] for part in result.stdout.strip().split("\n\n")[-2:])
    assert (parse(generators).n, parse(generators).rate) == (6, parse("WW|0w").rate)
    assert (parse(measured).n, parse(measured).entanglement) == (9, 0)


def test_steps_follow_the_papers_example():
    lines = eaqcc("reduce", "1W10|1101", "--method", "paper", "--steps").stdout.splitlines()
    expected = [
        "Expansion 1.",
        "No two rows have zero self-products and a non-zero product.",
        "Expansion 2.",
        "h2 ← h2 + (D^-1+1)·h1",
        "h3 ← h3 + (1+D)·h4",
        "h1 and h4 are an ebit.",
        "h3 ← 1/(1+D+D^2)·h3",
        "--method least needs only expansion 1, a frame of 4.",
    ]
    assert [line for line in lines if line in expected] == expected


def test_a_code_that_never_converges_shows_its_steps_and_fails():
    result = eaqcc("reduce", "YX|XX; ZZ|ZI", "--method", "paper", "--steps", "--max-frame", 4)
    assert result.returncode == 1
    assert "Expansion 2." in result.stdout
    assert "never converges" in result.stderr


def test_a_frame_past_the_cap_is_refused_by_name():
    result = eaqcc("reduce", "ww1w|1w0w|w11W|www1|101w", "--json", "--steps")
    assert (result.returncode, result.stdout) == (1, "")
    assert "516 qubits" in result.stderr
