"""A search whose catalog is restarted, queried or written by another search."""

import pytest
from postgres import PASSWORD
from searching import SHARDS, contents, shards_done, undisturbed
from support import eaqcc, json_lines


@pytest.fixture(params=["sqlite", "postgres"])
def either_database(request, gate):
    if request.param == "postgres":
        gate.db = request.getfixturevalue("postgres").new_database()


def test_a_postgres_crash_in_the_middle_of_a_commit(gate, postgres):
    gate.db = postgres.new_database()
    gate.set("hold-commit", True)
    search = gate.search("--engine", "inline")
    search.until(gate.held)
    postgres.stop("immediate")
    try:
        gate.set("hold-commit", False)
        search.until(lambda: "trying for up to" in search.output)
    finally:
        postgres.start()
    assert PASSWORD not in search.finish()
    assert contents(gate.db) == undisturbed()


@pytest.mark.usefixtures("either_database")
def test_two_drivers_start_at_once_on_an_empty_database(gate):
    gate.hold("best", 2)
    first, second = gate.search("--engine", "inline"), gate.search("--engine", "inline")
    first.until(lambda: len(gate.held()) == 2)
    gate.release()
    assert "incomplete" not in first.finish() + second.finish()
    assert [[keep, shard] for _, keep, shard, _ in gate.started()].count(["best", 2]) == 2
    assert contents(gate.db) == undisturbed()


@pytest.mark.usefixtures("either_database")
def test_queries_answer_while_a_commit_is_open(gate):
    gate.set("hold-commit", True)
    search = gate.search("--engine", "inline")
    search.until(gate.held)
    runs = json_lines(eaqcc("runs", "--json", "--db", gate.db))
    assert sorted(run["shards_done"] for run in runs) == [1, SHARDS]
    assert json_lines(eaqcc("best", "--json", "--db", gate.db))
    assert shards_done(gate.db) == SHARDS + 1
    gate.set("hold-commit", False)
    search.finish()
    assert contents(gate.db) == undisturbed()
