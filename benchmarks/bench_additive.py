"""The additive search by degree against the search of Pauli matrices by memory, as whole commands.

    python benchmarks/bench_additive.py [EAQCC]

EAQCC is the program that searches by memory, for instance that of release 0.2. The default is this install.
A search by degree generators·memory covers every code of that search, and for several generators many more.
Times are CPU seconds on one core, with the kernels already compiled. A search by memory that does not end
within PATIENCE is scaled up from the shards that it finished, and marked with ~.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

OWN = Path(sys.executable).with_name("eaqcc")
PATIENCE = "40s"
# n, generators, memory, ebits.
FAMILIES = [(3, 2, 1, 1), (2, 2, 2, 1), (3, 1, 4, 0), (3, 2, 2, 1), (3, 2, 2, 0), (4, 2, 2, 0)]
GROWING = [(3, 2, degree, 1) for degree in (3, 4, 5)]


def run(program, **keys):
    """A search's CPU seconds and peak megabytes, and the run that it prints."""
    flags = [f"--{key.replace('_', '-')}={value}" for key, value in keys.items()]
    with tempfile.TemporaryDirectory() as folder:
        command = [program, "search", *flags, "--top=1", "--engine=inline", "--json", f"--db={folder}/b.db"]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
            printed, (*_, usage) = process.stdout.read(), os.wait4(process.pid, 0)
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, json.loads(printed)


def against_memory(program):
    start_up = min(run(program, alphabet="pauli", n=2, generators=1, memory=0)[0] for _ in range(2))
    print("n generators memory ebits  by memory, s  by degree, s    ratio")
    for n, generators, memory, ebits in FAMILIES:
        keys = {"alphabet": "pauli", "n": n, "generators": generators, "ebits": ebits}
        own, *_ = run(OWN, **keys, degree=generators * memory)
        seconds, _, found = run(program, **keys, memory=memory, time_limit=PATIENCE)
        done, count = found["shards_done"], found["shard_count"]
        # The shard that the time limit cut short is counted as done, which can only lower the ratio.
        seconds = start_up + (seconds - start_up) * count / min(done + 1, count)
        row = f"{n} {generators:10} {memory:6} {ebits:5} {seconds:12,.0f}{'~' if done < count else ' '}"
        print(f"{row} {own:13.1f} {seconds / own:8,.0f}", flush=True)


def memory_use():
    print("\nn generators degree ebits  seconds  peak MB")
    for shape in GROWING:
        seconds, megabytes, _ = run(
            OWN, **dict(zip(("n", "generators", "degree", "ebits"), shape, strict=True))
        )
        print("{} {:10} {:6} {:5} {:8.1f} {:8.0f}".format(*shape, seconds, megabytes), flush=True)


if __name__ == "__main__":
    run(OWN, n=2, generators=1, degree=0)
    against_memory(sys.argv[1] if len(sys.argv) > 1 else OWN)
    memory_use()
