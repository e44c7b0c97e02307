"""The command line, run in the test's own process, which saves a second of imports each time."""

import io
import json
from contextlib import redirect_stderr, redirect_stdout
from dataclasses import dataclass

from eaqcc.cli import app


@dataclass
class Printed:
    out: str
    err: str

    @property
    def json(self):
        return [json.loads(line) for line in self.out.splitlines()]


def run(*arguments, status=0):
    with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()) as err:
        assert app._run(list(map(str, arguments))) == status, err.getvalue()
    return Printed(out.getvalue(), err.getvalue())
