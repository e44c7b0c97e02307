"""Checkpoints of an SQLite catalog: moving its commits from the write-ahead log into the main file.

SQLite's automatic checkpoints are switched off, for two reasons. They wait for a thousand pages, which a
search for the best codes may not write in days, so a copy of the file would lack most of the work. And they
can overlap with another connection's commit, which SQLite before 3.51.3, 3.50.7 and 3.44.6 may then lose.
"""

import sqlite3
import threading
import time
from collections.abc import Callable
from contextlib import closing

_SECONDS_BEHIND = 1.0


class Checkpoints:
    """Makes a checkpoint within about a second of each commit, while no connection is writing.

    A busy writer makes it between two of its commits, and a timer makes it for a writer that has gone quiet.
    `connect` opens a new connection to the file.
    """

    def __init__(self, connect: Callable[[], sqlite3.Connection]) -> None:
        self._connect = connect
        self._lock = threading.Lock()
        self._timer: threading.Timer | None = None
        # The first commit is moved at once: it may have made the tables, which make the file a catalog.
        self._due = time.monotonic()

    def after_commit(self) -> None:
        """Make a checkpoint if one is due, and otherwise set the timer to make it later."""
        with self._lock:
            is_done = time.monotonic() >= self._due and self._checkpoint()
            if not is_done and not self._timer:
                self._schedule()

    def close(self) -> None:
        """Stop the timer. The file's last connection makes a checkpoint as it closes, under a full lock."""
        with self._lock:
            if self._timer:
                self._timer.cancel()
            self._timer = None

    def _schedule(self) -> None:
        self._timer = threading.Timer(_SECONDS_BEHIND, self._when_due)
        self._timer.daemon = True
        self._timer.start()

    def _when_due(self) -> None:
        """Make the timer's checkpoint, and set the timer again if a connection was in the way."""
        with self._lock:
            if self._timer is threading.current_thread():
                self._timer = None
                if not self._checkpoint():
                    self._schedule()

    def _checkpoint(self) -> bool:
        """Try once to make a checkpoint, without waiting.

        Returns False if it must be tried again, because a writer or a query of older pages was in the way.
        """
        try:
            # One connection holds the write lock, which keeps out the writers of every process, while the
            # other moves the pages. A FULL checkpoint would not do: if it cannot get that lock, it goes on.
            with closing(self._connect()) as guard, closing(self._connect()) as mover:
                guard.execute("PRAGMA busy_timeout = 0")
                guard.execute("BEGIN IMMEDIATE")
                busy, logged, moved = mover.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchone()
        except sqlite3.Error as error:
            # After any other error the log still has the commits. The next commit tries again, or reports it.
            return not error.sqlite_errorname.startswith("SQLITE_BUSY")
        self._due = time.monotonic() + _SECONDS_BEHIND
        return bool(not busy and moved == logged)
