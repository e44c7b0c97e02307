"""Searches as real processes, which a test can pause at a known point, disturb, and compare."""

import json
import os
import shutil
import signal
import subprocess
import tempfile
import time
from contextlib import contextmanager, suppress
from functools import cache

import in_process
import psutil
import pytest
from support import EAQCC, ROOT

from eaqcc.core.errors import InputError
from eaqcc.search.config.read import read_config
from eaqcc.search.run import sharding
from eaqcc.search.run.search import search
from eaqcc.storage import Catalog

HOOKS = ROOT / "tests/search/hooks"
CONFIG = HOOKS / "families.toml"
FAMILIES = read_config(CONFIG)

# Small families come as one shard. Cut into this many, they can be disturbed halfway and still cost little.
SHARDS = 12
CUT = {"SHARD_COST": 1, "MAX_SHARDS": SHARDS}
PATIENCE = 300

# A test must not reach outside even when it fails, so it cuts the network off wherever it is allowed to.
OFFLINE = ["unshare", "--net", "sh", "-c", 'ip link set lo up && exec "$@"', "sh"]


def works(prefix):
    return shutil.which(prefix[0]) and not subprocess.run([*prefix, "true"], capture_output=True).returncode


@contextmanager
def finely_cut(shards=SHARDS):
    with pytest.MonkeyPatch.context() as patch:
        for name, value in (CUT | {"MAX_SHARDS": shards}).items():
            patch.setattr(sharding, name, value)
        yield


def contents(db):
    """All that a catalog holds."""
    with Catalog(db) as catalog:
        runs = [(run, list(catalog.run_records(run.id))) for run in catalog.runs()]
        return runs, list(catalog.records())


@cache
def undisturbed():
    with tempfile.TemporaryDirectory() as folder, finely_cut():
        runs = search(FAMILIES, f"{folder}/eaqcc.db", engine="inline")
        assert all(run.shards_done == SHARDS and run.codes for run in runs)
        return contents(f"{folder}/eaqcc.db")


def shards_done(db):
    with suppress(InputError), Catalog(db) as catalog:  # The search may not have made it yet.
        return sum(run.shards_done for run in catalog.runs())
    return 0


def wait_until(condition):
    deadline = time.monotonic() + PATIENCE
    while True:
        started = time.thread_time()
        if value := condition():
            return value
        assert time.monotonic() < deadline, "the awaited state never came"
        # Opening a catalog again and again would take a core from the search that is awaited.
        time.sleep(min(0.05 + 10 * (time.thread_time() - started), 0.5))


def is_running(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


class Gate:
    """Starts searches, and steers them through hooks/sitecustomize.py. Its catalog is `db`."""

    def __init__(self, folder):
        self.folder = folder
        self.db = folder / "eaqcc.db"
        self.searches = []
        inherited = {name: value for name, value in os.environ.items() if name != "EAQCC_DB"}
        path = os.pathsep.join([str(HOOKS), *filter(None, [os.environ.get("PYTHONPATH")])])
        self.environment = inherited | {"PYTHONPATH": path, "EAQCC_TEST_GATE": str(folder)}
        self.set("cut", CUT)

    def set(self, name, rule):
        (self.folder / "next").write_text(json.dumps(rule))
        (self.folder / "next").replace(self.folder / name)

    def hold(self, keep, first):
        """Shards from `first` on, of the families with this `keep`, wait before they start."""
        self.set("hold", [keep, first])

    def release(self):
        self.set("hold", None)

    def held(self):
        """The live processes that are waiting."""
        found = []
        for path in self.folder.glob("held-*"):
            with suppress(psutil.NoSuchProcess):
                found.append(psutil.Process(int(path.name.removeprefix("held-"))))
        return list(filter(is_running, found))

    def started(self):
        """[pid, keep, shard, number of incumbents] for each attempt at a shard."""
        return [json.loads(line) for line in (self.folder / "started").read_text().splitlines()]

    def search(self, *flags, config=CONFIG, prefix=()):
        self.searches.append(Search([*prefix, EAQCC, "search", config, "--db", self.db, *flags], self))
        return self.searches[-1]

    def resume(self, *flags, config=CONFIG):
        """Finish the search in this process, which is quicker but cannot be steered. Returns its output."""
        with finely_cut():
            printed = in_process.run("search", config, "--db", self.db, "--engine", "inline", *flags)
        return printed.out + printed.err

    def __enter__(self):
        return self

    def __exit__(self, *_):
        for running in self.searches:
            running.process.kill()
            running.process.wait()


class Search:
    def __init__(self, command, gate):
        self._output = gate.folder / f"output{len(gate.searches)}"
        with self._output.open("w") as output:
            self.process = subprocess.Popen(
                list(map(str, command)),
                stdout=output,
                stderr=output,
                cwd=gate.folder,
                env=gate.environment,
                start_new_session=True,
            )

    @property
    def output(self):
        return self._output.read_text()

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def until(self, condition):
        """Wait for a state, and fail at once if the search ends first."""

        def checked():
            assert self.process.poll() is None, self.output
            return condition()

        return wait_until(checked)

    def finish(self, code=0):
        assert self.process.wait(PATIENCE) == code, self.output
        assert "Traceback" not in self.output
        return self.output

    def kill(self):
        """Send the driver SIGKILL, and wait until all that it started has ended too."""
        started = self.descendants()
        self.process.kill()
        self.finish(-signal.SIGKILL)
        wait_until(lambda: not any(map(is_running, started)))


def numbers_of_the_study(census):
    """All that `study --json` prints, less what names the run."""
    naming = ("run", "family", "config", "caveats")
    return {name: value for name, value in census.to_json().items() if name not in naming}
