"""How each kind of database is connected to, and how its transactions begin.

Everywhere, a reader sees one snapshot and writers take turns. So no write has a race to think about.
"""

import os
import sqlite3
from dataclasses import dataclass
from pathlib import Path

from sqlalchemy import Engine, NullPool, QueuePool, StaticPool, create_engine
from sqlalchemy.exc import ArgumentError

from ...core.errors import InputError
from .errors import Failure
from .location import Server

# A wait inside the database is deaf to Ctrl-C, so it is brief, and the transaction helper repeats it.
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
    """An engine, and the statements that begin its transactions."""

    engine: Engine
    begin_read: str
    begin_write: str


def scratch_backend() -> Backend:
    """A private database. SQLite keeps it in memory while it is small, and leaves no file behind.

    All readers share the one connection, so they begin no transaction.
    """
    engine = create_engine("sqlite://", poolclass=StaticPool, creator=lambda: _connect(""))
    return Backend(engine, "", "BEGIN")


def sqlite_backend(path: Path, *, create: bool) -> Backend:
    path = path.resolve()
    if create or is_writable(path):
        # Even a query opens for writing where it may: only then does SQLite remove its side files.
        uri = f"{path.as_uri()}?mode={'rwc' if create else 'rw'}"
        engine = create_engine(
            "sqlite://", poolclass=QueuePool, max_overflow=-1, creator=lambda: _connect(uri)
        )
    else:
        engine = create_engine("sqlite://", poolclass=NullPool, creator=lambda: _connect_read_only(path))
    return Backend(engine, "BEGIN", "BEGIN IMMEDIATE")


def postgres_backend(server: Server) -> Backend:
    try:
        engine = create_engine(
            server.url.update_query_dict(
                {key: value for key, value in _NOTICE_SILENT_SERVER.items() if key not in server.url.query}
            ),
            client_encoding="utf8",
            isolation_level="READ COMMITTED",
            max_overflow=-1,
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
    """Whether the file may be written, and the side files that come with it."""
    return os.access(path.parent, os.W_OK) and (not path.exists() or os.access(path, os.W_OK))


def _connect(uri: str, kind: type[sqlite3.Connection] = sqlite3.Connection) -> sqlite3.Connection:
    connection = sqlite3.connect(
        uri, uri=True, timeout=_LOCK_WAIT_SECONDS, isolation_level=None, check_same_thread=False, factory=kind
    )
    try:
        # With a write-ahead log, NORMAL can lose the last commits to a power cut, but only whole ones.
        for setting in ("foreign_keys = ON", "synchronous = NORMAL", "cache_size = -32768"):
            connection.execute(f"PRAGMA {setting}")
    except sqlite3.Error:
        connection.close()
        raise
    return connection


def _connect_read_only(path: Path) -> sqlite3.Connection:
    """With no log beside it, nobody is writing the file, and SQLite must be kept from making a log."""
    opened = _last_change(path)
    if path.with_name(f"{path.name}-wal").exists():
        return _connect(f"{path.as_uri()}?mode=ro")

    class Unlocked(sqlite3.Connection):
        """It holds no lock, so what it read is void if the file's owner wrote meanwhile."""

        def commit(self) -> None:
            if _last_change(path) != opened:
                error = sqlite3.OperationalError("it was written while being read")
                error.sqlite_errorname = "SQLITE_BUSY"
                raise error

    return _connect(f"{path.as_uri()}?immutable=1", Unlocked)


def _last_change(path: Path) -> int | None:
    return path.stat().st_mtime_ns if path.exists() else None
