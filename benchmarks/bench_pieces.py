"""Families that the cost formula cuts badly: how often they save progress, and what a second worker gains.

Usage: bench_pieces.py [NUMBER...], for only those families. It takes about three minutes. Keep the machine
idle: Ray lowers its workers' priority, so any other load spoils the ratio.

These searches take far longer than that, so a stretch of each is timed. One core first opens the run, which
raises its thresholds, and then goes on for a fixed time. Two Ray workers repeat just that second stretch, in
a copy of the opened catalog that has all other work marked as done. Both times run from the first task to
the last commit, and so leave out Ray's start of about 8 s.
"""

import os
import shutil
import sys
import tempfile
import time
from itertools import pairwise

from eaqcc.core.pieces import Piece, gaps
from eaqcc.search import Family, search
from eaqcc.search.run.run_shard import warm_up
from eaqcc.storage import Catalog

FAMILIES = [
    Family(n=8, generators=6, degree=1, css=True),
    Family(n=6, generators=6, degree=0),
    Family(n=30, generators=2, degree=0),
    Family(n=3, generators=2, degree=4, top=10000),
    Family(n=2, generators=1, degree=10),
]
OPENING_SECONDS, TIMED_SECONDS = 7, 25


def timed(family, db, **options):
    """The run, the seconds from its first task to its last commit, and its longest wait for progress."""
    first_seen = {}

    def note(progress):
        if progress.workers:
            first_seen.setdefault(progress.shards_done + progress.partial_shards, time.monotonic())

    [run] = search(family, db, progress=note, **options)
    times = sorted(first_seen.values())
    return run, times[-1] - times[0], max((b - a for a, b in pairwise(times)), default=float("inf"))


def leave_only_what_was_done(run, source, target):
    """Mark as done in the catalog `target` all the work that `source` has yet to do."""
    with Catalog(source) as ahead, Catalog(target, write=True) as behind:
        begun = ahead.pieces(run.id)
        rest = {shard: gaps(Piece(), begun.get(shard, ())) for shard in ahead.pending_shards(run.id)}
        behind.commit_pieces(run.id, rest, {})


def main(*numbers):
    print("longest wait s  one core s  two workers s  ratio  load  family")
    for family in [FAMILIES[int(number)] for number in numbers] or FAMILIES:
        warm_up(family)
        with tempfile.TemporaryDirectory() as folder:
            db, shared = f"{folder}/one.db", ""
            run, _, wait = timed(family, db, engine="inline", time_limit=OPENING_SECONDS)
            if not run.finished:
                copy = shutil.copy(db, f"{folder}/two.db")
                run, one, later_wait = timed(family, db, engine="inline", time_limit=TIMED_SECONDS)
                leave_only_what_was_done(run, db, copy)
                _, two, _ = timed(family, copy, engine="ray", workers=2)
                wait, shared = max(wait, later_wait), f"{one:12.1f}{two:15.1f}{one / two:7.2f}"
        print(f"{wait:14.1f}{shared:34}{os.getloadavg()[0]:6.1f}  {family.label}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
