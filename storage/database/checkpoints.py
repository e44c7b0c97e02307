"""Keeping an SQLite catalog's own file up to date, so that it is worth copying even after a kill."""

import sqlite3
import threading
from collections.abc import Callable
from contextlib import closing

_SECONDS_BEHIND = 1.0


class Checkpoints:
    """Moves commits from the write-ahead log into the file, within about a second.

    SQLite would wait for a thousand pages, which a search for the best codes may not write in days.
    """

    def __init__(self, connect: Callable[[], sqlite3.Connection]) -> None:
        self._connect = connect
        self._lock = threading.Lock()
        self._timer: threading.Timer | None = None
        self._is_first = True

    def after_commit(self) -> None:
        with self._lock:
            # The first commit may have made the tables, without which the file is no catalog.
            is_done = self._is_first and self._checkpoint()
            self._is_first = False
            if not is_done and not self._timer:
                self._schedule()

    def close(self) -> None:
        """SQLite makes the last checkpoint by itself, as its last connection closes."""
        with self._lock:
            if self._timer:
                self._timer.cancel()
            self._timer = None

    def _schedule(self) -> None:
        self._timer = threading.Timer(_SECONDS_BEHIND, self._when_due)
        self._timer.daemon = True
        self._timer.start()

    def _when_due(self) -> None:
        with self._lock:
            if self._timer is threading.current_thread():
                self._timer = None
                if not self._checkpoint():
                    self._schedule()

    def _checkpoint(self) -> bool:
        """False if a query still reads older pages. It waits for nobody."""
        try:
            with closing(self._connect()) as connection:
                busy, logged, moved = connection.execute("PRAGMA wal_checkpoint(PASSIVE)").fetchone()
        except sqlite3.Error:
            # The log keeps the commits, and the next one brings another try or reports the cause.
            return True
        return bool(not busy and moved == logged)
