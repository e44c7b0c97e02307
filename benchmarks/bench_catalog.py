"""Queries on a large catalog, as whole processes, on SQLite and Postgres.

Usage: bench_catalog.py [CODES], a million by default. The records are made up, with the size of real ones.
"""

import random
import sys
import tempfile
import time
from pathlib import Path

from whole_command import measure

from eaqcc.storage import Catalog

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from catalogs import finish, made_up, start
from postgres import server_binaries, throwaway_postgres

SHARD = 5000
LENGTHS = (3, 4, 5, 6)
QUERIES = (
    "best",
    "best --max-frame 8 --pareto",
    "best --by free-distance",
    "best --finite-depth --all-sizes",
    "list --n 4 --ebits 1 --min-distance 6 --max-frame 64",
    "list --min-distance 99",
    "list",
    "runs",
    "export --format csv --n 3",
    "export --format csv",
)


def random_record(rng, n):
    """As in a census, nearly all codes have the top degree and an ebit, and few have a high distance."""
    degree = max(0, 5 - int(rng.expovariate(2)))
    code = "|".join("".join(rng.choices("01wW", k=n)) for _ in range(12))
    ebits = int(rng.random() < 0.98)
    frame = n * int(2 ** rng.uniform(0, 10 * ebits))
    return made_up(
        code,
        n=n,
        k=n - 1,
        degree=degree,
        ebits=ebits,
        free=min(8, 2 + int(rng.expovariate(1))),
        multiplicity=3 * rng.randint(1, 40),
        frame=frame,
        finite_depth=not ebits or (frame == n and rng.random() < 0.01),
        css=False,
        pauli=code,
        omega=(("D^-5+D^-2+D^2+D^5", "D^-5+D^-3+1+D+D^4"),) * 2,
    )


def fill(location, size):
    """Returns the count of codes, and the seconds spent in committing them."""
    rng, seconds = random.Random(1), 0.0
    shards = max(1, size // len(LENGTHS) // SHARD)
    with Catalog(location, write=True) as catalog:
        for n in LENGTHS:
            run = start(catalog, shards=shards, n=n, k=n - 1, degree=5)
            for index in range(shards):
                records = [random_record(rng, n) for _ in range(size // len(LENGTHS) // shards)]
                began = time.perf_counter()
                catalog.commit(run.id, {index: records})
                seconds += time.perf_counter() - began
            finish(catalog, records, n=n, k=n - 1, degree=5, top=10)
        return catalog.count(), seconds


def report(name, location, size):
    count, seconds = fill(location, size)
    print(f"\n{name}: {count:,} codes, committed at {count / seconds:,.0f} a second")
    print(f"{'command':54}{'wall s':>8}{'CPU s':>8}{'peak MB':>9}")
    for query in QUERIES:
        repeats = 1 if query.startswith("export") else 3
        wall, cpu, peak = min(measure([*query.split(), "--db", location]) for _ in range(repeats))
        print(f"{query:54}{wall:8.2f}{cpu:8.2f}{peak:9.0f}", flush=True)


def main():
    size = int(sys.argv[1]) if sys.argv[1:] else 1_000_000
    with tempfile.TemporaryDirectory() as folder:
        report("SQLite", f"{folder}/catalog.db", size)
    if not server_binaries():
        print("\nPostgres: skipped, as no server binary is installed")
        return
    with throwaway_postgres(fsync=True) as server:
        report("Postgres", server.new_database(), size)


if __name__ == "__main__":
    main()
