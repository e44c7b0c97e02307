"""Families that the cost formula cuts badly: how often they save progress, and what a second worker gains.

Usage: bench_pieces.py [NUMBER...], for only those families. It takes about a quarter of an hour. Keep the
machine idle: Ray lowers its workers' priority, so any other load spoils the ratio.

One core first searches each family for up to OPENING_SECONDS. If that takes over a minute and finishes it,
two Ray workers repeat the whole search. A family that is not finished by then takes hours, so a stretch of it
is timed: one core goes on for STRETCH_SECONDS to mark it out, and one core and two workers each repeat it, in
copies of the catalog that have all other work marked as done. Times run from the first task to the last
commit, and so leave out Ray's start.
"""

import shutil
import sys
import tempfile
import time
from itertools import pairwise

from eaqcc.core.pieces import Piece, gaps
from eaqcc.core.system.garbage import collect_rarely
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
OPENING_SECONDS, STRETCH_SECONDS = 200, 90
ONE_CORE, TWO_WORKERS = {"engine": "inline"}, {"engine": "ray", "workers": 2}


def timed(family, db, **options):
    """The run, the seconds from its first task to its last commit, and its longest wait for progress."""
    first_seen = {}

    def note(progress):
        if progress.workers:
            first_seen.setdefault(progress.shards_done + progress.partial_shards, time.monotonic())

    [run] = search(family, db, progress=note, **options)
    times = sorted(first_seen.values())
    return run, times[-1] - times[0], max((b - a for a, b in pairwise(times)), default=float("inf"))


def stretch_of(family, opened, folder):
    """Two copies of the catalog `opened`, in which only what one core does in STRETCH_SECONDS is left."""
    first = shutil.copy(opened, f"{folder}/first.db")
    [run] = search(family, opened, time_limit=STRETCH_SECONDS, **ONE_CORE)
    with Catalog(opened) as ahead, Catalog(first, write=True) as behind:
        begun = ahead.pieces(run.id)
        rest = {shard: gaps(Piece(), begun.get(shard, ())) for shard in ahead.pending_shards(run.id)}
        behind.commit_pieces(run.id, rest, {})
    return first, shutil.copy(first, f"{folder}/second.db")


def main(*numbers):
    collect_rarely()
    print("longest wait s  timed    one core s  two workers s  ratio  family")
    for family in [FAMILIES[int(number)] for number in numbers] or FAMILIES:
        warm_up(family)
        with tempfile.TemporaryDirectory() as folder:
            db, shared = f"{folder}/one.db", ""
            run, one, wait = timed(family, db, time_limit=OPENING_SECONDS, **ONE_CORE)
            second = f"{folder}/two.db"
            if not run.finished:
                first, second = stretch_of(family, db, folder)
                _, one, _ = timed(family, first, **ONE_CORE)
            if one > 60 or not run.finished:
                _, two, _ = timed(family, second, **TWO_WORKERS)
                shared = f"{two:15.1f}{one / two:7.2f}"
        what = "whole" if run.finished else "stretch"
        print(f"{wait:14.1f}  {what:7}{one:12.1f}{shared:22}  {family.label}", flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
