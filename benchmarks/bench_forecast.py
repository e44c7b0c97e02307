"""How well `--dry-run` forecasts searches, on families of all kinds that a seed draws.

Usage: bench_forecast.py [--times FILE] [--count N] [--seed S] [--no-forecasts]

It first draws families and adds the CPU seconds of their searches to FILE, until that has N of them. So the
same command resumes, and a changed forecast is judged without searching again. The times hold only for the
machine that measured them. Then it runs `--dry-run` on each family.

A draw picks a kind in turn and a shape at random, and raises the size until the search takes from 5 to 40 s
or, for every fourth family, from 40 s to 5 minutes. After PATIENCE seconds with no such long search, a short
one will do. A search for the best codes mostly takes its shape and degree from the atlas, and raises `top` or
the degree, which wastes far less time. The draw drops a search that seems too long by the formula for shards
or by its early progress. The forecast has no say in the draw.
"""

import argparse
import json
import math
import multiprocessing
import os
import random
import shlex
import tempfile
import time
from contextlib import chdir
from functools import cache
from pathlib import Path

from whole_command import measure

from eaqcc.core.errors import InputError
from eaqcc.core.system.garbage import collect_rarely
from eaqcc.search import Family, read_config, search
from eaqcc.search.run.advice import search_command
from eaqcc.search.run.run_shard import warm_up
from eaqcc.search.run.sharding import family_cost, shard_count

ROOT = Path(__file__).parents[1]
TIMES = ROOT / "build/forecast_times.jsonl"
SPACES = "linear", "additive", "css"
KINDS = SPACES * 3 + ("sample", "all", "counts", "explore", "memory", "sample")
SHORT, LONG, RANDOM_SHAPES, PATIENCE = (5, 40), (40, 300), 10, 180


def ladder(kind, rng):
    """The keys of ever larger families of one random shape."""
    n = rng.choice([2, 3, 3, 4, 4, 5, 5, 6, 7, 8, 12, 20])
    space = kind if kind in SPACES else rng.choice(SPACES)
    if kind == "memory":
        keys = {"n": rng.randint(1, 4), "generators": rng.randint(1, 3)}
        keys["keep"] = rng.choice(["best", "counts"])
        if rng.random() < 0.5:
            return [keys | {"memory": 3, "sample": 10**3 * 3**step} for step in range(9)]
        return [keys | {"memory": memory} for memory in range(9)]
    if space == "linear" or kind == "counts":
        keys = {"n": n, "k": rng.randint(max(1, n - 3), n - 1)}
    else:
        keys = {"n": n, "generators": rng.randint(1, min(2 * n - 2, 6)), "css": space == "css"}
    if rng.random() < 0.5:
        keys["ebits"] = rng.randint(0, 2)
    if kind in ("all", "counts"):
        keys["keep"] = kind
    else:
        keys |= rng.choice([{}, {}, {}, {"top": 1}, {"top": 100}, {"finite_depth": True}])
    if kind == "sample":
        degree = rng.randint(2, 6)
        return [keys | {"degree": degree, "sample": 10**4 * 3**step} for step in range(12)]
    if kind in ("all", "counts") and rng.random() < 0.5:
        return [keys | {"degree": 3, "sample": 10**3 * 3**step} for step in range(9)]
    if kind == "explore":
        degree = rng.randint(3, 8)
        return [keys | {"degree": degree, "explore": 10 * 3**step} for step in range(3)]
    return [keys | {"degree": degree} for degree in range(15)]


def timed_search(family, longest, judges_progress, pipe):
    """Send the CPU seconds of the family's search, or None if it is given up as too long."""
    started = time.process_time()

    def watch(progress):
        seconds = time.process_time() - started
        share = (progress.shards_done + progress.partial_shards) / progress.shard_count
        if seconds > longest or (judges_progress and seconds > longest * max(1 / 16, share)):
            pipe.send(None)
            os._exit(0)

    search(family, "timed.db", engine="inline", progress=watch)
    pipe.send(time.process_time() - started)


def search_seconds(family, longest, judges_progress):
    """The result of `timed_search` in a new process, which starts with warm kernels and no tables."""
    warm_up(family)
    ours, theirs = multiprocessing.Pipe()
    child = multiprocessing.get_context("fork").Process(
        target=timed_search, args=(family, longest, judges_progress, theirs)
    )
    with tempfile.TemporaryDirectory() as folder, chdir(folder), ours, theirs:
        child.start()
        child.join()
        return None if child.exitcode else ours.recv()


def rough_seconds(keys):
    """The seconds that the formula for shards gives a family, or infinity if it cannot be searched."""
    try:
        shard_count(family := Family(**keys))
    except InputError:
        return math.inf
    return family.explore or family_cost(family) / 1e9


@cache
def atlas_families():
    return read_config(ROOT / "configs/atlas.toml")


def atlas_ladder(kind, rng, is_long):
    """The keys of a shape at the atlas's greatest degree in full, and then of longer searches."""
    greatest = {}
    for family in atlas_families():
        if not family.explore and not family.fit_only:
            names = "n", "k", "generators", "css", "ebits", "finite_depth"
            shape = {name: getattr(family, name) for name in names} | {
                "ebits": int(family.ebits) if family.ebits % 1 == 0 else str(family.ebits)
            }
            if kind == ("linear" if family.k else "css" if family.css else "additive"):
                greatest[str(shape)] = shape | {"degree": family.degree}
    shape = rng.choice(list(greatest.values()))
    keys = {name: value for name, value in shape.items() if value or name in ("ebits", "degree")}
    if is_long:
        return [keys | {"degree": keys["degree"] + more} for more in range(3)]
    return [keys | {"top": top} for top in (10, 100, 1000)]


def drawn(number, rng, known):
    """The keys and seconds of a new family whose search takes a SHORT or a LONG time."""
    kind, is_long = KINDS[number % len(KINDS)], number % 4 == 3
    from_atlas = kind in SPACES and (is_long or number >= RANDOM_SHAPES)
    patient_until = time.monotonic() + PATIENCE
    while True:
        is_long = is_long and time.monotonic() < patient_until
        shortest, longest = LONG if is_long else SHORT
        for keys in atlas_ladder(kind, rng, is_long) if from_atlas else ladder(kind, rng):
            if (rough := rough_seconds(keys)) < 1e-3:
                continue
            if keys in known or rough > longest:
                break
            seconds = search_seconds(Family(**keys), longest, judges_progress=is_long or not from_atlas)
            if seconds and seconds >= shortest:
                return keys, seconds
            if not seconds or (from_atlas and not is_long and seconds < 1):
                break


def read(path):
    return [json.loads(line) for line in path.read_text().splitlines()] if path.exists() else []


def time_searches(path, count, seed):
    path.parent.mkdir(exist_ok=True)
    for number in range(len(read(path)), count):
        known, rng = [line["keys"] for line in read(path)], random.Random(f"{seed} {number}")
        keys, seconds = drawn(number, rng, known)
        with path.open("a") as file:
            print(json.dumps({"keys": keys, "seconds": round(seconds, 1)}), file=file)


def compare(lines):
    rows = []
    print("  real s  forecast s   ratio  in range  dry run s    MB  family")
    for line in lines:
        flags = shlex.split(search_command(Family(**line["keys"])))[1:]
        with tempfile.NamedTemporaryFile("r") as output:
            seconds, _, megabytes = measure([*flags, "--dry-run", "--json"], output.name)
            printed = json.load(output)
        real, forecast, (low, high) = line["seconds"], printed["core_seconds"], printed["core_seconds_range"]
        rows.append((max(forecast / real, real / forecast), low <= real <= high, seconds, megabytes))
        figures = f"{real:8.1f}{forecast:12.1f}{forecast / real:8.2f}{rows[-1][1]!s:>10}{seconds:11.1f}"
        print(f"{figures}{megabytes:6.0f}  {' '.join(flags[1:])}", flush=True)
    errors, in_range, seconds, megabytes = zip(*rows, strict=True)
    within = (f"{sum(error <= factor for error in errors)} within {factor} times" for factor in (2, 3, 10))
    print(f"Of {len(rows)}: {', '.join(within)}, {sum(in_range)} in the range.")
    print(f"The worst forecast was out by {max(errors):.1f} times.")
    print(f"A dry run took at most {max(seconds):.1f} s and {max(megabytes):.0f} MB.")


def main():
    collect_rarely()
    parser = argparse.ArgumentParser()
    parser.add_argument("--times", type=Path, default=TIMES)
    parser.add_argument("--count", type=int, default=60)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--no-forecasts", action="store_true")
    options = parser.parse_args()
    time_searches(options.times.resolve(), options.count, options.seed)
    if not options.no_forecasts:
        compare(read(options.times)[: options.count])


if __name__ == "__main__":
    main()
