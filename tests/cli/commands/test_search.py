"""`eaqcc search`: its flags, its output and its refusals."""

import inspect
import os
import pty
import subprocess
from contextlib import suppress

import pytest
from in_process import eaqcc, run
from support import EAQCC, json_lines

from eaqcc.cli.commands.search import command
from eaqcc.search.config.values import KEYS

FAMILY = ("--n", 3, "--k", 2, "--degree", 1)


def test_every_config_key_is_a_flag():
    assert set(KEYS) <= set(inspect.signature(command).parameters)


def test_a_short_search_runs_inline_and_is_not_repeated(tmp_path):
    (tmp_path / "search.toml").write_text("[[family]]\nn = 3\nk = 2\ndegree = 3\nkeep = 'all'")
    first = eaqcc("search", "search.toml", "--degree", "0..1", cwd=tmp_path)
    assert first.stdout.splitlines()[-1].split()[-3:] == ["1/1", "11", "exhaustive"]
    assert "inline" in first.stderr
    assert "\x1b" not in first.stdout + first.stderr

    again = eaqcc("search", *FAMILY, "--keep", "all", "--json", cwd=tmp_path)
    assert [(line["codes"], line["exhaustive"], line["failures"]) for line in json_lines(again)] == [
        (11, True, [])
    ]
    assert "Already complete" in again.stderr


def test_a_dry_run_writes_nothing_and_warns_of_years(tmp_path, monkeypatch):
    monkeypatch.setattr("eaqcc.search.run.forecast.BUDGET_SECONDS", 2)
    result = eaqcc("search", "--n", 6, "--k", 5, "--degree", "1,6,12", "--dry-run", "--json", cwd=tmp_path)
    small, large, beyond = json_lines(result)
    assert small["candidates"] < large["candidates"] < beyond["candidates"]
    assert small["core_seconds"] < large["core_seconds"] < beyond["core_seconds"]
    assert beyond["shard_count"] is None
    warnings = [line for line in result.stderr.splitlines() if line.startswith("warning")]
    assert len(warnings) == 2
    assert all("--explore 50`" in warning for warning in warnings)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((), "--n 3 --k 2 --degree 2"),
        (("absent.toml",), "absent.toml"),
        ((*FAMILY, "--top", "ten"), "--top: top cannot be 'ten'"),
        ((*FAMILY, "--k", 3), "--k: k is 3"),
        ((*FAMILY, "--degree", "1,14"), "--degree 14 --explore 50"),
        ((*FAMILY, "--workers", 0), "0 workers"),
        ((*FAMILY, "--workers", 10**6), "too many"),
        ((*FAMILY, "--time-limit", "0"), "time limit"),
        ((*FAMILY, "--address", "127.0.0.1"), "HOST:PORT"),
        ((*FAMILY, "--address", "127.0.0.1:1", "--engine", "inline"), "inline engine"),
    ],
)
def test_bad_input_exits_2_and_writes_nothing(tmp_path, arguments, message):
    result = eaqcc("search", *arguments, cwd=tmp_path)
    assert (result.returncode, result.stdout) == (2, "")
    assert message in result.stderr
    assert not list(tmp_path.iterdir())


def test_a_terminal_shows_rate_time_left_and_best(tmp_path):
    screen, terminal = pty.openpty()
    arguments = [EAQCC, "search", *map(str, FAMILY), "--ebits", "1", "--db", "eaqcc.db"]
    environment = os.environ | {"TERM": "xterm", "COLUMNS": "80"}
    shown = b""
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, stderr=terminal, cwd=tmp_path, env=environment):
        os.close(terminal)
        with suppress(OSError):  # Linux ends a terminal's output with an error.
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    assert all(part in shown for part in (b"1/1 shards", b"/s, ", b" left", b"best so far"))


def test_a_repeated_list_flag_gives_all_its_values(tmp_path):
    search = "search", "--n", 3, "--k", 2, "--dry-run", "--json", "--db", tmp_path / "eaqcc.db"
    families = run(*search, "--degree", 1, "--degree=0", "--ebits", 0, "--ebits", 1).json
    found = [(line["config"]["degree"], line["config"]["ebits"]) for line in families]
    assert found == [(1, 0), (1, 1), (0, 0), (0, 1)]


def test_a_list_flag_with_no_value_is_still_refused():
    assert "--degree" in run("search", "--degree", 1, "--degree", status=2).err
