"""How many workers one driver feeds: its commits on SQLite and Postgres, and Ray's cost for each task.

Usage: bench_driver.py [SHARDS], 2,000 by default. First the driver's own loop is timed, with an engine that
answers at once, and costs are added as if the driver and Ray's head shared one core. Then real Ray workers
are watched, on shards that wait in place of computing.
"""

import itertools
import os
import sys
import tempfile
import time
from contextlib import ExitStack, closing
from dataclasses import replace
from pathlib import Path

import psutil
from waiting import WaitingTask

from eaqcc.core.pieces import Piece
from eaqcc.core.system.garbage import collect_rarely
from eaqcc.search.family import Family
from eaqcc.search.jobs.dispatch import Dispatcher
from eaqcc.search.jobs.engines.protocol import Done
from eaqcc.search.jobs.engines.ray_client import RayEngine
from eaqcc.search.jobs.stopping import Stop
from eaqcc.search.run.assignment import Assignment, Delivery
from eaqcc.search.run.run_shard import run_shard, warm_up
from eaqcc.search.run.search_job import SearchJob, SearchTask
from eaqcc.search.run.sharding import SHARD_COST
from eaqcc.storage import Catalog

sys.path.insert(0, str(Path(__file__).parent.parent / "tests"))
from postgres import server_binaries, throwaway_postgres

BEST = Family(n=3, k=2, degree=3)
CENSUS = Family(n=4, k=3, degree=3, keep="all", sample=500)
COUNTS = Family(n=4, k=2, degree=2, keep="counts")
WATCHED_WORKERS, WATCHED_SECONDS = (32, 96), 24
SHARD_SECONDS = SHARD_COST / 1e9
# Once the incumbents are good, few shards improve on them.
SHARDS_PER_FIND = 20
# A busy driver commits together what has arrived meanwhile. With 1,000 workers, 250 more tasks are queued, so
# a batch of this size leaves none of them idle.
BATCH = 50


class InstantEngine:
    """Returns `window` shards at a time, as if that many had finished during the last commit."""

    def __init__(self, window, delivery_of):
        self.workers = self.window = window
        self._delivery_of = delivery_of
        self._outcomes = []

    def submit(self, ticket, task):
        self._outcomes.append((ticket, Done(self._delivery_of(task.index), 0.0)))

    def collect(self, timeout):
        outcomes, self._outcomes = self._outcomes, []
        return outcomes


def seconds_per_shard(db, family, shards, batch, delivery_of):
    with Catalog(db, write=True) as catalog:
        run = catalog.start_run(family.identity(), label=family.label, shard_layout=batch, shard_count=shards)
        job = SearchJob(family, run, catalog)
        start = time.perf_counter()
        Dispatcher([job], InstantEngine(batch, delivery_of)).run(Stop())
        assert job.finished
        return (time.perf_counter() - start) / shards


def ray_seconds_per_task(tasks, incumbents):
    """Processor time of all but the workers. The shard does not exist, so a worker answers at once."""

    def relay(count):
        for ticket in range(count):
            engine.submit(ticket, SearchTask(BEST, ticket, Assignment(-1), incumbents, 0))
            while not engine.collect(1):
                pass

    with closing(RayEngine(2)) as engine:
        relay(20)
        head = [psutil.Process(), *psutil.Process().children(recursive=True)]
        head = [process for process in head if not process.cmdline()[0].startswith(("ray::IDLE", "ray::eaq"))]
        before, start = sum(sum(process.cpu_times()[:2]) for process in head), time.perf_counter()
        relay(tasks)
        spent = sum(sum(process.cpu_times()[:2]) for process in head) - before
        return spent / tasks, (time.perf_counter() - start) / tasks


class WaitingJob(SearchJob):
    """A census of counts whose shards all return the same ones. It notes when each worker was busy."""

    def __init__(self, catalog, delivery):
        run = catalog.start_run(COUNTS.identity(), label=COUNTS.label, shard_layout=1, shard_count=10**6)
        super().__init__(COUNTS, run, catalog)
        self.delivery, self.spells = delivery, []

    def _task(self, index):
        return WaitingTask("waiting", index, SHARD_SECONDS * (0.5 + index * 0.618 % 1), self.delivery)

    def commit(self, outcomes):
        self.spells += [done.result[1] for done in outcomes.values()]
        super().commit({index: Done(done.result[0], done.seconds) for index, done in outcomes.items()})


def watch_workers(workers, delivery):
    """The mean number of workers in a shard, from the moment that all have started."""
    os.environ["PYTHONPATH"] = str(Path(__file__).resolve().parent)
    with (
        tempfile.TemporaryDirectory() as folder,
        Catalog(f"{folder}/bench.db", write=True) as catalog,
        closing(RayEngine(workers)) as engine,
    ):
        job, stop, start = WaitingJob(catalog, delivery), Stop(), None

        def watch(*_):
            nonlocal start
            if start is None and len({pid for pid, _, _ in job.spells}) >= workers:
                start = time.time()
            # Shards that were running at the end of the watch must come back to be seen.
            if start and time.time() > start + WATCHED_SECONDS + 2 * SHARD_SECONDS:
                stop.reason = "time limit"

        Dispatcher([job], engine).run(stop, watch)
        assert job.run.counted == delivery.done[0].counts.codes * len(job.spells)
    end = start + WATCHED_SECONDS
    return sum(max(0, min(last, end) - max(first, start)) for _, first, last in job.spells) / WATCHED_SECONDS


def main(shards=2000):
    collect_rarely()
    warm_up(CENSUS)
    start = time.process_time()
    census = run_shard(CENSUS, 0)
    worker_codes_per_second = len(census) / (time.process_time() - start)
    best, counted = run_shard(BEST, 0), Delivery((), [Piece(counts=run_shard(COUNTS, 0))])
    ids = (f"{number * 0x9E3779B97F4A7C15 % 2**64:016x}" for number in itertools.count())

    def rare_finds(index):
        if index % SHARDS_PER_FIND:
            return Delivery(())
        return Delivery((replace(best[0], id=next(ids), free_distance=index + 9),))

    def full_shards(_):
        return Delivery(tuple(replace(record, id=next(ids)) for record in census))

    ray_cost, round_trip = ray_seconds_per_task(min(shards, 2000), tuple(record.standing for record in best))
    print(
        f"Ray: {ray_cost * 1e3:.2f} ms of the head's CPU per task, {round_trip * 1e3:.2f} ms there and back"
    )
    print(f"A census worker makes {worker_codes_per_second:,.0f} codes/s; shards aim at {SHARD_SECONDS:g} s")
    with ExitStack() as stack:
        databases = {"SQLite": f"{stack.enter_context(tempfile.TemporaryDirectory())}/bench.db"}
        if server_binaries():
            databases["Postgres"] = stack.enter_context(throwaway_postgres()).new_database()
        for name, db in databases.items():
            single, batched = (seconds_per_shard(db, BEST, shards, size, rare_finds) for size in (1, BATCH))
            per_code = seconds_per_shard(db, CENSUS, max(2, shards // 50), 1, full_shards) / len(census)
            census_workers = 1 / per_code / worker_codes_per_second
            cost = batched + ray_cost
            print(f"{name}: {1 / single:,.0f} shards/s one by one, {1 / batched:,.0f} in batches of {BATCH}")
            print(f"  feeds {SHARD_SECONDS / cost:,.0f} workers; 1,000 need shards of {1000 * cost:.1f} s")
            print(f"  census: {1 / per_code:,.0f} codes/s, {census_workers:,.0f} workers")
            cost = seconds_per_shard(db, COUNTS, shards, BATCH, lambda _: counted)
            print(f"  counts: {1 / cost:,.0f} shards/s, {SHARD_SECONDS / (cost + ray_cost):,.0f} workers")
    for workers in WATCHED_WORKERS:
        print(f"{workers} Ray workers: {watch_workers(workers, counted):.1f} busy on average", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
