"""The driver through its Python API."""

import math
import os
import signal
import subprocess
import sys
import threading
import tracemalloc
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from itertools import pairwise

import pytest
from searching import FAMILIES, SHARDS, contents, finely_cut, undisturbed

from eaqcc.cli.views import progress_bar
from eaqcc.core import analyze
from eaqcc.core.errors import InputError, JobError
from eaqcc.search.family import Family
from eaqcc.search.jobs.dispatch import Dispatcher
from eaqcc.search.jobs.durations import read_duration
from eaqcc.search.jobs.engines import protocol
from eaqcc.search.jobs.engines.ray_loopback import loopback_environment, private_folder
from eaqcc.search.jobs.job import ATTEMPTS_AFTER_ERRORS, MOST_FAILED_SHARDS
from eaqcc.search.jobs.length import is_worth_ray
from eaqcc.search.jobs.options import RunOptions, available_cores
from eaqcc.search.jobs.pace import measure
from eaqcc.search.jobs.stopping import Stop
from eaqcc.search.run import run_shard, sharding
from eaqcc.search.run.assignment import Delivery
from eaqcc.search.run.search import drive, search
from eaqcc.search.run.search_job import SearchJob
from eaqcc.search.spaces.gf4.space import GF4Space
from eaqcc.storage import Catalog

TINY = Family(n=3, k=2, degree=1, keep="all")
HUGE = Family(n=6, k=5, degree=6, ebits=1)


@pytest.fixture
def db(tmp_path):
    undisturbed()
    return tmp_path / "eaqcc.db"


@pytest.fixture
def before_each_shard(monkeypatch):
    def install(action):
        original = run_shard.run_piece

        def whole_shard(family, work, incumbents, _):
            action(family, work.shard, incumbents)
            return original(family, work, incumbents, math.inf)

        monkeypatch.setattr(run_shard, "run_piece", whole_shard)

    return install


def job_of(family, catalog):
    count = sharding.shard_count(family)
    run = catalog.start_run(family.identity(), label=family.label, shard_layout=1, shard_count=count)
    return SearchJob(family, run, catalog)


def test_the_cut_does_not_change_the_codes(db):
    assert [run.shard_count for run in search(FAMILIES, db)] == [1, 1]
    assert contents(db)[1] == undisturbed()[1]


def test_a_run_is_named_by_what_determines_its_result(db):
    (first,) = search(TINY, db, workers=1)
    again = drive([TINY, replace(TINY, top=3, seed=9)], db, RunOptions(engine="ray", workers=2))
    assert (again.runs, again.engine) == ((first,), None)
    assert search(replace(TINY, max_frame=9), db)[0].id != first.id


def test_a_new_layout_does_not_resume_old_shards(db, monkeypatch, before_each_shard):
    (old,) = search(TINY, db)
    monkeypatch.setattr(GF4Space, "layout", GF4Space.layout + 1)
    ran = []
    before_each_shard(lambda *task: ran.append(task))
    (new,) = search(TINY, db)
    assert new.id != old.id
    assert (len(ran), new.codes) == (1, 11)


def test_each_shard_gets_the_leaders_committed_before_it(db, before_each_shard):
    pairs = []
    with finely_cut(), Catalog(db, write=True) as catalog:
        before_each_shard(
            lambda _, __, incumbents: pairs.append((incumbents, catalog.incumbents(catalog.runs()[0].id)))
        )
        search(FAMILIES[0], catalog, engine="inline")
    assert all(given == stored for given, stored in pairs)
    assert len({given for given, _ in pairs}) > 2


def test_a_passing_fault_is_retried(db, before_each_shard):
    faults = [MemoryError()] * (ATTEMPTS_AFTER_ERRORS - 1)

    def fail_at_first(_, index, __):
        if index == SHARDS - 1 and faults:
            raise faults.pop()

    before_each_shard(fail_at_first)
    with finely_cut():
        search(FAMILIES, db, engine="inline")
    assert not faults
    assert contents(db) == undisturbed()


def test_a_family_whose_shards_all_fail_is_given_up_and_the_next_is_searched(db, before_each_shard):
    tried = []
    before_each_shard(lambda family, index, _: family == TINY or tried.append(index) or 1 / 0)
    with pytest.raises(JobError, match=r"(?s)ZeroDivisionError.*the other shards were not tried"):
        search([HUGE, TINY], db, engine="inline")
    assert len(tried) == MOST_FAILED_SHARDS * ATTEMPTS_AFTER_ERRORS
    assert [run.exhaustive for run, _ in contents(db)[0]] == [True, False]


def test_ctrl_c_reaches_the_caller_after_the_work_is_saved(db, before_each_shard):
    over = threading.Event()
    before_each_shard(lambda _, index, __: index == 3 and (os.kill(os.getpid(), signal.SIGINT), over.wait()))
    signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell's background job starts deaf to it.
    handlers = signal.getsignal(signal.SIGINT), signal.getsignal(signal.SIGTERM)
    with finely_cut(), pytest.raises(KeyboardInterrupt):
        search(FAMILIES[0], db, engine="inline")
    over.set()
    assert contents(db)[0][0][0].shards_done == 3
    assert (signal.getsignal(signal.SIGINT), signal.getsignal(signal.SIGTERM)) == handlers


def test_a_search_runs_off_the_main_thread_and_reports_progress(db):
    reports = []
    with finely_cut(), ThreadPoolExecutor() as pool:
        pool.submit(search, FAMILIES[0], db, engine="inline", progress=reports.append).result()
    first, last = reports[0], reports[-1]
    assert (first.shards_done, first.shard_count, first.seconds_left) == (0, SHARDS, None)
    assert (last.shards_done, last.seconds_left) == (SHARDS, 0)
    assert last.best.key_by(last.rank) == min(record.standing.key_by(last.rank) for record in contents(db)[1])


@pytest.mark.parametrize(
    ("rank", "shown"),
    [
        ("distance", "best so far has distance 9, logical multiplicity"),
        ("free_distance", "best so far has free distance 6, multiplicity"),
    ],
)
def test_progress_shows_the_best_code_by_the_runs_own_ranking(db, rank, shown):
    family = Family(n=4, k=2, degree=2, ebits=1)
    with Catalog(db, write=True) as catalog:
        run = catalog.start_run(
            family.identity() | {"rank": rank}, label="both", shard_layout=1, shard_count=2
        )
        job = SearchJob(family, run, catalog)
        records = analyze("W1w1; 1Ww0|1110|Ww10"), analyze("W011|wW10; WwWw|WW01")
        job.commit({job.next_task().index: protocol.Done(Delivery(records), 1.0)})
    assert f"both: {shown}" in progress_bar._status(job.progress(measure([job], job, 1, 1.0)))


def test_ten_million_shards_take_little_memory(db):
    with Catalog(db, write=True) as catalog:
        job = job_of(HUGE, catalog)
        tracemalloc.start()
        for _ in range(20):
            job.commit({job.next_task().index: protocol.Done(Delivery(()), 1.0) for _ in range(1000)})
        _, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
    assert (job.run.shards_done, job.run.shard_count) == (20_000, 10**7)
    assert peak < 5 * 2**20


def test_auto_starts_ray_only_where_it_pays(db):
    with Catalog(db, write=True) as catalog:
        small, huge = [job_of(family, catalog) for family in FAMILIES], [job_of(HUGE, catalog)]
        assert not is_worth_ray(small, 2, Stop())
        assert not is_worth_ray(huge, 1, Stop())
        assert is_worth_ray(huge, 2, Stop())


def test_rays_private_home_does_not_move_the_kernel_cache(tmp_path, monkeypatch):
    monkeypatch.delenv("EAQCC_CACHE", raising=False)
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setenv("HOME", str(tmp_path / "user"))
    environment = loopback_environment(tmp_path)
    assert (environment["HOME"], environment["EAQCC_CACHE"]) == (
        str(tmp_path),
        f"{tmp_path}/user/.cache/eaqcc",
    )
    (tmp_path / "user").touch()
    assert loopback_environment(tmp_path)["EAQCC_CACHE"] == str(tmp_path / "kernels")


def test_a_long_temporary_folder_is_not_given_to_ray(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    folder = private_folder()
    folder.rmdir()
    assert len(str(folder / "ray/session_2026-01-01_00-00-00_000000_4194304/sockets/plasma_store")) <= 107


@pytest.mark.parametrize("name", ["SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"])
def test_slurm_can_only_lower_the_number_of_cores(monkeypatch, name):
    monkeypatch.delenv("SLURM_CPUS_PER_TASK", raising=False)
    monkeypatch.setenv(name, "1")
    assert available_cores() == 1
    monkeypatch.setenv(name, "9999")
    assert available_cores() <= os.cpu_count()


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux has CPU affinity")
def test_affinity_lowers_the_number_of_cores():
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [min(allowed)])
    try:
        assert available_cores() == 1
    finally:
        os.sched_setaffinity(0, allowed)


@pytest.mark.parametrize("text", ["", "soon", "10:30", "5ms", "1h30", "-5"])
def test_an_unclear_time_limit_is_refused(text):
    with pytest.raises(InputError, match="time limit"):
        read_duration(text)


def test_importing_the_driver_loads_nothing_heavy():
    program = "import sys, eaqcc.search.run.search; print(*{'ray', 'numba', 'galois'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "\n"


def test_an_unfinished_run_by_free_distance_is_mentioned_and_can_go_on(db, caplog):
    family = Family(n=4, k=2, degree=2, ebits=1, top=1)
    by_free = replace(family, rank="free_distance")
    with finely_cut(3), Catalog(db, write=True) as catalog:
        begun = catalog.start_run(by_free.identity(), label="", shard_layout=1, shard_count=3)
        catalog.commit(begun.id, {0: run_shard.run_shard(by_free, 0)})
        [fresh] = search(family, catalog, engine="inline")
        assert "has 1 of 3 shards: give --rank free_distance" in caplog.text
        [resumed] = search(by_free, catalog, engine="inline")
    assert (resumed.id, resumed.finished) == (begun.id, True)
    assert fresh.id != begun.id


class QueueingEngine:
    """Two workers with room for two more tasks, which end in order. It notes how many it held each time."""

    name, workers, window = "ray", 2, 4

    def __init__(self):
        self.held, self.counts = [], []

    def submit(self, ticket, task):
        self.held.append((ticket, task))

    def collect(self, timeout):
        ticket, task = self.held[0]
        done = protocol.perform(task)
        self.counts.append((len(self.held), bool(done.result.records)))
        del self.held[0]
        return [(ticket, done)]


def test_no_task_joins_a_queue_while_the_best_codes_change(db):
    with finely_cut(), Catalog(db, write=True) as catalog:
        Dispatcher([job := job_of(FAMILIES[0], catalog)], engine := QueueingEngine()).run(Stop())
    steps = [(before, gained, after) for (before, gained), (after, _) in pairwise(engine.counts)]
    assert job.finished and all(after <= max(before - 1, 2) for before, gained, after in steps if gained)
    assert any(gained for _, gained, _ in steps) and (2, False, 4) in steps
