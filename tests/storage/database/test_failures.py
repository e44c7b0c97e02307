import os
import resource
import sqlite3
import subprocess
import sys
import threading
import traceback
from contextlib import closing

import pytest
from catalogs import OBEY_FILE_MODES, contents, finish, made_up, start
from postgres import PASSWORD
from support import EAQCC

from eaqcc.core import EaqccError, InputError, JobError
from eaqcc.storage import Catalog
from eaqcc.storage.database.backends import _connect_read_only

MANY = [made_up(name) for name in range(1500)]


@pytest.fixture
def path(tmp_path):
    """A closed SQLite catalog of one code, under a name that a URI must escape."""
    path = tmp_path / "a 100% ω?#.db"
    with Catalog(path, write=True) as catalog:
        finish(catalog, [made_up("a")])
    return path


@pytest.fixture
def impatient(monkeypatch):
    monkeypatch.setenv("EAQCC_DB_PATIENCE", "0")
    monkeypatch.setattr("eaqcc.storage.database.backends._LOCK_WAIT_SECONDS", 0.05)


def run_without_privilege(*arguments):
    return subprocess.run([*OBEY_FILE_MODES, EAQCC, *map(str, arguments)], capture_output=True, text=True)


@pytest.mark.parametrize("content", [b"\n", b"n = 3\n", b"id,code\n" * 1000])
@pytest.mark.parametrize("name", ["notes.db", "notes.jsonl"])
def test_a_file_that_is_no_catalog_is_refused_untouched(tmp_path, name, content):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match="not an eaqcc catalog"):
        Catalog(tmp_path / name, write=True)
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [content]


@pytest.mark.parametrize(
    ("location", "message"),
    [
        (".", "not a file"),
        ("missing/a.db", "no folder missing"),
        ("", "names no file"),
        ("sqlite://", "names no file"),
        ("sqlite://a.db", "sqlite:///PATH"),
        ("mysql:///codes", "cannot be kept in mysql"),
        ("x" * 300, "cannot use"),
    ],
)
def test_a_place_that_cannot_hold_a_catalog_is_refused(tmp_path, monkeypatch, location, message):
    monkeypatch.chdir(tmp_path)
    with pytest.raises(InputError, match=message):
        Catalog(location, write=True)
    assert not list(tmp_path.iterdir())


def test_a_ray_job_may_read_a_relative_path_but_not_write_it(path, monkeypatch):
    monkeypatch.chdir(path.parent)
    monkeypatch.setenv("RAY_JOB_CONFIG_JSON_ENV_VAR", "{}")
    for location in (path.name, "new.db", "sqlite:///new.db"):
        with pytest.raises(InputError, match=r"is a relative path.*Ray job.*absolute path"):
            Catalog(location, write=True)
    assert list(path.parent.iterdir()) == [path]
    with Catalog(path.name) as relative, Catalog(path, write=True) as absolute:
        assert relative.count() == absolute.count() == 1


def test_a_truncated_catalog_is_called_damaged(path):
    path.write_bytes(path.read_bytes()[:9000])
    with pytest.raises(InputError, match="damaged"):
        Catalog(path)


@pytest.mark.parametrize(("file_mode", "folder_mode"), [(0o444, 0o755), (0o644, 0o555)])
def test_a_read_only_catalog_answers_queries_and_refuses_writes(path, file_mode, folder_mode):
    before = path.read_bytes()
    path.chmod(file_mode)
    path.parent.chmod(folder_mode)
    query, merge = (run_without_privilege(*words, "--db", path) for words in (["list"], ["merge", "--atlas"]))
    path.parent.chmod(0o755)
    assert (query.returncode, merge.returncode) == (0, 2)
    assert made_up("a").id[:8] in query.stdout
    assert "read-only" in merge.stderr
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


def test_a_reader_without_write_access_sees_a_running_search(path):
    with Catalog(path, write=True) as catalog:
        finish(catalog, [made_up("b")], degree=2)
        for file in path.parent.iterdir():
            file.chmod(0o444)
        assert made_up("b").id[:8] in run_without_privilege("list", "--db", path).stdout


def test_a_reader_that_holds_no_lock_notices_a_write(path):
    os.utime(path, (0, 0))
    with closing(_connect_read_only(path)) as reader:
        reader.commit()
        with Catalog(path, write=True) as catalog:
            finish(catalog, [made_up("b")], degree=2)
        with pytest.raises(sqlite3.OperationalError, match="written while being read"):
            reader.commit()


def test_a_held_lock_stops_writers_but_not_readers(impatient, catalog, location):
    def while_locked(_):
        with Catalog(location, write=True) as second:
            assert second.count() == 0
            with pytest.raises(JobError, match="locked by another process"):
                start(second)

    catalog._database.write(while_locked)
    assert catalog.runs() == []


def test_a_lock_that_lifts_is_waited_for(impatient, monkeypatch, path):
    monkeypatch.delenv("EAQCC_DB_PATIENCE")
    with (
        closing(sqlite3.connect(path, check_same_thread=False)) as other,
        Catalog(path, write=True) as catalog,
    ):
        other.execute("BEGIN IMMEDIATE")
        threading.Timer(0.3, other.rollback).start()
        assert finish(catalog, [], degree=2).finished


def test_a_full_database_keeps_earlier_work(path):
    with Catalog(path, write=True) as catalog:
        run = start(catalog, degree=2)
        before = contents(catalog)
        catalog._database.read(
            lambda connection: connection.exec_driver_sql("PRAGMA max_page_count = 30").all()
        )
        with pytest.raises(JobError, match="is full"):
            catalog.commit(run.id, {0: MANY})
    with Catalog(path, write=True) as catalog:
        assert contents(catalog) == before
        assert catalog.commit(run.id, {0: MANY}).exhaustive


@pytest.mark.parametrize("suffix", [".db", ".jsonl"])
def test_a_write_that_the_system_cuts_short_keeps_earlier_work(path, tmp_path, suffix):
    with Catalog(path, write=True) as source, Catalog(tmp_path / f"target{suffix}", write=True) as target:
        target.merge(source)
        before = contents(target)
        finish(source, MANY, degree=2)
    result = subprocess.run(
        [EAQCC, "merge", path, "--db", target.name],
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (150_000, 150_000)),
        capture_output=True,
        text=True,
    )
    assert (result.returncode, "full disk" in result.stderr) == (1, True)
    with Catalog(target.name) as reopened:
        assert contents(reopened) == before


@pytest.mark.parametrize("mode", ["fast", "immediate"])
def test_a_restart_of_postgres_is_ridden_out(postgres, mode):
    with Catalog(postgres.new_database(), write=True) as catalog:
        run = catalog.commit(start(catalog, shards=2).id, {0: [made_up("a")]})
        postgres.stop(mode)
        restart = threading.Timer(0.2, postgres.start)
        restart.start()
        run = catalog.commit(run.id, {1: [made_up("b")]})
        restart.join()
        assert (run.exhaustive, catalog.count()) == (True, 2)


def test_a_server_that_stays_away_is_reported(postgres, impatient):
    url = postgres.new_database()
    with Catalog(url, write=True) as catalog:
        postgres.stop()
        for attempt in (catalog.runs, lambda: list(catalog.records()), lambda: Catalog(url)):
            with pytest.raises(JobError, match=r"cannot reach postgresql://eaqcc:\*\*\*@"):
                attempt()


def test_a_read_only_postgres_answers_queries_and_refuses_writes(postgres):
    url = postgres.new_database()
    with Catalog(url, write=True) as catalog:
        finish(catalog, [made_up("a")])
    with Catalog(f"{url}&options=-cdefault_transaction_read_only%3Don", write=True) as catalog:
        assert catalog.best()[0].optimal
        with pytest.raises(InputError, match="read-only"):
            start(catalog, degree=2)


def test_without_psycopg_the_message_gives_the_install_command(monkeypatch, tmp_path):
    monkeypatch.setitem(sys.modules, "psycopg", None)
    with pytest.raises(InputError, match=r"pip install 'eaqcc\[postgres\]'"):
        Catalog(f"postgresql:///codes?host={tmp_path}")


@pytest.mark.parametrize(
    ("template", "message"),
    [
        ("postgresql://eaqcc:wrong-{0}@/postgres?host={1}", "no access"),
        ("postgres://eaqcc:{0}@/absent?host={1}", "createdb"),
        ("postgresql+psycopg2://eaqcc@/absent?host={1}&password={0}", "createdb"),
        ("postgresql://eaqcc:{0}@/postgres?host={1}/nobody-listens", "cannot reach"),
        ("postgresql://eaqcc:{0}@/postgres?host={1}&colour=red", "option that cannot be used"),
        ("postgresql://eaqcc:{0}@/postgres?host={1}&port=x", "option that cannot be used"),
        ("postgresql://eaqcc:x@{0}@/postgres?host={1}", "%40"),
        ("postgresql://:1/postgres?password=x@{0}&host={1}", "%40"),
        ("postgresql://eaqcc:{0}/postgres?host={1}", "cannot be read"),
        ("postgresql//eaqcc:{0}@/postgres?host={1}", "cannot be read"),
        ("host={1} password={0}", "cannot be read"),
    ],
)
def test_no_error_shows_a_password(postgres, template, message):
    postgres.start()
    with pytest.raises(EaqccError, match=message) as caught:
        Catalog(template.format(PASSWORD, postgres.folder), write=True)
    assert PASSWORD not in "".join(traceback.format_exception(caught.value))
