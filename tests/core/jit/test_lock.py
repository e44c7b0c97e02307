"""Real processes that need the same kernel at the same time."""

import errno
import os
import signal
import subprocess
import sys
from contextlib import ExitStack

import pytest

from eaqcc.core.jit.lock import compile_lock

TOY = """
import sys
from numba.core import event
from eaqcc.core.jit import kernel, lock

@kernel
def double(x): return 2 * x

class Pause(event.Listener):
    def on_start(self, _):
        print("compiling", flush=True)
        sys.stdin.read()
    def on_end(self, _): pass

event.register("numba:compile", Pause())
lock.LONGEST_WAIT_SECONDS = float(sys.argv[1])
print(double(2), "filelock" in sys.modules)
"""


@pytest.fixture
def start(tmp_path):
    """Start a process that stops in the middle of compiling, until its stdin is closed."""
    (tmp_path / "toy.py").write_text(TOY)
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    environment = os.environ | {"EAQCC_CACHE": str(tmp_path / "cache")}
    with ExitStack() as processes:

        def start(wait):
            command = [sys.executable, "toy.py", str(wait)]
            process = subprocess.Popen(command, cwd=tmp_path, env=environment, text=True, **pipes)
            processes.enter_context(process)
            processes.callback(process.kill)
            return process

        yield start


def test_the_second_process_waits_and_loads_what_the_first_compiled(start):
    first = start(wait=600)
    assert first.stdout.readline() == "compiling\n"
    second = start(wait=600)
    assert "compiling the kernels" in second.stderr.readline()
    assert first.communicate()[0] == "4 True\n"
    assert second.communicate()[0] == "4 True\n"


def test_a_suspended_process_delays_a_cold_start_with_a_note_and_a_warm_start_not_at_all(start):
    first = start(wait=600)
    assert first.stdout.readline() == "compiling\n"
    first.send_signal(signal.SIGSTOP)
    printed, notes = start(wait=0.2).communicate(timeout=60)
    assert printed == "compiling\n4 True\n" and "waited 0.2 s for another eaqcc" in notes
    assert start(wait=600).communicate(timeout=60) == ("4 False\n", "")


@pytest.mark.filterwarnings("error")
def test_a_file_system_without_locks_gets_no_soft_lock(tmp_path, monkeypatch):
    """This sets the floor on filelock, whose earlier versions warn and then take a soft lock."""
    calls = []

    def flock(*arguments):
        calls.append(arguments)
        raise OSError(errno.ENOSYS, "no locks")

    monkeypatch.setattr("fcntl.flock", flock)
    with compile_lock(tmp_path, "kernel"):
        assert calls
        assert not any(path.stat().st_size for path in tmp_path.iterdir())
