"""What a killed search leaves on disk."""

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
from eaqcc.storage.database import checkpoints

WRITER = """
import sys
from catalogs import made_up, start
from eaqcc.storage import Catalog
catalog = Catalog(sys.argv[1], write=True)
run = start(catalog, shards=9)
for shard in range(5):
    catalog.commit(run.id, {shard: [made_up(shard)]})
input("written\\n")
"""


def await_codes_in_the_file_alone(path, count):
    deadline = time.monotonic() + 30
    while True:
        # Were this process to close the file, it would lose SQLite's locks on it.
        subprocess.run(["cp", path, path.with_name("alone.db")], check=True)
        with suppress(InputError), Catalog(path.with_name("alone.db")) as copy:
            if copy.count() == count:
                return
        assert time.monotonic() < deadline, "the commits never reached the file"
        time.sleep(0.2)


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
