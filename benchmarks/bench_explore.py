"""Exploration on one core: against reference codes, and against the distances that the atlas proves.

Times are CPU seconds with the kernels compiled, for whole rounds from seed 0. They include the full analysis
of the best codes. A family is explored from nothing, and stops at the round that reaches its target.
Give `references` or `atlas` to run one half.
"""

import json
import statistics
import sys
import time
from dataclasses import replace
from pathlib import Path

from eaqcc.search import Family, forecast
from eaqcc.search.run.run_shard import run_shard, warm_up
from eaqcc.search.run.sharding import shard_count
from eaqcc.storage import Catalog

DATA = Path(__file__).parent.parent / "tests/data"
REFERENCE_SECONDS, ATLAS_SECONDS = 30, 60
DEGENERATE = [
    Family(n=n, k=k, degree=degree, ebits=ebits, top=1)
    for n, k, degree, ebits in [(4, 2, 4, 1), (5, 3, 4, 0), (6, 3, 2, 1)]
]
# An exhaustive search of more shards is forecast, and not run.
MOST_SHARDS_RUN = 16


def score(records):
    """The best distance, and its logical multiplicity negated, so that the greater score is the better."""
    return max(((record.distance, -record.logical_multiplicity) for record in records), default=(0, 0))


def shown(found):
    return f"{found[0]} / {-found[1]}"


def explore(family, target, limit):
    """The best score, and the seconds until it reached the target. A round that ends too late is dropped."""
    best, family = (0, 0), replace(family, explore=10**6)
    warm_up(family)
    start = time.process_time()
    for number in range(family.explore):
        found = score(run_shard(family, number))
        if (seconds := time.process_time() - start) > limit:
            break
        if (best := max(best, found)) >= target:
            return best, seconds
    return best, None


def against_references(name, *, to_beat):
    print(f"\n{name}: distance / logical multiplicity, within {REFERENCE_SECONDS} s")
    results = []
    for line in map(json.loads, (DATA / name).read_text().splitlines()):
        reference = line.pop("distance"), -line.pop("logical_multiplicity")
        del line["code"]
        family = Family(top=1, **line)
        found, seconds = explore(family, (reference[0], reference[1] + to_beat), REFERENCE_SECONDS)
        results.append((found, reference, seconds or REFERENCE_SECONDS))
        print(
            f"{family.label:58} {shown(reference):>9} {shown(found):>10} {results[-1][2]:6.1f} s", flush=True
        )
    print(
        f"Of {len(results)}: "
        f"{sum(found[0] >= reference[0] for found, reference, _ in results)} met in distance, "
        f"{sum(found >= reference for found, reference, _ in results)} also in multiplicity, "
        f"{sum(found > reference for found, reference, _ in results)} beaten, "
        f"{sum(found[0] > reference[0] for found, reference, _ in results)} of them in distance."
    )


def proved_distances():
    """The GF(4) families that the atlas has exhausted, but for empty ones, with their best distances."""
    with Catalog.atlas() as atlas:
        runs = [run for run in atlas.runs() if run.exhaustive and run.codes and "k" in run.config]
        return {
            Family(**run.config): score(atlas.run_records(run.id))[0]
            for run in runs
            # A family that was ranked by free distance alone, and may be degenerate, proves no distance.
            if "distance" in run.claim.ranks or not Family(**run.config).may_be_degenerate
        }


def exhaustive_time(family):
    if shard_count(family) > MOST_SHARDS_RUN:
        return f"{forecast(family).core_seconds:7.0f} s (forecast)"
    warm_up(family)
    start, incumbents = time.process_time(), []
    for index in range(shard_count(family)):
        incumbents += [record.standing for record in run_shard(family, index, incumbents)]
    return f"{time.process_time() - start:7.1f} s"


def against_atlas():
    proved = proved_distances()
    results = {
        family: explore(family, (distance, -sys.maxsize), ATLAS_SECONDS)
        for family, distance in proved.items()
    }
    times = [seconds for _, seconds in results.values() if seconds is not None]
    print(
        f"\nThe proved distance is reached within {ATLAS_SECONDS} s in {len(times)} of {len(proved)} "
        f"families ({len(times) / len(proved):.1%}), in {sum(seconds <= 2 for seconds in times)} within 2 s, "
        f"and in a median of {statistics.median(times):.1f} s."
    )
    print(
        "The degenerate examples, the largest families and the slowest: proved, found, time, exhaustive time"
    )
    largest = sorted(proved, key=shard_count, reverse=True)[:6]
    slowest = [family for family, (_, seconds) in results.items() if seconds is None or seconds > 5]
    for family in dict.fromkeys([*DEGENERATE, *largest, *slowest]):
        (distance, _), seconds = results[family]
        reached = "missed" if seconds is None else f"{seconds:.1f} s"
        print(
            f"{family.label:44} {proved[family]:3} {distance:3} {reached:>8} {exhaustive_time(family)}",
            flush=True,
        )


if __name__ == "__main__":
    halves = sys.argv[1:] or ["references", "atlas"]
    if "references" in halves:
        against_references("explore.jsonl", to_beat=True)
        # Many of these are optimal, so they need only be met.
        against_references("additive.jsonl", to_beat=False)
    if "atlas" in halves:
        against_atlas()
