"""When the environment's cluster is joined."""

import shutil
import subprocess
import sys

import pytest
from searching import HOOKS, PATIENCE
from support import EAQCC

from eaqcc.core import InputError
from eaqcc.search.engines.ray_loopback import loopback_environment, private_folder
from eaqcc.search.engines.ray_process import end_session
from eaqcc.search.runner.options import RunOptions
from eaqcc.storage import Catalog

ADDRESS = "127.0.0.1:6379"


@pytest.fixture(autouse=True)
def address_is_set(monkeypatch):
    monkeypatch.setenv("RAY_ADDRESS", ADDRESS)


def test_outside_a_job_the_cluster_is_left_alone_with_a_note(caplog):
    assert RunOptions().address is None
    (note,) = caplog.messages
    assert "--address" in note
    RunOptions(engine="inline")
    RunOptions(address="auto")
    assert caplog.messages == [note]


def test_inside_a_job_its_cluster_is_the_default(monkeypatch, caplog):
    monkeypatch.setenv("RAY_JOB_CONFIG_JSON_ENV_VAR", "{}")
    assert RunOptions().address == RunOptions(engine="ray").address == ADDRESS
    assert RunOptions(address="127.0.0.1:7").address == "127.0.0.1:7"
    assert RunOptions(engine="inline").address is None
    assert not caplog.messages


def test_a_real_job_works_on_the_other_node_of_its_cluster(tmp_path):
    """So small a search would otherwise run inline."""
    search = f"{EAQCC} search --alphabet pauli --n 2 --generators 1 --memory 1 --db {tmp_path}/eaqcc.db"
    home, output = private_folder(), tmp_path / "output"
    with output.open("w") as stream:
        cluster = subprocess.Popen(
            [sys.executable, HOOKS / "ray_job.py", search],
            stdout=stream,
            stderr=stream,
            cwd=tmp_path,
            env=loopback_environment(home),
            start_new_session=True,
        )
    try:
        assert cluster.wait(PATIENCE) == 0, output.read_text()
    finally:
        end_session(cluster.pid)
        shutil.rmtree(home)
    assert "on 1 Ray worker." in output.read_text()
    with Catalog(tmp_path / "eaqcc.db") as catalog:
        assert catalog.runs()[0].exhaustive


@pytest.mark.parametrize("address", ["ray://127.0.0.1:10001", "auto"])
def test_a_client_address_names_the_missing_package(monkeypatch, address):
    monkeypatch.setenv("RAY_ADDRESS", "ray://127.0.0.1:10001")
    monkeypatch.setitem(sys.modules, "grpc", None)
    with pytest.raises(InputError, match=r"pip install 'ray\[client\]'"):
        RunOptions(address=address)
