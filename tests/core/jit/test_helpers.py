import os
import pickle
import subprocess
import sys
import time

import psutil
import pytest

from eaqcc.core.analysis import kernel_examples
from eaqcc.search.family import Family, space_of

TOY = """
import os, time
from pathlib import Path
from eaqcc.core.jit import kernel

@kernel
def first(): return 1

@kernel
def second(): return 2

def example():
    Path("helper").write_text(str(os.getpid()))
    time.sleep(float(os.environ["PAUSE"]))
    second()
"""
PROGRAM = """
from eaqcc.core.jit import helpers
from toy import example, first, second
helpers._spare_cores = lambda: 1
with helpers.compiling_ahead([example]):
    first()
print(second(), sum(second.stats.cache_hits.values()))
"""


@pytest.fixture
def start(tmp_path):
    (tmp_path / "toy.py").write_text(TOY)

    def start(pause):
        settings = {"EAQCC_CACHE": str(tmp_path / "cache"), "PYTHONPATH": str(tmp_path), "PAUSE": pause}
        command = [sys.executable, "-c", PROGRAM]
        return subprocess.Popen(command, cwd=tmp_path, env=os.environ | settings, stdout=subprocess.PIPE)

    return start


def test_a_helper_compiles_the_next_kernel_and_only_when_the_cache_is_cold(start, tmp_path):
    assert start("0").communicate()[0].split() == [b"2", b"1"]
    (tmp_path / "helper").unlink()
    assert start("0").communicate()[0].split() == [b"2", b"1"]
    assert not (tmp_path / "helper").exists()


def test_a_helper_that_fails_leaves_the_work_to_its_parent(start):
    assert start("not a number").communicate()[0].split() == [b"2", b"0"]


def test_a_helper_ends_with_a_parent_that_is_killed(start, tmp_path):
    with start("600") as parent:
        while not ((tmp_path / "helper").exists() and (pid := (tmp_path / "helper").read_text())):
            assert parent.poll() is None
            time.sleep(0.05)
        helper = psutil.Process(int(pid))
        parent.kill()
    helper.wait(timeout=20)
    assert not helper.is_running()


def test_the_examples_of_a_search_can_be_sent_to_a_helper():
    examples = space_of(Family(n=3, k=2, degree=1)).kernel_examples(kernel_examples(degenerate=True))
    assert len(pickle.loads(pickle.dumps(examples))) == len(examples) > 1
