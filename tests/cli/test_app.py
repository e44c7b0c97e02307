"""How every command behaves in a terminal and in a pipe."""

import os
import pty
import re
import shlex
import subprocess
import sys
import termios
from contextlib import suppress

import pytest
from catalogs import finish, made_up
from support import EAQCC, eaqcc_process, user_environment

from eaqcc.cli import main
from eaqcc.cli.app import COMMANDS
from eaqcc.storage import Catalog

NAMES = [name for names in COMMANDS.values() for name in names]
CODE = made_up("111|Ww1")
URL = "postgresql://ada:hush@localhost/codes"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("terminal")
    with Catalog(folder / "eaqcc.db", write=True) as catalog:
        finish(catalog, [CODE, *(made_up(name, free=2) for name in range(50))], ebits=1)
    return folder


@pytest.fixture
def run(folder, monkeypatch, capsys):
    """Run the command in this process, which is quicker, for its exit code, stdout and stderr."""
    monkeypatch.chdir(folder)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.delenv("EAQCC_DB", raising=False)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["eaqcc", *arguments])
        with pytest.raises(SystemExit) as ending:
            main()
        return ending.value.code, *capsys.readouterr()

    return run


def in_a_terminal(*arguments, cwd):
    """All that the command writes to a colour terminal of 80 columns."""
    screen, device = pty.openpty()
    termios.tcsetwinsize(device, (24, 80))
    env = user_environment() | {"TERM": "xterm", "NO_COLOR": ""}
    shown = b""
    with subprocess.Popen([EAQCC, *arguments], stdout=device, stderr=device, cwd=cwd, env=env):
        os.close(device)
        with suppress(OSError):  # How Linux says that the other end has closed.
            while chunk := os.read(screen, 4096):
                shown += chunk
    os.close(screen)
    return shown.decode()


@pytest.mark.parametrize("command", [[], *([name] for name in NAMES)], ids=" ".join)
def test_help_has_an_example_and_fits_80_columns(run, command):
    status, page, _ = run(*command, "--help")
    assert status == 0
    assert max(map(len, page.splitlines())) <= 80
    assert not re.search("…|<bool>", page)
    [example] = re.findall(r"Example: eaqcc (.*)\n *\n", page)
    words = shlex.split(example)
    assert words[: len(command)] == command
    flags = re.findall(r"--[\w-]+", run(words[0], "--help")[1].partition("╭")[2])
    assert {word for word in words if word.startswith("--")} <= set(flags)


def test_help_lists_searching_and_querying_first(run):
    listed = re.findall(r"^│ ([a-z]+) ", run("--help")[1], re.MULTILINE)
    assert listed[0] == "search"
    assert listed.index("best") < listed.index("analyze") < listed.index("decode")


@pytest.mark.parametrize(
    "line", ["--help", "best", "best --atlas", "list", f"show {CODE.id}", "runs", "export"]
)
def test_help_and_queries_import_nothing_heavy(folder, line):
    script = "import atexit, sys, eaqcc.cli; atexit.register(lambda: print(*sys.modules)); eaqcc.cli.main()"
    command = [sys.executable, "-c", script, *line.split()]
    result = subprocess.run(command, cwd=folder, env=user_environment(), capture_output=True, text=True)
    imported = set(result.stdout.splitlines()[-1].split())
    assert result.returncode == 0
    assert ("sqlalchemy" in imported) == (line != "--help")
    assert not imported & {"ray", "numba", "galois", "alembic", "matplotlib", "stim"}


@pytest.mark.parametrize("line", ["--help", "best", "verify --limit 1"])
def test_a_terminal_gets_colour_and_a_pipe_does_not(folder, line):
    assert "\x1b[" in in_a_terminal(*line.split(), cwd=folder)
    piped = eaqcc_process(*line.split(), cwd=folder, env={"TERM": "xterm"})
    assert piped.stdout
    assert not re.search("\x1b|Rechecking", piped.stdout + piped.stderr)


def test_a_terminal_gets_long_errors_folded_between_words(tmp_path):
    lines = in_a_terminal("best", cwd=tmp_path).splitlines()
    assert max(map(len, lines)) <= 80
    assert " ".join(lines) == eaqcc_process("best", cwd=tmp_path).stderr.strip()


@pytest.mark.parametrize("line", ["--help", "list", "list --json", "export", "reduce 1W10|1101"])
def test_a_reader_that_has_left_is_no_error(folder, line):
    reader, writer = os.pipe()
    os.close(reader)
    result = subprocess.run(
        [EAQCC, *line.split()], cwd=folder, env=user_environment(), stdout=writer, stderr=subprocess.PIPE
    )
    os.close(writer)
    assert (result.returncode, result.stderr) == (0, b"")


@pytest.mark.parametrize(
    "arguments",
    [
        [URL],
        ["best", URL],
        ["best", "--n", URL],
        ["best", "--min-rate", URL],
        ["best", "postgresql://localhost/codes?password=hush"],
        ["show", URL],
        ["show", "postgresql://ada:hush\\@hush@localhost/codes"],
        ["search", URL],
        ["search", "postgresql://ada:hush//hush@localhost/codes"],
        ["export", "--output", URL],
        ["report", f"--output={URL}"],
    ],
    ids=" ".join,
)
def test_a_password_in_a_stray_argument_is_not_echoed(run, arguments):
    status, output, error = run(*arguments)
    assert (status, output) == (2, "")
    assert "***" in error
    assert "hush" not in error


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("best --n 3..4", "'--n': '3..4' is not a whole number"),
        ("circuit XZ --noise 1%", "'--noise': '1%' is not a number"),
        ("export --format tex", "'--format': 'tex' is not one of"),
        ("analyze 1+D, W+D, 1", "in quotes:\n  '1+D, W+D, 1'"),
        ("search --n 3 --k 2 --degree 1 2", "no spaces, as in 1,2,3"),
    ],
)
def test_a_slip_of_the_hand_is_named(run, line, message):
    status, output, error = run(*line.split())
    assert (status, output) == (2, "")
    assert message in error
