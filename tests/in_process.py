"""The command line, run in the test's own process, which saves a second of imports each time."""

import io
import json
import logging
import os
import shlex
from contextlib import chdir, redirect_stderr, redirect_stdout
from dataclasses import dataclass
from subprocess import CompletedProcess
from unittest.mock import patch

from support import user_environment

from eaqcc.cli import app
from eaqcc.cli.arguments.code_argument import protect_signs


def eaqcc(*arguments, cwd=".", stdin="", env=None):
    """What `subprocess.run` would return for the command, whatever its exit code."""
    words = list(map(str, arguments))
    with (
        chdir(cwd),
        patch.dict(os.environ, user_environment() | (env or {}), clear=True),
        patch("sys.stdin", io.TextIOWrapper(io.BytesIO(stdin.encode()))),
        # Without pytest's handlers, warnings reach standard error as they do for a user.
        patch.object(logging.root, "handlers", []),
        redirect_stdout(io.StringIO()) as out,
        redirect_stderr(io.StringIO()) as err,
    ):
        status = app._run(protect_signs(words))
    return CompletedProcess(shlex.join(words), status, out.getvalue(), err.getvalue())


@dataclass
class Printed:
    out: str
    err: str

    @property
    def json(self):
        return [json.loads(line) for line in self.out.splitlines()]


def run(*arguments, status=0):
    """What the command prints. It must exit with `status`."""
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        assert app._run(list(map(str, arguments))) == status, err.getvalue()
    return Printed(out.getvalue(), err.getvalue())
