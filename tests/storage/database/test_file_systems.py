"""Catalogs on network file systems. The disk is local, and only the table of mounts says otherwise."""

import shutil
import sqlite3
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from pathlib import Path, PureWindowsPath

import psutil
import pytest
from catalogs import contents, finish, made_up, start

from eaqcc.core import InputError, JobError
from eaqcc.storage import Catalog
from eaqcc.storage.database.backends import _connect_read_only
from eaqcc.storage.database.file_systems import FileSystem, file_system

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the table of mounts is Linux's")


@pytest.fixture
def path(tmp_path):
    (tmp_path / "my home").mkdir()
    return tmp_path / "my home/eaqcc.db"


@pytest.fixture
def mount(path, tmp_path, monkeypatch):
    """Adds a mount to the table, at the catalog's folder by default. `kind` may be "DEVICE type KIND"."""
    table = tmp_path / "proc/self/mounts"
    table.parent.mkdir(parents=True)
    table.write_text("/dev/sda1 / ext4 rw 0 0\n")
    monkeypatch.setattr(psutil, "PROCFS_PATH", str(tmp_path / "proc"))
    monkeypatch.delenv("EAQCC_DB_JOURNAL", raising=False)

    def add(kind, options="rw", folder=path.parent):
        escaped = str(folder).replace(" ", r"\040")
        device, _, kind = kind.rpartition(" type ")
        table.write_text(f"{table.read_text()}{device or 'server:/export'} {escaped} {kind} {options} 0 0\n")

    return add


def journal(path):
    with closing(sqlite3.connect(path)) as connection:
        return connection.execute("PRAGMA journal_mode").fetchone()[0]


def files_while_writing(location, folder):
    with Catalog(location, write=True) as catalog:
        finish(catalog, [made_up("a")])
        return sorted(file.name for file in folder.iterdir())


@pytest.mark.parametrize(
    ("kind", "options"),
    [
        ("nfs4", "rw,vers=4.2,hard,local_lock=none"),
        ("lustre", "rw,flock,lazystatfs"),
        ("gpfs", "rw"),
        ("beegfs", "rw"),
        ("fuse.glusterfs", "rw"),
        ("fuse.unheard-of", "rw"),
        ("unheard-of type fuse", "rw"),
    ],
)
def test_a_shared_disk_gets_a_rollback_journal_and_one_file(path, mount, kind, options):
    mount("autofs")
    mount(kind, options)
    assert files_while_writing(path, path.parent) == [path.name]
    assert journal(path) == "delete"


@pytest.mark.parametrize("local", ["xfs", "/dev/sdb1 type fuseblk"])
def test_the_innermost_mount_of_the_real_file_decides(path, mount, tmp_path, local):
    mount(local)
    mount("nfs", folder=tmp_path)
    mount("nfs", folder=tmp_path / "my")
    (tmp_path / "link.db").symlink_to(path)
    assert "eaqcc.db-wal" in files_while_writing(tmp_path / "link.db", path.parent)


@pytest.mark.parametrize(
    ("kind", "options", "named"),
    [
        ("nfs", "rw,nolock", "nfs, mounted with nolock"),
        ("lustre", "rw,localflock", "lustre, mounted with localflock"),
        ("fuse.sshfs", "rw", "sshfs"),
        ("sshfs#ada@host: type fuse", "rw", "sshfs"),
        ("blobfuse2 type fuse", "rw", "blobfuse2"),
        ("mountpoint-s3 type fuse", "rw", "mountpoint-s3"),
    ],
)
def test_without_shared_locks_a_catalog_is_read_but_not_written(
    path, mount, monkeypatch, kind, options, named
):
    files_while_writing(path, path.parent)
    before = path.read_bytes()
    mount(kind, options)
    for target in (path, path.with_name("new.db")):
        with pytest.raises(InputError, match=rf"\({named}\).*local disk"):
            Catalog(target, write=True)
    with Catalog(path) as catalog:
        assert catalog.count() == 1
    assert (list(path.parent.iterdir()), path.read_bytes()) == ([path], before)

    monkeypatch.setenv("EAQCC_DB_JOURNAL", "rollback")
    assert files_while_writing(path, path.parent) == [path.name]
    monkeypatch.setenv("EAQCC_DB_JOURNAL", "off")
    with pytest.raises(InputError, match="give wal or rollback"):
        Catalog(path)


def test_real_fuse_mounts_as_the_kernel_lists_them(path, mount, tmp_path):
    """They are made in a private namespace, and only its table of mounts is kept."""
    options = "fd=3,rootmode=40000,user_id=0,group_id=0"
    script = f'mount -i -t "$1" -o {options} "$0" "$2" 3<>/dev/fuse && cat /proc/self/mounts'
    for device, kind, expected in [
        ("blobfuse2", "fuse", FileSystem(shared=True, without_locks="blobfuse2")),
        ("remote:", "fuse.rclone", FileSystem(shared=True, without_locks="rclone")),
        ("unheard-of", "fuse", FileSystem(shared=True)),
    ]:
        command = ["unshare", "--map-root-user", "--mount", "sh", "-c", script, device, kind, path.parent]
        if not shutil.which("unshare") or (table := subprocess.run(command, capture_output=True)).returncode:
            pytest.skip("FUSE may not be mounted here")
        (tmp_path / "proc/self/mounts").write_bytes(table.stdout)
        assert file_system(path) == expected


def test_a_catalog_from_a_local_disk_never_uses_shared_memory_there(path, mount):
    with Catalog(path, write=True) as catalog:
        finish(catalog, [made_up("b")], degree=2)
        before = contents(catalog)
    mount("nfs")
    with Catalog(path) as catalog:
        assert [list(path.parent.glob("*-shm")) for _ in catalog.records()] == [[]]
        assert contents(catalog) == before
    assert journal(path) == "wal"
    assert files_while_writing(path, path.parent) == [path.name]
    assert journal(path) == "delete"


def test_a_windows_network_path_is_a_shared_disk(path, monkeypatch):
    """The path's first two folders play the server and the share, since Linux reads //a/b as /a/b."""

    class OnAServer(type(path)):
        drive = property(lambda self: PureWindowsPath(f"/{self}").drive)

        def as_uri(self):
            return PureWindowsPath(f"/{self}").as_uri()

    resolve = Path.resolve
    monkeypatch.setattr(Path, "resolve", lambda self: OnAServer(resolve(self)))
    assert not path.resolve().as_uri().startswith("file:///")
    assert files_while_writing(path, path.parent) == [path.name]
    assert journal(path) == "delete"
    with Catalog(path) as catalog, closing(_connect_read_only(path.resolve())) as reader:
        assert [(catalog.count(),)] == reader.execute("SELECT count(*) FROM codes").fetchall() == [(1,)]


def test_a_log_that_is_in_use_elsewhere_is_left_alone(path, mount, monkeypatch):
    monkeypatch.setenv("EAQCC_DB_PATIENCE", "0")
    monkeypatch.setattr("eaqcc.storage.database.backends._LOCK_WAIT_SECONDS", 0.05)
    with Catalog(path, write=True) as on_the_file_server:
        mount("nfs")
        with pytest.raises(JobError, match="locked by another process"):
            Catalog(path, write=True)
        assert finish(on_the_file_server, [made_up("a")]).finished


def test_writers_and_a_long_query_take_turns(path, mount, monkeypatch):
    monkeypatch.setattr("eaqcc.storage.database.backends._LOCK_WAIT_SECONDS", 0.02)
    mount("nfs")

    def write(shards):
        with Catalog(path, write=True) as own:
            for shard in shards:
                own.commit(run.id, {shard: [made_up(shard)]})

    with Catalog(path, write=True) as catalog, ThreadPoolExecutor() as threads:
        run = catalog.commit(start(catalog, shards=11).id, {10: [made_up(name) for name in "ab"]})
        listing = catalog.records()
        next(listing)
        writers = [threads.submit(write, range(first, 10, 2)) for first in (0, 1)]
        with pytest.raises(TimeoutError):
            writers[0].result(0.3)
        assert len(list(listing)) == 1
        for writer in writers:
            writer.result()
        assert (catalog.runs()[0].exhaustive, catalog.count()) == (True, 12)
