"""Transactions, through which all database access goes. Each is retried, or ends in a clear error."""

import logging
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TypeVar

from sqlalchemy import Connection
from sqlalchemy.exc import DBAPIError

from ...core.errors import EaqccError
from .backends import Backend
from .errors import Failure, classify, reason

Result = TypeVar("Result")

_log = logging.getLogger(__name__)


class Database:
    """A database that runs functions in transactions.

    On a lock or a lost connection it tries again, for up to `patience` seconds.

    A commit can succeed though the server's reply is lost, so all work must be safe to do twice.
    """

    def __init__(self, backend: Backend, name: str, patience: float, secrets: Sequence[str] = ()) -> None:
        self.name = name
        self._backend = backend
        self._patience = patience
        self._secrets = secrets
        self._was_reached = False

    def read(self, work: Callable[[Connection], Result]) -> Result:
        """The result of `work` in a read transaction, which sees one snapshot of the database."""
        return self._run(self._backend.begin_read, work)

    def write(self, work: Callable[[Connection], Result]) -> Result:
        """The result of `work` in a write transaction. Only one writer runs at a time."""
        result = self._run(self._backend.begin_write, work)
        if self._backend.checkpoints:
            self._backend.checkpoints.after_commit()
        return result

    @contextmanager
    def snapshot(self) -> Iterator[Connection]:
        """A connection in a read transaction, for streaming rows to a caller.

        Rows that were handed out cannot be taken back, so only the start of the transaction is retried.
        """
        connection = self._retry(lambda: self._begin(self._backend.begin_read))
        try:
            with connection:
                yield connection
                connection.commit()
        except DBAPIError as error:
            raise self._explain(error) from None

    def allow_readers_while_writing(self) -> None:
        """Give an SQLite file the journal that is safe on its disk. The setting stays with the file."""
        if self._backend.set_journal:
            self._run(self._backend.set_journal, lambda _: None)

    def close(self) -> None:
        if self._backend.checkpoints:
            self._backend.checkpoints.close()
        self._backend.engine.dispose()

    def _begin(self, statement: str) -> Connection:
        """A new connection on which `statement` has begun a transaction."""
        connection = self._backend.engine.connect()
        self._was_reached = True
        try:
            if statement:
                connection.exec_driver_sql(statement).close()
        except BaseException:
            connection.close()
            raise
        return connection

    def _run(self, begin: str, work: Callable[[Connection], Result]) -> Result:
        def attempt() -> Result:
            with self._begin(begin) as connection:
                result = work(connection)
                connection.commit()
                return result

        return self._retry(attempt)

    def _retry(self, attempt: Callable[[], Result]) -> Result:
        """The result of `attempt`, which is called again after a lock or a lost connection.

        Any other failure is raised at once, and these are raised when `patience` seconds have passed.
        """
        first_failure, pause, warned = None, 0.02, False
        while True:
            try:
                return attempt()
            except DBAPIError as error:
                failure, explained = classify(error), self._explain(error)
            first_failure = first_failure or time.monotonic()
            waited = time.monotonic() - first_failure
            # A server that never answered is more likely misspelt than restarting.
            transient = failure is Failure.LOCKED or (failure is Failure.UNREACHABLE and self._was_reached)
            if not transient or waited >= self._patience:
                raise explained
            if waited > 1 and not warned:
                warned = True
                _log.warning(
                    "%s is %s; trying for up to %g s", self.name, failure.name.lower(), self._patience
                )
            time.sleep(pause)
            pause = min(2 * pause, 1)

    def _explain(self, error: DBAPIError) -> EaqccError:
        """The error to show the user for a database's own error."""
        return classify(error).error(self.name, reason(error, self._secrets))
