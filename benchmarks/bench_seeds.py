"""A seed for every atlas code within the cap: the slowest time, and how many meet their lower bound.

    python benchmarks/bench_seeds.py [ATLAS.jsonl]

Then codes of dense random seeds, up to the limits. Times are CPU seconds and include each seed's check. The
script fails if an atlas code takes ten seconds, or a random seed's code gets more memory than that seed had.
"""

import json
import sys
import time
from collections import Counter
from pathlib import Path
from random import Random

from whole_command import measure

from eaqcc.core import Seed, build_seed
from eaqcc.core.algebra.bit_vectors import dot, units
from eaqcc.core.algebra.packing import swap_planes
from eaqcc.core.code import read_frames
from eaqcc.core.record import DEFAULT_MAX_FRAME
from eaqcc.core.seeds.seed import integers_of

ATLAS = Path(__file__).parent.parent / "storage" / "atlas.jsonl"


def atlas(path: Path) -> None:
    lines = map(json.loads, path.read_text().splitlines())
    records = [line["record"] for line in lines if "record" in line]
    within = [record for record in records if record["least"]["frame"] <= DEFAULT_MAX_FRAME]
    counts, times = Counter(), {}
    for record in within:
        code, start = read_frames(record["code"]), time.process_time()
        seed = build_seed(code)
        times[record["code"]] = time.process_time() - start
        kind = "with ebits" if seed.ebits else "no ebits"
        counts[kind, "codes"] += 1
        counts[kind, "meet their bound"] += seed.least
        counts[kind, "at half the state bits"] += seed.memory == (code.state_bits + 1) // 2
        counts[kind, "recursive"] += seed.recursive
        if not seed.least:
            print(f"{record['id'][:8]}: memory {seed.memory}, lower bound {seed.memory_limit}")
    columns = "codes", "meet their bound", "at half the state bits", "recursive"
    print(f"{len(within)} of {len(records)} codes have a least frame within {DEFAULT_MAX_FRAME}.")
    for kind in ("no ebits", "with ebits"):
        print(f"  {kind}: " + ", ".join(f"{counts[kind, column]} {column}" for column in columns))
    slowest = max(times, key=times.get)
    print(f"Mean {sum(times.values()) / len(times):.3f} s. The slowest is {slowest}: {times[slowest]:.2f} s,")
    print(f"and {measure(['seed', slowest])[1]:.2f} s as a whole command.", flush=True)
    if times[slowest] > 10:
        sys.exit("an atlas code took more than ten seconds")


def random_seed(rng: Random, *counts: int) -> Seed:
    images = units(2 * sum(counts))
    for _ in range(3 * len(images)):
        pauli = rng.getrandbits(len(images))
        partner = swap_planes(pauli)
        images = [image ^ pauli if dot(image, partner) else image for image in images]
    return Seed(*counts, integers_of(images))


def random_seeds(rng: Random) -> None:
    print(f"\n{'m, k, a, c':20}{'state bits':>11}{'memory':>8}{'bound':>7}{'to read':>9}{'to build':>10}")
    for counts in (16, 1, 0, 1), (32, 1, 1, 1), (64, 1, 1, 0), (64, 1, 0, 1), (64, 20, 20, 24):
        given, start = random_seed(rng, *counts), time.process_time()
        code, read = given.to_code(), time.process_time()
        seed = build_seed(code)
        print(
            f"{counts!s:20}{code.state_bits:11}{seed.memory:8}{seed.memory_limit:7}{read - start:9.2f}"
            f"{time.process_time() - read:10.2f}",
            flush=True,
        )
        if seed.memory > given.memory:
            sys.exit(f"the code of {given} got {seed.memory} memory qubits")


if __name__ == "__main__":
    atlas(Path(sys.argv[1]) if sys.argv[1:] else ATLAS)
    random_seeds(Random(1))
