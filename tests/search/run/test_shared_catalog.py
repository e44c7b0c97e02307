"""A search whose catalog is restarted, queried or written by another search."""

import pytest
from in_process import run
from postgres import PASSWORD
from searching import SHARDS, contents, shards_done, undisturbed


@pytest.mark.parametrize("database", ["sqlite", "postgres"])
def test_two_drivers_start_at_once_on_an_empty_database(gate, database, request):
    if database == "postgres":
        gate.db = request.getfixturevalue("postgres").new_database()
    gate.hold("best", 2)
    first, second = gate.search("--engine", "inline"), gate.search("--engine", "inline")
    first.until(lambda: len(gate.held()) == 2)
    gate.release()
    assert "incomplete" not in first.finish() + second.finish()
    assert [[keep, shard] for _, keep, shard, _ in gate.started()].count(["best", 2]) == 2
    assert contents(gate.db) == undisturbed()


def start_and_query_while_a_commit_is_open(gate):
    gate.set("hold-commit", True)
    search = gate.search("--engine", "inline")
    search.until(gate.held)
    runs = run("runs", "--json", "--db", gate.db).json
    assert sorted(each["shards_done"] for each in runs) == [1, SHARDS]
    assert run("best", "--json", "--db", gate.db).json
    assert shards_done(gate.db) == SHARDS + 1
    return search


def test_sqlite_answers_queries_in_the_middle_of_a_commit(gate):
    search = start_and_query_while_a_commit_is_open(gate)
    gate.set("hold-commit", False)
    search.finish()
    assert contents(gate.db) == undisturbed()


def test_postgres_answers_queries_and_then_crashes_in_the_middle_of_a_commit(gate, postgres):
    gate.db = postgres.new_database()
    search = start_and_query_while_a_commit_is_open(gate)
    postgres.stop("immediate")
    try:
        gate.set("hold-commit", False)
        search.until(lambda: "trying for up to" in search.output)
    finally:
        postgres.start()
    assert PASSWORD not in search.finish()
    assert contents(gate.db) == undisturbed()
