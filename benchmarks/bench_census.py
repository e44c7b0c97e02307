"""A census of counts on one core, beside one that stores its codes.

The census of counts is a whole command over the whole family, with the kernels already compiled. Storing such
a family would take hours, so that rate is from its first shards, and leaves out start-up and the catalog.
"""

import tempfile
import time
from pathlib import Path

from whole_command import measure

from eaqcc.search import Family
from eaqcc.search.run.run_shard import run_shard, warm_up
from eaqcc.storage import Catalog

FAMILIES = [
    {"n": 3, "k": 2, "degree": 4},
    {"n": 3, "k": 2, "degree": 5},
    {"n": 6, "k": 4, "degree": 2},
    {"n": 4, "k": 2, "degree": 3},
    {"n": 7, "k": 4, "degree": 1},
    {"alphabet": "pauli", "n": 2, "generators": 2, "memory": 2},
    {"alphabet": "pauli", "n": 3, "generators": 2, "memory": 2},
]
STORED_CODES = 4000


def stored_per_second(family):
    codes, index, start = 0, 0, time.process_time()
    while codes < STORED_CODES:
        codes += len(run_shard(family, index))
        index += 1
    return codes / (time.process_time() - start)


def count(keys):
    """Codes, CPU seconds, peak megabytes, and the catalog's kilobytes."""
    flags = [f"--{key}={value}" for key, value in keys.items()]
    with tempfile.TemporaryDirectory() as folder:
        db = Path(folder, "eaqcc.db")
        _, seconds, peak = measure(["search", *flags, "--keep=counts", "--engine=inline", "--db", db])
        size = sum(path.stat().st_size for path in Path(folder).iterdir())
        with Catalog(db) as catalog:
            [run] = catalog.runs()
    return run.counted, seconds, peak, size / 1024


if __name__ == "__main__":
    print(f"{'family':36}        codes       s   counted/s  stored/s  ratio  peak MB  catalog kB")
    for keys in FAMILIES:
        count(keys | {"memory" if "memory" in keys else "degree": 0})
        codes, seconds, megabytes, kilobytes = count(keys)
        warm_up(family := Family(**keys, keep="all"))
        rate, stored = codes / seconds, stored_per_second(family)
        figures = f"{codes:12,} {seconds:7.1f} {rate:11,.0f} {stored:9,.0f} {rate / stored:6.0f}"
        print(
            f"{family.label.removesuffix(' census'):36} {figures} {megabytes:8.0f} {kilobytes:11.0f}",
            flush=True,
        )
