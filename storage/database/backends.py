"""How each kind of database is connected to, and how its transactions begin.

In every database a reader sees one snapshot and writers take turns, so two writes never race.
"""

import os
import sqlite3
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from sqlalchemy import Engine, NullPool, QueuePool, StaticPool, create_engine
from sqlalchemy.exc import ArgumentError

from ...core.errors import InputError
from ...core.system.ray_job import is_in_ray_job
from ...core.system.sqlite_file import sqlite_uri
from .checkpoints import Checkpoints
from .errors import Failure
from .file_systems import LOCAL, FileSystem, file_system
from .location import Server

# Ctrl-C cannot interrupt a wait inside the database, so each wait is brief, and `Database` tries again.
_LOCK_WAIT_SECONDS = 2
_WRITER_LOCK = int.from_bytes(b"eaqcc")

# Every query is made for an index, but a table that grows fast has no statistics to tell the planner so.
_USE_INDEXES = "SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off; SET LOCAL jit = off"

# A driver whose machine vanishes must not keep the lock, nor may a vanished server hang the driver.
_DROP_SILENT_WRITER = "SET LOCAL idle_in_transaction_session_timeout = '30s'"
_NOTICE_SILENT_SERVER = {
    "connect_timeout": "10",
    "keepalives_idle": "20",
    "keepalives_interval": "5",
    "keepalives_count": "4",
    "tcp_user_timeout": "40000",
}


@dataclass(frozen=True)
class Backend:
    """How to use one database: its SQLAlchemy engine, and the statements that begin its transactions.

    An SQLite file may also have a statement that sets its journal mode, and `Checkpoints` for its log.
    """

    engine: Engine
    begin_read: str
    begin_write: str
    set_journal: str | None = None
    checkpoints: Checkpoints | None = None


def scratch_backend() -> Backend:
    """The backend of a temporary database, which stays in memory while small and leaves no file.

    All readers share the one connection, so they begin no transaction.
    """
    engine = create_engine("sqlite://", poolclass=StaticPool, creator=lambda: _connect(""))
    return Backend(engine, "", "BEGIN")


def sqlite_backend(path: Path, *, create: bool) -> Backend:
    """The backend of an SQLite file. With `create`, the file is to be written, and is made if missing.

    It uses a write-ahead log on a local disk, and a rollback journal where machines share the file.
    """
    if create and not path.is_absolute() and is_in_ray_job():
        raise InputError(
            f"{path} is a relative path, and the working folder of a Ray job is thrown away; give --db an "
            "absolute path on a disk that outlives the job, or a postgresql:// URL"
        )
    name, path = str(path), path.resolve()
    disk = file_system(path)
    if create and disk.without_locks:
        raise Failure.NO_LOCKS.error(name, disk.without_locks)
    backend = partial(Backend, begin_read="BEGIN", begin_write="BEGIN IMMEDIATE")
    # Even a query opens for writing where it may: only then does SQLite remove its side files.
    uri = sqlite_uri(path, "mode=rwc" if create else "mode=rw")
    if disk.without_locks or not (create or (is_writable(path) and _has_room(uri, disk))):
        connect = partial(_connect_read_only, path, disk)
        return backend(create_engine("sqlite://", poolclass=NullPool, creator=connect))
    if disk.shared:
        # NFS is sure to show what other machines wrote only when a file is opened, so no connection is kept.
        engine = create_engine("sqlite://", poolclass=NullPool, creator=lambda: _connect(uri, shared=True))
        return backend(engine, set_journal="PRAGMA journal_mode = DELETE")
    return backend(
        create_engine("sqlite://", poolclass=QueuePool, max_overflow=-1, creator=lambda: _connect(uri)),
        set_journal="PRAGMA journal_mode = WAL",
        checkpoints=Checkpoints(lambda: _connect(sqlite_uri(path, "mode=rw"))),
    )


def postgres_backend(server: Server) -> Backend:
    """The backend of a Postgres database, in which writers take turns by an advisory lock."""
    try:
        _check_options(server)
        engine = create_engine(
            server.url.update_query_dict(
                {key: value for key, value in _NOTICE_SILENT_SERVER.items() if key not in server.url.query}
            ),
            client_encoding="utf8",
            isolation_level="READ COMMITTED",
            max_overflow=-1,
            # PgBouncer may give each transaction another session, which would lack the prepared statements.
            connect_args={"prepare_threshold": None},
        )
    except ImportError:
        raise InputError(
            f"{server.name} needs the Postgres driver, psycopg; run: pip install 'eaqcc[postgres]'"
        ) from None
    except ArgumentError:
        raise Failure.BAD_OPTION.error(server.name, "its host or port") from None
    wait = f"SET LOCAL lock_timeout = '{_LOCK_WAIT_SECONDS}s'"
    return Backend(
        engine,
        f"SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY; {_USE_INDEXES}; {wait}",
        f"{_USE_INDEXES}; {_DROP_SILENT_WRITER}; {wait}; SELECT pg_advisory_xact_lock({_WRITER_LOCK})",
    )


def is_writable(path: Path) -> bool:
    """Whether an SQLite file may be written, and its folder too, where SQLite makes its log files."""
    return os.access(path.parent, os.W_OK) and (not path.exists() or os.access(path, os.W_OK))


def _has_room(uri: str, disk: FileSystem) -> bool:
    """Whether the disk has room for the side files that SQLite makes even for a query, if it may write."""
    try:
        _connect(uri, shared=disk.shared).close()
    except sqlite3.Error as error:
        return not error.sqlite_errorname.startswith(("SQLITE_FULL", "SQLITE_IOERR", "SQLITE_CANTOPEN"))
    return True


def _check_options(server: Server) -> None:
    """Refuse a URL option that is not libpq's, since psycopg or SQLAlchemy might take it for their own."""
    from psycopg import pq

    known = {option.keyword.decode() for option in pq.Conninfo.get_defaults()}
    for key, values in server.url.normalized_query.items():
        if key not in known:
            raise Failure.BAD_OPTION.error(server.name, f"Postgres has no connection option {key!r}")
        if len(values) > 1 and key != "host":
            raise Failure.BAD_OPTION.error(server.name, f"{key!r} is given twice")


def _connect(
    uri: str, kind: type[sqlite3.Connection] = sqlite3.Connection, *, shared: bool = False
) -> sqlite3.Connection:
    """A new SQLite connection with eaqcc's settings. `shared` says that other machines may use the file."""
    connection = sqlite3.connect(
        uri, uri=True, timeout=_LOCK_WAIT_SECONDS, isolation_level=None, check_same_thread=False, factory=kind
    )
    try:
        if shared:
            _avoid_shared_memory(connection)
        # With a write-ahead log, NORMAL can lose the last commits to a power cut, but only whole ones.
        safety = "FULL" if shared else "NORMAL"
        for setting in ("foreign_keys = ON", f"synchronous = {safety}", "cache_size = -32768"):
            connection.execute(f"PRAGMA {setting}")
        connection.execute("PRAGMA wal_autocheckpoint = 0")  # checkpoints.py says why.
    except sqlite3.Error:
        connection.close()
        raise
    return connection


def _avoid_shared_memory(connection: sqlite3.Connection) -> None:
    """Lock out all other connections if the file still has the write-ahead log that a local disk gave it.

    Only in that mode does SQLite use a log without shared memory, which does not work between machines.
    """
    connection.execute("PRAGMA locking_mode = EXCLUSIVE")
    if connection.execute("PRAGMA journal_mode").fetchall() != [("wal",)]:
        connection.execute("PRAGMA locking_mode = NORMAL")
        connection.execute("PRAGMA schema_version").fetchall()  # The lock goes with the next read.


def _connect_read_only(path: Path, disk: FileSystem = LOCAL) -> sqlite3.Connection:
    """A read-only SQLite connection that leaves no log file beside the catalog.

    If there is no log, nobody is writing. The file is then opened as immutable, or SQLite would make a log.
    If there is a log and nobody is writing, SQLite indexes the log in memory, which needs no disk space.
    """
    opened = _last_change(path)

    class Unlocked(sqlite3.Connection):
        """A connection that holds no lock. Its commit fails if the file was written while it was read."""

        def commit(self) -> None:
            if _last_change(path) != opened:
                error = sqlite3.OperationalError("it was written while being read")
                error.sqlite_errorname = "SQLITE_BUSY"
                raise error

    logs = [log for end in ("wal", "journal") if (log := path.with_name(f"{path.name}-{end}")).exists()]
    if logs or disk.shared:
        kind = Unlocked if disk.without_locks else sqlite3.Connection
        try:
            return _connect(sqlite_uri(path, "mode=ro&readonly_shm=1"), kind, shared=disk.shared)
        except sqlite3.OperationalError as error:
            if error.sqlite_errorname.startswith(("SQLITE_BUSY", "SQLITE_PROTOCOL")):
                raise
        for log in logs:
            with suppress(FileNotFoundError):  # Its writer has just finished.
                if log.stat().st_size:
                    raise Failure.STRANDED_LOG.error(str(path), log.name)
    return _connect(sqlite_uri(path, "immutable=1"), Unlocked)


def _last_change(path: Path) -> int | None:
    """The time at which a file was last modified, in nanoseconds, or None if it is missing."""
    return path.stat().st_mtime_ns if path.exists() else None
