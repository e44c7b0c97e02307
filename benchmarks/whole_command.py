"""The time and memory of one `eaqcc` command."""

import subprocess
import sys
from pathlib import Path

EAQCC = Path(sys.executable).with_name("eaqcc")
# A child's peak memory starts at its parent's, so a small process stands between.
LAUNCHER = """
import resource, subprocess, sys, time
began = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - began, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
"""


def measure(arguments):
    """Wall seconds, CPU seconds and peak megabytes of one command."""
    printed = subprocess.check_output([sys.executable, "-S", "-c", LAUNCHER, EAQCC, *arguments])
    return tuple(map(float, printed.split()))
