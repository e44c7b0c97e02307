"""Searches that join a cluster of several nodes, all on loopback."""

import shutil
import socket
import subprocess
import sys

import psutil
import pytest
from searching import CONFIG, HOOKS, SHARDS, contents, is_running, shards_done, undisturbed, wait_until
from support import EAQCC

from eaqcc.search.jobs.engines.ray_loopback import loopback_environment, private_folder
from eaqcc.search.jobs.engines.ray_process import end_session


class Cluster:
    def __init__(self, environment):
        self.process = subprocess.Popen(
            [sys.executable, HOOKS / "cluster.py"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            env=environment,
            start_new_session=True,
        )

    def reply(self):
        return next(line for line in self.process.stdout if line.startswith("reply")).split()[1]

    def tell(self, order):
        print(order, file=self.process.stdin, flush=True)
        return self.reply()


@pytest.fixture
def home(gate):
    """A driver that joins a cluster keeps the user's settings, so here the test is the user who sets them."""
    folder = private_folder()
    steering = {name: gate.environment[name] for name in ("PYTHONPATH", "EAQCC_TEST_GATE")}
    gate.environment = loopback_environment(folder) | steering
    yield folder
    shutil.rmtree(folder)


@pytest.fixture
def cluster(gate, home):
    started = Cluster(gate.environment)
    yield started
    end_session(started.process.pid)
    started.process.communicate()


def under_uv_run(gate):
    """A prefix that makes a command the child of `uv run`, by which Ray recognizes it. This uv is a shell."""
    (gate.folder / "uv").symlink_to(shutil.which("sh"))
    (gate.folder / "run").write_text('unset RAY_ENABLE_UV_RUN_RUNTIME_ENV; "$@"; exit $?')
    return [gate.folder / "uv", "run"]


def test_nodes_come_and_go(gate, home, cluster):
    """One story, since a cluster is slow to start."""
    address = cluster.reply()
    gate.hold("best", 4)
    search = gate.search("--address", address)
    # All nodes have one address here, so an older Ray might attach the driver to a node that will be killed.
    relay = search.until(search.descendants)[0]
    search.until(lambda: list(home.glob(f"ray/session_latest/logs/python-core-driver-*_{relay.pid}.log")))
    cluster.tell("add")
    (on_first_node,) = search.until(gate.held)
    cluster.tell("add")
    search.until(lambda: len(gate.held()) == 2)

    cluster.tell("remove")
    search.until(lambda: not is_running(on_first_node))
    gate.hold("all", 6)
    search.until(lambda: shards_done(gate.db) >= SHARDS and gate.held())
    assert [keep for _, keep, _, _ in gate.started()].count("best") > SHARDS

    # Leaving the cluster frees its workers, and leaves it fit for the next driver.
    search.process.terminate()
    search.finish(143)
    wait_until(lambda: not gate.held())
    gate.release()

    before = contents(gate.db)
    release = gate.folder / "other/eaqcc-99.0.dist-info"
    release.mkdir(parents=True)
    (release / "METADATA").write_text("Name: eaqcc\nVersion: 99.0\n")
    path = gate.environment["PYTHONPATH"]
    gate.environment["PYTHONPATH"] = f"{release.parent}:{path}"
    newer = gate.search("--address", address, prefix=under_uv_run(gate))
    assert "but this driver has eaqcc 99.0" in newer.finish(1)
    assert contents(gate.db) == before
    assert not list(home.rglob("_ray_pkg_*")), "the working folder was uploaded"
    gate.environment["PYTHONPATH"] = path

    # Outside a job, so small a search would run inline.
    command, log = f"{EAQCC} search {CONFIG}", gate.folder / "job"
    status = cluster.tell(f"job cd {gate.folder}; ({command}; {command} --db {gate.db}) >{log} 2>&1")
    assert status == "SUCCEEDED", log.read_text()
    assert log.read_text().startswith("error: eaqcc.db is a relative path")
    assert "on 1 Ray worker." in log.read_text()
    assert contents(gate.db) == undisturbed()

    # With its own node gone a driver can send nothing, and must say so and not wait for ever.
    gate.hold("all", 0)
    stranded = gate.search("--address", address, "--seed", 6)
    stranded.until(gate.held)
    for process in psutil.Process(cluster.process.pid).children():
        if process.name() == "raylet":
            process.kill()
    assert "Ray stopped unexpectedly" in stranded.finish(1)


def test_an_address_where_nothing_answers(gate, home):
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{reserved.getsockname()[1]}"
        assert f"no Ray cluster answers at {address}" in gate.search("--address", address).finish(1)
