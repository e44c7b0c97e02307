"""The time and memory of one `eaqcc` command."""

import os
import subprocess
import sys
from pathlib import Path

EAQCC = Path(sys.executable).with_name("eaqcc")
# A child's peak memory starts at its parent's, so a small process stands between.
LAUNCHER = """
import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[2:], stdout=open(sys.argv[1], "w"), stderr=subprocess.DEVNULL, check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
"""


def measure(arguments, output=os.devnull):
    """Wall seconds, CPU seconds and peak megabytes of one command, which prints to the file `output`."""
    printed = subprocess.check_output([sys.executable, "-S", "-c", LAUNCHER, output, EAQCC, *arguments])
    return tuple(map(float, printed.split()))
