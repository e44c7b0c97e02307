"""The fixed cost of a command, beside release 0.1.0: with no kernel compiled yet, and with all of them.

Both run from copies of their sources, in this environment, with Python's bytecode already written. Times are
those of whole commands. The two take turns, and a warm time is the median of its runs.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

import psutil

ROOT = Path(__file__).parents[1]
RELEASE, FOLDERS = "8026d93", ["core", "search", "storage", "cli"]
COMMANDS = [
    "search --n 4 --k 3 --degree 4 --ebits 0",
    "search --n 3 --k 2 --degree 4 --ebits 1",
    "analyze 1W10|1101",
]
WARM_RUNS = 9


def lay_out(scratch):
    old, new = scratch / "old", scratch / "new"
    (old / "eaqcc").mkdir(parents=True)
    archive = subprocess.check_output(["git", "archive", RELEASE, *FOLDERS], cwd=ROOT)
    subprocess.run(["tar", "-x", "-C", old / "eaqcc"], input=archive, check=True)
    for folder in FOLDERS:
        shutil.copytree(ROOT / folder, new / "eaqcc" / folder)
    subprocess.run([sys.executable, "-m", "compileall", "-q", scratch], check=True)
    return old, new


def run(source, command):
    """Wall seconds and CPU seconds."""
    environment = os.environ | {"PYTHONPATH": str(source), "EAQCC_CACHE": str(source / "cache")}
    program = [sys.executable, "-c", "from eaqcc.cli import main; main()", *command.split()]
    with tempfile.TemporaryDirectory() as folder:
        start, cpu = time.perf_counter(), sum(psutil.Process().cpu_times()[2:4])
        subprocess.run(program, cwd=folder, env=environment, capture_output=True, check=True)
        return time.perf_counter() - start, sum(psutil.Process().cpu_times()[2:4]) - cpu


def show(name, old, new):
    print(f"  {name:10} {old:6.2f} s → {new:6.2f} s   {new / old:.2f}", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        sources = lay_out(Path(scratch))
        for command in COMMANDS:
            print(f"eaqcc {command}")
            for source in sources:
                shutil.rmtree(source / "cache", ignore_errors=True)
            wall, cpu = zip(*(run(source, command) for source in sources), strict=True)
            show("cold", *wall)
            show("cold, CPU", *cpu)
            turns = [[run(source, command)[0] for source in sources] for _ in range(WARM_RUNS)]
            show("warm", *map(median, zip(*turns, strict=True)))
