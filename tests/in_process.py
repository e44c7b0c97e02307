"""The command line, run in the test's own process, which saves a second of imports each time."""

import io
import json
import logging
import os
from contextlib import chdir, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from subprocess import CompletedProcess
from unittest.mock import patch

from support import user_environment

from eaqcc.cli import app
from eaqcc.cli.arguments.code_argument import protect_signs


def _captured(words):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        status = app._run(words)
    return CompletedProcess(words, status, out.getvalue(), err.getvalue())


def eaqcc(*arguments, cwd=".", stdin="", env=None):
    """What `subprocess.run` would return for the command, whatever its exit code."""
    with (
        chdir(cwd),
        patch.dict(os.environ, user_environment() | (env or {}), clear=True),
        patch("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin.encode()))),
        # Without pytest's handlers, warnings reach standard error as they do for a user.
        patch.object(logging.root, "handlers", []),
    ):
        return _captured(protect_signs(list(map(str, arguments))))


@dataclass
class Printed:
    out: str
    err: str

    @property
    def json(self):
        return [json.loads(line) for line in self.out.splitlines()]


def run(*arguments, status=0):
    """What the command prints. It must exit with `status`."""
    done = _captured(list(map(str, arguments)))
    assert done.returncode == status, done.stderr
    return Printed(done.stdout, done.stderr)
