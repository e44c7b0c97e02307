import pytest
import stim
from in_process import eaqcc
from support import json_lines

from eaqcc.core import parse
from eaqcc.core.block import block_code
from eaqcc.core.circuits import build_circuit


def test_circuit_writes_json_stim_and_a_diagram(tmp_path):
    files = "--stim", "a.stim", "--diagram", "a.svg", "--frames", 3, "--noise", 0.125, "--basis", "x"
    (printed,) = json_lines(
        eaqcc("circuit", "1W10|1101", "--method", "paper", "--json", *files, cwd=tmp_path)
    )
    circuit = build_circuit("1W10|1101", method="paper")
    assert printed == circuit.to_json()
    assert (printed["expansion"], printed["frame"], printed["finite_depth"]) == (2, 8, False)
    assert stim.Circuit.from_file(tmp_path / "a.stim") == circuit.to_stim(3, noise=0.125, basis="X")
    assert (tmp_path / "a.svg").read_text().startswith("<svg")


def test_circuit_for_people():
    lines = eaqcc("circuit", "111|1wW").stdout.splitlines()
    assert any(line.startswith("Class 1") for line in lines)
    assert max(map(len, lines)) <= 80
    assert (
        parse(";".join(line.split()[-1] for line in lines if line.startswith("  g"))).pauli
        == "XXX|XZY; ZZZ|ZYX"
    )


def test_block_writes_json_and_matrix_market(tmp_path):
    arguments = "block", "111|1wW", "--frames", 3, "--tail-biting", "--mtx", "a.mtx", "--json"
    (printed,) = json_lines(eaqcc(*arguments, cwd=tmp_path))
    assert [printed[key] for key in ("n", "k", "distance", "ebits")] == [9, 3, 3, 0]
    block = block_code("111|1wW", 3, tail_biting=True)
    assert printed["stabilizers"] == list(block.stabilizers)
    assert (tmp_path / "a.mtx").read_text() == block.to_matrix_market()


def test_block_for_people():
    assert "Terminated to 6 frames: [[6, 2, 2; 3]]" in eaqcc("block", "X|Z", "--frames", 6).stdout


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["circuit", "X|Z", "--stim", "a.stim", "--frames", 10**9], 2, "limit of 10000"),
        (["circuit", "X|Z", "--noise", 0.1], 2, "add --stim"),
        (["circuit", "X|Z", "--diagram", "a.png"], 2, ".svg"),
        (["circuit", "X|Z", "--diagram", "a.svg", "--stim", "a.svg"], 2, "two files"),
        (["circuit", "X|Z", "--diagram", "a.svg", "--stim", "missing/a.stim"], 2, "cannot write"),
        (["circuit", "1011|W0W1|WW11|w0w0|0W1w", "--stim", "a.stim"], 1, "limit for circuits is 64"),
        (["block", "X|Z", "--frames", 10**9, "--mtx", "a.mtx"], 2, "1024"),
    ],
)
def test_a_refusal_names_the_cause_and_writes_nothing(arguments, status, message, tmp_path):
    result = eaqcc(*arguments, cwd=tmp_path)
    assert result.returncode == status
    assert message in result.stderr
    assert not list(tmp_path.iterdir())
