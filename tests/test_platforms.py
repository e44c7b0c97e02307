"""The Pythons that are allowed, and what can be tried here of Windows: a Python with POSIX taken away."""

import subprocess
import sys
import tomllib

import pytest
from packaging.specifiers import SpecifierSet
from support import ROOT

from eaqcc.core import InputError
from eaqcc.search.jobs.options import RunOptions

WITHOUT_POSIX = """
import os, signal, sys
# These libraries ask sys.platform which calls to use.
import filelock, psutil
sys.modules.update(dict.fromkeys(["fcntl", "grp", "pwd", "resource", "termios"]))
del os.fork, os.getsid, os.killpg, os.setsid, os.sched_getaffinity, signal.pthread_kill, signal.SIGKILL

from eaqcc.cli import app
search = "search --alphabet pauli --n 2 --generators 1 --memory 1 --keep all --engine inline"
for command in (search, "study", "verify"):
    assert app._run([*command.split(), "--db", "eaqcc.db"]) == 0, command
app._app("")  # It imports every command.
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it takes away what Linux has")
def test_commands_need_nothing_of_posix(tmp_path):
    done = subprocess.run([sys.executable, "-c", WITHOUT_POSIX], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_windows_works_inline_and_refuses_ray(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        assert RunOptions(workers=8).local_workers == 1
        for options in ({"engine": "ray"}, {"address": "auto"}):
            with pytest.raises(InputError, match="--engine inline, or run it under WSL"):
                RunOptions(**options)


def test_pythons_that_match_possessive_patterns_wrongly_are_excluded():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    assert list(SpecifierSet(project["requires-python"]).filter(["3.11.4", "3.11.5"])) == ["3.11.5"]
