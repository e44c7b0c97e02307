"""A throwaway Postgres server, reached through a socket in its own folder and never over the network."""

import itertools
import os
import shutil
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

PASSWORD = "hush-hush-7351"

_ACCESS = "local all postgres trust\nlocal all all scram-sha-256\n"
_SETTINGS = "listen_addresses = ''\nshared_buffers = 256MB\ndynamic_shared_memory_type = mmap\n"


def server_binaries():
    """The folder that holds initdb, or None. Debian keeps it off the PATH."""
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    return found and Path(found).resolve().parent


class Postgres:
    """A server whose databases belong to the user `eaqcc`, who must give PASSWORD."""

    def __init__(self, folder, fsync):
        self.folder = folder
        self._numbers = itertools.count()
        # Postgres refuses to run as root.
        self._user = "postgres" if os.geteuid() == 0 else None
        if self._user:
            shutil.chown(folder, self._user)
        self._run("initdb", "--no-sync", "--auth=trust", "--username=postgres", "--encoding=UTF8")
        (folder / "data/pg_hba.conf").write_text(_ACCESS)
        with (folder / "data/postgresql.conf").open("a") as settings:
            settings.write(f"{_SETTINGS}fsync = {fsync}\nunix_socket_directories = '{folder}'\n")

    @property
    def running(self):
        return (self.folder / "data/postmaster.pid").exists()

    def start(self):
        if not self.running:
            self._run("pg_ctl", "--wait", f"--log={self.folder}/log", "start")

    def stop(self, mode="fast"):
        """`immediate` is a crash, from which the next start must recover."""
        if self.running:
            self._run("pg_ctl", "--wait", f"--mode={mode}", "stop")

    def restart(self, mode="fast"):
        self.stop(mode)
        self.start()

    def new_database(self):
        """The URL, with its password, of a new and empty database."""
        name = f"catalog{next(self._numbers)}"
        self.start()
        self.execute(f"CREATE DATABASE {name} OWNER eaqcc")
        return f"postgresql://eaqcc:{PASSWORD}@/{name}?host={self.folder}"

    def execute(self, statement, database="postgres"):
        """Run SQL as the superuser, and return its rows if it has any."""
        import psycopg

        with psycopg.connect(
            host=str(self.folder), user="postgres", dbname=database, autocommit=True
        ) as session:
            cursor = session.execute(statement)
            return cursor.fetchall() if cursor.description else None

    def _run(self, program, *arguments):
        command = [server_binaries() / program, f"--pgdata={self.folder}/data", *arguments]
        done = subprocess.run(command, user=self._user, cwd=self.folder, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr


@contextmanager
def throwaway_postgres(*, fsync=False):
    """A server's crash loses nothing even without `fsync`, so only a benchmark needs it."""
    with tempfile.TemporaryDirectory(prefix="eaqcc-pg-") as folder:
        server = Postgres(Path(folder), fsync)
        try:
            server.start()
            server.execute(f"CREATE USER eaqcc PASSWORD '{PASSWORD}'")
            yield server
        finally:
            server.stop("immediate")


@pytest.fixture(scope="session")
def postgres():
    if not server_binaries():
        reason = "no Postgres server binary (initdb) is installed; Debian's package is postgresql"
        if os.environ.get("EAQCC_REQUIRE_POSTGRES") == "1":
            pytest.fail(reason)
        pytest.skip(reason)
    with throwaway_postgres() as server:
        yield server
