"""How a search scales: two Ray workers against one, memory against family size, and a tenfold census.

Usage: bench_scaling.py [quick]. A quick run only shows that the script works. Keep the machine idle.
"""

import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from eaqcc.search.family import Family
from eaqcc.search.run.run_shard import warm_up
from eaqcc.search.run.search import search

QUICK = sys.argv[1:] == ["quick"]
EAQCC = Path(sys.executable).with_name("eaqcc")

SMALL = "--n 3 --k 2 --degree 3"
# One worker should need about two minutes for this.
LONG = SMALL if QUICK else "--n 3 --k 2 --degree 6 --ebits 1"
LARGE = f"--n 3 --k 2 --degree 8 --time-limit {20 if QUICK else 60}"
CENSUS_CODES = 200 if QUICK else 10_000


def on_ray(flags, workers):
    """The whole command's seconds, and the peak megabytes of the driver and of any other process."""
    with tempfile.TemporaryDirectory() as folder:
        command = [EAQCC, "search", *flags.split(), "--engine=ray", f"--workers={workers}", "--db=bench.db"]
        start, driver_peak, other_peak = time.perf_counter(), 0, 0
        driver = psutil.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
        while True:
            with suppress(psutil.Error):
                driver_peak = max(driver_peak, driver.memory_info().rss)
                other_peak = max(
                    [other_peak, *(p.memory_info().rss for p in driver.children(recursive=True))]
                )
            with suppress(subprocess.TimeoutExpired):
                _, notes = driver.communicate(timeout=0.5)
                break
        assert driver.returncode == 0, notes.decode()
        return time.perf_counter() - start, driver_peak / 2**20, other_peak / 2**20


def census(draws):
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        (run,) = search(
            Family(n=4, k=3, degree=4, keep="all", sample=draws), f"{folder}/b.db", engine="inline"
        )
        return run.codes, time.perf_counter() - start


def main():
    warm_up(Family(n=3, k=2, degree=1))
    (one, _, _), (two, _, _) = on_ray(LONG, 1), on_ray(LONG, 2)
    print(
        f"{LONG}: {one:.1f} s on one Ray worker, {two:.1f} s on two, start-up included: {one / two:.2f} times"
    )
    if one < 60:
        print("  this job is under a minute, so start-up weighs too much in the ratio")
    for flags in (SMALL, LARGE):
        _, driver, other = on_ray(flags, 2)
        print(f"{flags}: peak memory {driver:.0f} MB in the driver, {other:.0f} MB in any other process")
    census(20)  # Loads the kernels.
    (few, short), (many, long) = census(CENSUS_CODES), census(10 * CENSUS_CODES)
    print(
        f"census: {few:,} codes in {short:.1f} s, {many:,} in {long:.1f} s: {long / short:.1f} times as long"
    )


if __name__ == "__main__":
    main()
