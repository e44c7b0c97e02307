"""The fixed cost of a command: with no kernel compiled yet, and with all of them.

    python benchmarks/bench_startup.py [COMMIT]

With a commit, that version is timed too, and the two take turns. Each runs from a copy of its sources, in
this environment, with Python's bytecode already written. Times are those of whole commands, and a warm time
is the median of its runs.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

ROOT = Path(__file__).parents[1]
FOLDERS = ["core", "search", "storage", "cli"]
COMMANDS = [
    "search --n 4 --k 3 --degree 4 --ebits 0",
    "search --n 3 --k 2 --degree 4 --ebits 1",
    "analyze 1W10|1101",
]
WARM_RUNS = 9


def lay_out(scratch, commits):
    """A folder of sources for each commit, and then one for the working tree."""
    for commit in commits:
        (scratch / commit / "eaqcc").mkdir(parents=True)
        archive = subprocess.check_output(["git", "archive", commit, *FOLDERS], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", scratch / commit / "eaqcc"], input=archive, check=True)
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, scratch / "now/eaqcc" / folder)
    subprocess.run([sys.executable, "-m", "compileall", "-q", scratch], check=True)
    return [scratch / name for name in (*commits, "now")]


def run(source, command):
    """Wall seconds and CPU seconds."""
    environment = os.environ | {"PYTHONPATH": str(source), "EAQCC_CACHE": str(source / "cache")}
    program = [sys.executable, "-c", "from eaqcc.cli import main; main()", *command.split()]
    with tempfile.TemporaryDirectory() as folder:
        start, cpu = time.perf_counter(), sum(psutil.Process().cpu_times()[2:4])
        subprocess.run(program, cwd=folder, env=environment, capture_output=True, check=True)
        return time.perf_counter() - start, sum(psutil.Process().cpu_times()[2:4]) - cpu


def show(name, seconds):
    ratio = f"   {seconds[-1] / seconds[0]:.2f}" * (len(seconds) > 1)
    print(f"  {name:10} {' → '.join(f'{each:6.2f} s' for each in seconds)}{ratio}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sources = lay_out(Path(scratch), sys.argv[1:2])
        for command in COMMANDS:
            print(f"eaqcc {command}")
            for source in sources:
                shutil.rmtree(source / "cache", ignore_errors=True)
            for name, runs in ("cold", 1), ("warm", WARM_RUNS):
                turns = [[run(source, command) for source in sources] for _ in range(runs)]
                wall, cpu = np.median(turns, axis=0).T
                show(name, wall)
                show(f"{name}, CPU", cpu)
