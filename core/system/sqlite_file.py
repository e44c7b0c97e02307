"""Naming a file to SQLite, and recognizing SQLite's files without harm to its locks.

POSIX drops every lock that a process holds on a file as soon as the process closes any descriptor of it. Once
a catalog's locks are gone, another process may delete its log, and commits are lost. SQLite keeps its own
descriptors open for as long as it holds a lock, so only SQLite may open these files.
"""

import os
import re
import sqlite3
from contextlib import closing
from pathlib import Path, PurePath

_SIDE_FILE = re.compile(r"-(wal|shm|journal)$")


def sqlite_uri(path: PurePath, options: str) -> str:
    r"""The URI by which SQLite opens the absolute `path`, with the query `options`.

    SQLite refuses a URI that names a host, so the server of a Windows network path is written into the path.

    >>> from pathlib import PureWindowsPath
    >>> sqlite_uri(PureWindowsPath(r"\\server\share\eaqcc.db"), "mode=ro")
    'file:////server/share/eaqcc.db?mode=ro'
    """
    return f"{re.sub('^file://(?!/)', 'file:////', path.as_uri())}?{options}"


def belongs_to_sqlite(path: Path) -> bool:
    """Whether `path` is an SQLite database, or the name of one's log or shared memory.

    Call this before opening a file that a user has named, wherever a catalog may be open.
    """
    real = os.path.realpath(path)
    # The database is tried first, since even SQLite would drop the locks on a side file that it took for one.
    return any(map(_is_database, dict.fromkeys([_SIDE_FILE.sub("", real), real])))


def _is_database(name: str) -> bool:
    """Whether SQLite takes the file for a database, whole or damaged. No lock or log is made."""
    # SQLite takes a file of one byte or none for an empty database, and would wait for ever on a pipe.
    if not os.path.isfile(name) or Path(name).stat().st_size < 2:  # noqa: PTH113 (Path.is_file may raise)
        return False
    try:
        with closing(sqlite3.connect(sqlite_uri(Path(name), "mode=ro&immutable=1"), uri=True)) as connection:
            connection.execute("PRAGMA schema_version")
    except sqlite3.Error as error:
        return not error.sqlite_errorname.startswith(("SQLITE_NOTADB", "SQLITE_CANTOPEN"))
    return True
