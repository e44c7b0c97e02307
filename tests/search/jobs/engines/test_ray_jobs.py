"""When the environment's cluster is joined. test_cluster.py runs a real job."""

import sys

import pytest

from eaqcc.core import InputError
from eaqcc.search.jobs.options import RunOptions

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


@pytest.mark.parametrize("address", ["ray://127.0.0.1:10001", "auto"])
def test_a_client_address_names_the_missing_package(monkeypatch, address):
    monkeypatch.setenv("RAY_ADDRESS", "ray://127.0.0.1:10001")
    monkeypatch.setitem(sys.modules, "grpc", None)
    with pytest.raises(InputError, match=r"pip install 'ray\[client\]'"):
        RunOptions(address=address)
