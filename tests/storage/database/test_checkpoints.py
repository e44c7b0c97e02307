"""When commits move from the log into the file, and what a killed search leaves on disk."""

import shutil
import subprocess
import sys
import time
from contextlib import suppress

import pytest
from catalogs import OBEY_FILE_MODES, contents, finish, made_up
from support import EAQCC, ROOT

from eaqcc.core import InputError
from eaqcc.storage import Catalog
from eaqcc.storage.database import backends, checkpoints

WRITER = """
import sys
from catalogs import made_up, start
from eaqcc.storage import Catalog
from eaqcc.storage.database import checkpoints
checkpoints._SECONDS_BEHIND = 0.1
catalog = Catalog(sys.argv[1], write=True)
run = start(catalog, shards=9)
for shard in range(5):
    catalog.commit(run.id, {shard: [made_up(shard)]})
input("written\\n")
"""
OTHER_WRITER = """
import sqlite3, sys
connection = sqlite3.connect(sys.argv[1], timeout=0)
connection.execute("BEGIN IMMEDIATE")
print("writing", flush=True)
sys.stdin.read()
"""


def other_writer(path):
    """A process that takes the write lock, or fails at once, and keeps it until its stdin is closed."""
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen([sys.executable, "-S", "-c", OTHER_WRITER, path], text=True, **pipes)


def await_codes_in_the_file_alone(path, count):
    deadline = time.monotonic() + 30
    while True:
        # Were this process to close the file, it would lose SQLite's locks on it.
        subprocess.run(["cp", path, path.with_name("alone.db")], check=True)
        with suppress(InputError), Catalog(path.with_name("alone.db")) as copy:
            if copy.count() == count:
                return
        assert time.monotonic() < deadline, "the commits never reached the file"
        time.sleep(0.05)


def test_after_a_kill_the_file_alone_holds_the_work(tmp_path):
    path, pipe = tmp_path / "eaqcc.db", subprocess.PIPE
    command = [sys.executable, "-c", WRITER, path]
    with subprocess.Popen(command, cwd=ROOT / "tests", stdin=pipe, stdout=pipe) as writer:
        assert writer.stdout.readline() == b"written\n"
        await_codes_in_the_file_alone(path, 5)
        writer.kill()
    assert path.with_name("eaqcc.db-wal").exists()
    with Catalog(shutil.copy(path, tmp_path / "copy.db")) as copy, Catalog(path) as whole:
        assert contents(copy) == contents(whole)
        assert copy.runs()[0].shards_done == 5


def test_a_new_file_is_a_catalog_at_once(tmp_path, monkeypatch):
    monkeypatch.setattr(checkpoints, "_SECONDS_BEHIND", 3600)
    with Catalog(tmp_path / "eaqcc.db", write=True):
        await_codes_in_the_file_alone(tmp_path / "eaqcc.db", 0)
    assert sorted(file.name for file in tmp_path.iterdir()) == ["alone.db", "eaqcc.db"]


def test_commits_held_back_by_a_query_follow_when_it_ends(tmp_path, monkeypatch):
    monkeypatch.setattr(checkpoints, "_SECONDS_BEHIND", 0.02)
    with Catalog(tmp_path / "eaqcc.db", write=True) as catalog:
        finish(catalog, [made_up("a")])
        listing = catalog.records()
        next(listing)
        finish(catalog, [made_up("b")], degree=2)
        time.sleep(0.2)
        listing.close()
        await_codes_in_the_file_alone(tmp_path / "eaqcc.db", 2)


def test_no_process_can_write_during_a_checkpoint(tmp_path, monkeypatch):
    path, connect, attempts = tmp_path / "eaqcc.db", backends._connect, []

    def try_to_write(statement):
        if "wal_checkpoint" in statement:
            attempts.append(other_writer(path).communicate()[1])

    def traced(uri):
        connection = connect(uri)
        connection.set_trace_callback(try_to_write)
        return connection

    monkeypatch.setattr(backends, "_connect", traced)
    monkeypatch.setattr(checkpoints, "_SECONDS_BEHIND", 0)
    with Catalog(path, write=True) as catalog:
        finish(catalog, [made_up("a")])
    assert len(attempts) >= 3
    assert all("database is locked" in attempt for attempt in attempts)


def test_no_checkpoint_starts_while_another_process_writes(tmp_path, monkeypatch):
    """Nor does SQLite start one of its own, though the commit is of more than a thousand pages."""
    monkeypatch.setattr(checkpoints, "_SECONDS_BEHIND", 3600)
    path = tmp_path / "eaqcc.db"
    with Catalog(path, write=True) as catalog:
        size = path.stat().st_size
        finish(catalog, [made_up("a", witness="X" * 5_000_000)])
        timed = catalog._database._backend.checkpoints
        with other_writer(path) as other:
            assert other.stdout.readline() == "writing\n"
            assert not timed._checkpoint()
            assert path.stat().st_size == size
        assert timed._checkpoint()
        assert path.stat().st_size > 5_000_000


def test_a_writer_that_never_pauses_still_empties_its_log(tmp_path, monkeypatch):
    """The timer would seldom find the lock free, so here there is none."""
    monkeypatch.setattr(checkpoints, "_SECONDS_BEHIND", 0)
    monkeypatch.setattr(checkpoints.Checkpoints, "_schedule", lambda _: None)
    with Catalog(tmp_path / "eaqcc.db", write=True) as catalog:
        for degree in range(8):
            finish(catalog, [made_up(degree, witness="X" * 500_000)], degree=degree)
        assert (tmp_path / "eaqcc.db-wal").stat().st_size < 1_000_000


def read_only(folder):
    """A prefix under which the folder is mounted read-only or, where that is not allowed, only made so."""
    mount = ["unshare", "--map-root-user", "--mount", "sh", "-c", 'mount -o bind,ro "$0" "$0" && exec "$@"']
    if shutil.which("unshare") and not subprocess.run([*mount, folder, "true"]).returncode:
        return [*mount, folder]
    folder.chmod(0o555)
    return OBEY_FILE_MODES


@pytest.mark.parametrize("journal", ["wal", "rollback"])
def test_a_log_on_a_read_only_mount_is_named_with_a_remedy_that_works(tmp_path, monkeypatch, journal):
    monkeypatch.setattr(checkpoints, "_SECONDS_BEHIND", 3600)
    archive, own = tmp_path / "archive", tmp_path / "own"
    archive.mkdir()
    with Catalog(tmp_path / "a.db", write=True) as catalog:
        finish(catalog, [made_up("a")])
        subprocess.run(["cp", tmp_path / "a.db", tmp_path / "a.db-wal", archive], check=True)
    shutil.copytree(archive, own)
    monkeypatch.setenv("EAQCC_DB_JOURNAL", journal)
    command = [*read_only(archive), EAQCC, "list", "--db", archive / "a.db"]
    query = subprocess.run(command, capture_output=True, text=True)
    archive.chmod(0o755)
    assert query.returncode == 2
    assert "in a.db-wal" in query.stderr
    assert "copy both files" in query.stderr
    with Catalog(own / "a.db") as copy:
        assert copy.count() == 1
