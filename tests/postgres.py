"""A throwaway Postgres server, reached through a socket in its own folder and never over the network."""

import itertools
import os
import shutil
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

PASSWORD = "hush-hush-7351"

_ACCESS = "local all postgres trust\nlocal all all scram-sha-256\n"
_SETTINGS = "listen_addresses = ''\nshared_buffers = 256MB\ndynamic_shared_memory_type = mmap\n"
_EMPTY_IT = """
SELECT pg_terminate_backend(pid) FROM pg_stat_activity
    WHERE datname = current_database() AND usename = 'eaqcc';
DROP SCHEMA public CASCADE;
CREATE SCHEMA public AUTHORIZATION eaqcc;
GRANT USAGE ON SCHEMA public TO PUBLIC
"""


def server_binaries():
    """The folder that holds initdb, or None. Debian keeps it off the PATH."""
    found = shutil.which("initdb") or max(Path("/usr/lib/postgresql").glob("*/bin/initdb"), default=None)
    return found and Path(found).resolve().parent


class Postgres:
    """A server whose databases belong to the user `eaqcc`, who must give PASSWORD."""

    def __init__(self, folder, fsync):
        self.folder = folder
        self._numbers = itertools.count()
        self._used, self._spare = [], []
        # Postgres refuses to run as root.
        self.user = "postgres" if os.geteuid() == 0 else None
        if self.user:
            shutil.chown(folder, self.user)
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
        """The URL, with its password, of an empty database."""
        self.start()
        if self._spare:
            name = self._spare.pop()
            self.execute(_EMPTY_IT, name)
        else:
            name = f"catalog{next(self._numbers)}"
            self.execute(f"CREATE DATABASE {name} OWNER eaqcc")
        self._used.append(name)
        return f"postgresql://eaqcc:{PASSWORD}@/{name}?host={self.folder}"

    def take_back_databases(self):
        """Let `new_database` empty and reuse them. Each has 300 files, which are slow to make and delete."""
        self._spare += self._used
        self._used.clear()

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
        done = subprocess.run(command, user=self.user, cwd=self.folder, capture_output=True, text=True)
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


def require(found, program, package):
    """Skip a test whose program is missing, except where all of them must run."""
    if not found:
        reason = f"{program} is not installed; Debian's package is {package}"
        if os.environ.get("EAQCC_REQUIRE_POSTGRES") == "1":
            pytest.fail(reason)
        pytest.skip(reason)
    return found


@contextmanager
def pgbouncer(server, url):
    """The URL of the same database behind PgBouncer, whose one session serves all clients' transactions."""
    found = shutil.which("pgbouncer") or shutil.which("pgbouncer", path="/usr/sbin")
    program = require(found, "PgBouncer", "pgbouncer")
    name, folder = url.partition("?")[0].rpartition("/")[2], server.folder
    (folder / "users").write_text(f'"eaqcc" "{PASSWORD}"\n')
    (folder / "pgbouncer.ini").write_text(
        f"[databases]\n{name} = host={folder}\n"
        f"[pgbouncer]\nlisten_addr =\nlisten_port = 6432\nunix_socket_dir = {folder}\n"
        f"auth_type = scram-sha-256\nauth_file = {folder}/users\n"
        "pool_mode = transaction\ndefault_pool_size = 1\n"
    )
    with subprocess.Popen([program, "--quiet", "pgbouncer.ini"], user=server.user, cwd=folder) as process:
        try:
            while not (folder / ".s.PGSQL.6432").exists():
                assert process.poll() is None, "PgBouncer did not start"
                time.sleep(0.02)
            yield f"{url}&port=6432"
        finally:
            process.kill()
            (folder / ".s.PGSQL.6432").unlink(missing_ok=True)


@pytest.fixture(scope="session")
def postgres_server():
    require(server_binaries(), "the Postgres server (initdb)", "postgresql")
    with throwaway_postgres() as server:
        yield server


@pytest.fixture
def postgres(postgres_server):
    """The one server of all tests. The databases that a test gets from it last until that test ends."""
    yield postgres_server
    postgres_server.take_back_databases()
