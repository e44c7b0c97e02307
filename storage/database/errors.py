"""Turning a database's errors into messages that name the cause and the remedy."""

from collections.abc import Iterable
from enum import Enum

from sqlalchemy.exc import DBAPIError

from ...core.errors import EaqccError, InputError, JobError


class Failure(Enum):
    """A kind of database failure. Its value is the class of error to raise, and the message's template."""

    LOCKED = JobError, "{name} is locked by another process ({reason}); let that finish, then run this again"
    UNREACHABLE = JobError, "cannot reach {name} ({reason}); check the URL, and that the server is running"
    FULL = JobError, "the disk of {name} is full ({reason}); earlier work is kept: free space and run again"
    UNWRITTEN = (
        JobError,
        "cannot read or write {name} ({reason}); earlier work is kept: check for a full disk or a quota, "
        "and run again",
    )
    READ_ONLY = InputError, "{name} is read-only ({reason}); get write access, or use a copy that you own"
    DENIED = InputError, "no access to {name} ({reason}); check the user, password and permissions"
    MAY_NOT_CREATE = (
        InputError,
        "your role may not create tables in {name} ({reason}); have the database's owner run "
        "`GRANT USAGE, CREATE ON SCHEMA public TO your_role`, or use a database that you own",
    )
    NOT_GRANTED = (
        InputError,
        "your role lacks a privilege in {name} ({reason}); have its owner GRANT it, or connect as the owner",
    )
    STRANDED_LOG = (
        InputError,
        "a search that was killed or is running left part of {name} in {reason}, which cannot be read "
        "without write access and locks; copy both files to a local folder of your own, and open the copy",
    )
    NO_LOCKS = (
        InputError,
        "{name} is on a file system whose locks other machines do not see ({reason}), where SQLite can be "
        "damaged; name a file on a local disk and copy it here afterwards, or use Postgres. If only one "
        "machine will ever open it at a time, set EAQCC_DB_JOURNAL=rollback",
    )
    MISSING = InputError, "the server has no database for {name} ({reason}); make it with `createdb`"
    BAD_OPTION = InputError, "{name} has an option that cannot be used ({reason}); correct the URL"
    NOT_A_CATALOG = InputError, "{name} is not an eaqcc catalog ({reason}); name one that a search made"
    DAMAGED = InputError, "{name} is damaged ({reason}); restore a copy, or search into a new catalog"
    OTHER = JobError, "{name} refused the request ({reason}); earlier work is kept"

    def error(self, name: str, reason: str) -> EaqccError:
        """The error to raise for this failure of the catalog `name`, with `reason` in its message."""
        kind, message = self.value
        raised: EaqccError = kind(message.format(name=name, reason=reason))
        return raised


_SQLITE_NAMES = {
    "SQLITE_BUSY": Failure.LOCKED,
    "SQLITE_LOCKED": Failure.LOCKED,
    "SQLITE_PROTOCOL": Failure.LOCKED,
    "SQLITE_FULL": Failure.FULL,
    "SQLITE_IOERR": Failure.UNWRITTEN,
    "SQLITE_READONLY": Failure.READ_ONLY,
    "SQLITE_CANTOPEN": Failure.DENIED,
    "SQLITE_NOTADB": Failure.NOT_A_CATALOG,
    "SQLITE_CORRUPT": Failure.DAMAGED,
}
_POSTGRES_STATES = {
    "08": Failure.UNREACHABLE,
    "57P": Failure.UNREACHABLE,
    "25P03": Failure.UNREACHABLE,
    "55P03": Failure.LOCKED,
    "40": Failure.LOCKED,
    "53100": Failure.FULL,
    "58": Failure.UNWRITTEN,
    "25006": Failure.READ_ONLY,
    "42501": Failure.NOT_GRANTED,
    "3F000": Failure.MAY_NOT_CREATE,
    "42P01": Failure.DAMAGED,
    "XX": Failure.DAMAGED,
}
# A refused connection carries no state code, nor does a missing table in SQLite.
_PHRASES = {
    "password": Failure.DENIED,
    "pg_hba.conf": Failure.DENIED,
    'role "': Failure.DENIED,
    "authentication failed": Failure.DENIED,
    "permission denied": Failure.DENIED,
    "no such database": Failure.MISSING,
    "unsupported startup parameter": Failure.BAD_OPTION,
    "does not exist": Failure.MISSING,
    "invalid ": Failure.BAD_OPTION,
    "bad value": Failure.BAD_OPTION,
    "no such table": Failure.DAMAGED,
    "no such column": Failure.DAMAGED,
}


def classify(error: DBAPIError) -> Failure:
    """The kind of failure that a database error stands for, by its code or else by its wording."""
    code = getattr(error.orig, "sqlite_errorname", None) or getattr(error.orig, "sqlstate", None) or ""
    if code == "42501" and (error.statement or "").lstrip().startswith("CREATE TABLE"):
        return Failure.MAY_NOT_CREATE
    for prefix, failure in (_SQLITE_NAMES | _POSTGRES_STATES).items():
        if code.startswith(prefix):
            return failure
    if error.connection_invalidated:
        return Failure.UNREACHABLE
    for phrase, failure in _PHRASES.items():
        if phrase in str(error.orig):
            return failure
    return Failure.OTHER if code else Failure.UNREACHABLE


def reason(error: DBAPIError, secrets: Iterable[str]) -> str:
    """The first line of a database error's own message, with each of `secrets` masked."""
    text = str(error.orig)
    for secret in secrets:
        text = text.replace(secret, "***")
    return " ".join(text.strip().partition("\n")[0].split())
