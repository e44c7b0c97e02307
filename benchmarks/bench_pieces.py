"""Families that the cost formula cuts badly: how often they save progress, and what a second worker gains.

Usage: bench_pieces.py [NUMBER...], for only those families. It takes three minutes. Keep the machine idle.

Most of these searches take far longer than that. So each is timed on a fixed stretch from the start of its
first shard, in a catalog that has the rest marked as done. One core works inline, and two as Ray's workers.
Both times run from the first task to the last commit, and so leave out Ray's start of about 8 s.
Ray lowers its workers' priority, so any other load spoils the ratio.
"""

import os
import sys
import tempfile
import time
from fractions import Fraction
from itertools import pairwise

from eaqcc.core.pieces import Piece
from eaqcc.search import Family
from eaqcc.search.jobs.options import RunOptions
from eaqcc.search.run.run_shard import warm_up
from eaqcc.search.run.search import drive
from eaqcc.search.run.sharding import shard_count, shard_layout
from eaqcc.storage import Catalog

# Each family, with the share of its first shard that is searched.
STRETCHES = [
    (Family(n=8, generators=6, degree=1, css=True), Fraction(1, 8)),
    (Family(n=6, generators=6, degree=0), Fraction(46, 100)),
    (Family(n=30, generators=2, degree=0), Fraction(1)),
    (Family(n=3, generators=2, degree=4, top=10000), Fraction(1, 2400)),
    (Family(n=2, generators=1, degree=10), Fraction(1)),
]
# A shorter stretch says nothing of a second worker.
FEWEST_SECONDS = 10


def timed(family, stop, **options):
    """The seconds that the stretch takes, the longest wait for progress, the workers' seconds, the codes."""
    first_seen = {}

    def note(progress):
        first_seen.setdefault(progress.shards_done + progress.partial_shards, time.monotonic())
        if progress.seconds_left is None and not progress.workers:
            first_seen.clear()

    with tempfile.TemporaryDirectory() as folder, Catalog(f"{folder}/bench.db", write=True) as catalog:
        count, layout = shard_count(family), shard_layout(family)
        run = catalog.start_run(family.identity(), label=family.label, shard_layout=layout, shard_count=count)
        rest = {shard: [Piece()] for shard in range(1, count)} | ({0: [Piece(stop)]} if stop < 1 else {})
        catalog.commit_pieces(run.id, rest, {})
        [job] = drive([family], catalog, RunOptions(**options), note).jobs
        assert job.finished
        codes = [record.id for record in catalog.run_records(run.id)]
    times = sorted(first_seen.values())
    return times[-1] - times[0], max(b - a for a, b in pairwise(times)), job.seconds_timed, codes


def main(*numbers):
    print("one core s  longest wait s  two workers s  ratio  busy  load  family")
    for family, stop in [STRETCHES[int(number)] for number in numbers] or STRETCHES:
        warm_up(family)
        one, wait, _, codes = timed(family, stop, engine="inline")
        shared = ""
        if one >= FEWEST_SECONDS:
            two, _, working, same = timed(family, stop, engine="ray", workers=2)
            shared = f"{two:15.1f}{one / two:7.2f}{working / two / 2:6.0%}"
            # A CSS search also keeps whatever its head start finds in time, outside the stretch.
            assert codes == same or family.css
        print(f"{one:10.1f}{wait:16.1f}{shared:28}{os.getloadavg()[0]:6.1f}  {family.label}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
