import pytest
import stim
from in_process import eaqcc
from seed_support import REFERENCE_SEEDS
from support import json_lines

from eaqcc.core import build_seed


def test_seed_writes_json_and_stim(tmp_path):
    flags = "--expansion", 2, "--stim", "a.stim", "--frames", 3, "--noise", 0.125, "--basis", "x"
    (printed,) = json_lines(eaqcc("seed", "WW|0w", "--json", *flags, cwd=tmp_path))
    seed = build_seed("WW|0w", expansion=2)
    assert printed == seed.to_json()
    assert printed["text"].endswith(": " + str(printed["seed"])[1:-1])
    names = "frame", "memory", "memory_limit", "information", "ancillas", "ebits", "catastrophic", "recursive"
    assert [printed[name] for name in names] == [4, 2, 2, 1, 0, 3, False, True]
    assert stim.Circuit.from_file(tmp_path / "a.stim") == seed.to_stim(3, noise=0.125, basis="X")


def test_analyze_gives_the_properties_of_a_seed_only():
    printed = json_lines(eaqcc("analyze", "--json", *(REFERENCE_SEEDS[i]["seed"] for i in (7, 1)), "111|1wW"))
    found = [(record.get("catastrophic"), record.get("recursive")) for record in printed]
    assert found == [(False, True), (True, False), (None, None)]


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["X|Z", "--noise", 0.1], 2, "add --stim FILE"),
        (["1011|W0W1|WW11|w0w0|0W1w", "--stim", "a.stim"], 1, "limit for seeds is 64; give --expansion"),
    ],
)
def test_a_refusal_names_the_cause_and_writes_nothing(arguments, status, message, tmp_path):
    result = eaqcc("seed", *arguments, cwd=tmp_path)
    assert result.returncode == status
    assert message in result.stderr
    assert not list(tmp_path.iterdir())
