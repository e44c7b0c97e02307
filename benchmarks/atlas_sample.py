"""Make a seeded sample of the atlas's runs again from configs/atlas.toml, and compare their codes.

    python benchmarks/atlas_sample.py CATALOG [RUNS] [SEED]

The default is 100 runs and the seed 0. The runs go into CATALOG, so the same command resumes. It also checks
that the config and the atlas name the same runs. It exits with 1 if anything differs.
"""

import random
import sys
import time
from pathlib import Path

from eaqcc.search import read_config, search
from eaqcc.storage import Catalog

CONFIG = Path(__file__).parents[1] / "configs/atlas.toml"


def main(path: str, count: str = "100", seed: str = "0") -> int:
    families = {
        frozenset(family.identity().items()): family
        for family in read_config(CONFIG)
        if family.job == "search"
    }
    with Catalog.atlas() as atlas, Catalog(path, write=True) as catalog:
        runs = {frozenset(run.config.items()): run for run in atlas.runs() if run.job == "search"}
        faults = [f"only in the config: {families[key].label}" for key in families.keys() - runs.keys()]
        faults += [f"only in the atlas: {runs[key].label}" for key in runs.keys() - families.keys()]
        shared = sorted(runs.keys() & families.keys(), key=lambda key: runs[key].id)
        print(f"The atlas has {len(runs)} runs, and {len(shared)} are in the config.", *faults, sep="\n")
        sample = random.Random(int(seed)).sample(shared, int(count))
        for key in sorted(sample, key=lambda key: runs[key].shard_count):
            stored, started = runs[key], time.process_time()
            [made] = search(families[key], catalog, engine="inline")
            ours, theirs = list(catalog.run_records(made.id)), list(atlas.run_records(stored.id))
            same = (made.id, made.claim, ours) == (stored.id, stored.claim, theirs)
            faults += [] if same else [made.label]
            seconds = time.process_time() - started
            print(f"{'same' if same else 'DIFFERS':8}{seconds:7.1f} s  {made.label}", flush=True)
    print(f"{len(faults)} differences")
    return bool(faults)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
