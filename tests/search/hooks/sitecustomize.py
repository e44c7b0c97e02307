"""Lets a test pause a real search at a chosen point. Python runs this in every process of that search.

The test steers by files in the folder EAQCC_TEST_GATE, and `searching.Gate` is its side of them.
"""

import importlib.machinery
import json
import math
import os
import sys
import time
from pathlib import Path

GATE = Path(os.environ["EAQCC_TEST_GATE"])


def rule(name):
    try:
        return json.loads((GATE / name).read_text())
    except FileNotFoundError:
        return None


def pause_while(condition):
    if condition():
        (GATE / f"held-{os.getpid()}").touch()
        while condition():
            time.sleep(0.05)
        (GATE / f"held-{os.getpid()}").unlink()


def watch_shards(module):
    run_piece = module.run_piece

    def watched(family, work, incumbents, seconds):
        index = work.shard
        with (GATE / "started").open("a") as log:
            log.write(json.dumps([os.getpid(), family.keep, index, len(incumbents)]) + "\n")
        pause_while(lambda: (hold := rule("hold")) and family.keep == hold[0] and index >= hold[1])
        if rule("raise") == [family.keep, index]:
            raise ZeroDivisionError("a planted fault")
        return run_piece(family, work, incumbents, rule("seconds") or math.inf)

    module.run_piece = watched


def watch_commits(module):
    advance = module.advance

    def watched(*arguments, **options):
        run = advance(*arguments, **options)
        pause_while(lambda: (run.census or run.counts_only) and run.shards_done > 1 and rule("hold-commit"))
        return run

    module.advance = watched


def cut_finely(module):
    vars(module).update(rule("cut") or {})


def shorten_grace(module):
    module._GRACE_SECONDS = rule("grace") or module._GRACE_SECONDS


WATCHERS = {
    "eaqcc.search.jobs.stopping": shorten_grace,
    "eaqcc.search.run.sharding": cut_finely,
    "eaqcc.search.run.run_shard": watch_shards,
    "eaqcc.storage.tables.run_shards": watch_commits,
}


class Finder:
    """Wraps those modules as they are imported, so that Ray's other processes import nothing more."""

    @staticmethod
    def find_spec(name, path, target=None):
        if name not in WATCHERS:
            return None
        spec = importlib.machinery.PathFinder.find_spec(name, path)
        execute = spec.loader.exec_module
        spec.loader.exec_module = lambda module: (execute(module), WATCHERS[name](module))
        return spec


sys.meta_path.insert(0, Finder)
