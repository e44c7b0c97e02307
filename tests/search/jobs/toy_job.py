"""A job that has nothing to do with codes: it counts the primes below 8,000, into a dictionary.

As a script it runs on the engine that its argument names, and prints what its processes imported.
"""

import json
import math
import sys
from contextlib import nullcontext
from dataclasses import dataclass

from eaqcc.search.jobs.driver import run_jobs
from eaqcc.search.jobs.job import Advice, Job
from eaqcc.search.jobs.options import RunOptions

SHARDS, LENGTH = 8, 1000


def imported():
    return {name for name in sys.modules if name.startswith("eaqcc.")}


@dataclass(frozen=True)
class PrimesTask:
    subject: str
    index: int

    def warm_up(self):
        pass

    def run(self):
        numbers = range(max(2, self.index * LENGTH), (self.index + 1) * LENGTH)
        return sum(all(n % d for d in range(2, math.isqrt(n) + 1)) for n in numbers), imported()


class PrimesJob(Job):
    def __init__(self, store):
        super().__init__("primes", Advice("Count fewer."))
        self.store, self._pending = store, (index for index in range(SHARDS) if index not in store)

    shards_done = property(lambda self: len(self.store))
    shards_left = property(lambda self: SHARDS - len(self.store))

    def estimate_shard_seconds(self):
        return 0.01

    def refresh(self):
        pass

    def _next_index(self):
        return next(self._pending, None)

    def _task(self, index):
        return PrimesTask("primes", index)

    def _save(self, outcomes):
        self.store.update({index: done.result for index, done in outcomes.items()})


if __name__ == "__main__":
    import toy_job  # The workers find the task under this name.

    # The first shard is in the store already, as after a stop.
    store = {0: (168, set())}
    options = RunOptions(engine=sys.argv[1], workers=2 if sys.argv[1] == "ray" else None)
    [job], ending = run_jobs(lambda: [toy_job.PrimesJob], nullcontext(store), options)
    modules = imported().union(*(names for _, names in store.values()))
    primes = sum(count for count, _ in store.values())
    print(json.dumps([primes, job.shards_timed, ending.engine, sorted(modules)]))
