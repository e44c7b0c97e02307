"""Reference data, random codes and the command line, for tests of every folder."""

import json
import os
import subprocess
import sys
from pathlib import Path

from eaqcc.core import Code

ROOT = Path(__file__).parent.parent
EAQCC = str(Path(sys.executable).with_name("eaqcc"))


def read_jsonl(path):
    return [json.loads(line) for line in Path(path).read_text().splitlines()]


REFERENCE_CODES = read_jsonl(ROOT / "tests/data/codes.jsonl")
REFERENCE_DISTANCE = read_jsonl(ROOT / "tests/data/distance.jsonl")
REFERENCE_ADDITIVE = read_jsonl(ROOT / "tests/data/additive.jsonl")
REFERENCE_BEST = read_jsonl(ROOT / "tests/data/best.jsonl")


def random_rows(rng, n, count, memory):
    while True:
        rows = [tuple(rng.getrandbits(memory + 1) for _ in range(2 * n)) for _ in range(count)]
        if all(map(any, rows)):
            return rows


def random_pauli_code(rng, n, generators, memory):
    return Code.from_pauli_rows(random_rows(rng, n, generators, memory))


def random_gf4_code(rng, n, checks, memory):
    return Code.from_gf4_rows(random_rows(rng, n, checks, memory))


def user_environment():
    """This environment with the command on its PATH, less what would change the command's output."""
    inherited = {name: value for name, value in os.environ.items() if name not in ("EAQCC_DB", "COLUMNS")}
    return inherited | {"PATH": f"{Path(EAQCC).parent}{os.pathsep}{os.environ['PATH']}"}


def eaqcc_process(*arguments, cwd=None, env=None):
    """Run the installed command as a process of its own."""
    return subprocess.run(
        [EAQCC, *map(str, arguments)],
        capture_output=True,
        text=True,
        cwd=cwd,
        env=user_environment() | (env or {}),
        timeout=600,
        check=False,
    )


def json_lines(result):
    assert result.returncode == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]
