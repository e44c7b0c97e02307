"""The runner knows only jobs."""

import json
import subprocess
import sys
from pathlib import Path

import pytest
from support import user_environment

SCRIPT = Path(__file__).with_name("toy_job.py")
GENERIC = ("eaqcc.search.jobs", "eaqcc.core.errors", "eaqcc.core.system")


@pytest.mark.parametrize("engine", ["inline", "ray"])
def test_a_toy_job_runs_without_importing_anything_about_codes(engine):
    environment = user_environment() | {"PYTHONPATH": str(SCRIPT.parent)}
    done = subprocess.run([sys.executable, SCRIPT, engine], capture_output=True, text=True, env=environment)
    assert done.returncode == 0, done.stderr
    *outcome, modules = json.loads(done.stdout)
    assert outcome == [1007, 7, engine]
    assert {name for name in modules if not name.startswith(GENERIC)} == {"eaqcc.core", "eaqcc.search"}
