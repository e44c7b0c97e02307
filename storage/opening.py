"""Opening the database that holds a catalog, given the catalog's path or server."""

import math
import os
from pathlib import Path

from ..core.errors import InputError
from . import text_catalog
from .database.backends import is_writable, postgres_backend, scratch_backend, sqlite_backend
from .database.errors import Failure
from .database.location import Server
from .database.transactions import Database
from .database.upgrade import require_catalog, upgrade

DEFAULT_PATIENCE = 60.0


def is_text(place: Path | Server) -> bool:
    """Whether `place` is the path of a text catalog, which ends in .jsonl."""
    return isinstance(place, Path) and place.suffix.lower() == text_catalog.SUFFIX


def leaves_findings(place: Path | Server, *, write: bool) -> bool:
    """Whether the findings stay out of the opened database. The atlas's are read only when wanted."""
    return place == text_catalog.ATLAS and not write


def open_database(place: Path | Server, *, write: bool) -> Database:
    """The opened database of the catalog at `place`.

    With `write`, the catalog is created or upgraded to the current schema, and otherwise it is left as it is.
    A text catalog is loaded into a temporary database of the current schema.
    """
    if isinstance(place, Server):
        database = Database(postgres_backend(place), place.name, _patience(), place.secrets)
    else:
        _check_path(place, write=write)
        backend = scratch_backend() if is_text(place) else sqlite_backend(place, create=write)
        database = Database(backend, "the atlas" if place == text_catalog.ATLAS else str(place), _patience())
    try:
        if isinstance(place, Path) and is_text(place):
            with_findings = not leaves_findings(place, write=write)
            database.write(
                lambda connection: text_catalog.load(place, connection, with_findings=with_findings)
            )
        elif write:
            upgrade(database)
        else:
            require_catalog(database)
    except BaseException:
        database.close()
        raise
    return database


def _check_path(path: Path, *, write: bool) -> None:
    """Raise InputError unless `path` can be opened as a catalog, for writing if `write` is set."""
    try:
        exists = path.exists()
    except OSError as error:
        raise InputError(f"cannot use {path} as a catalog ({error.strerror}); give another path") from None
    if exists and not path.is_file():
        raise InputError(f"{path} is not a file; name a catalog, such as {path.parent / 'eaqcc.db'}")
    if exists and not os.access(path, os.R_OK):
        raise Failure.DENIED.error(str(path), "you may not read it")
    # SQLite would take a file of one byte for an empty database, and write over it.
    if exists and path.stat().st_size == 1:
        raise Failure.NOT_A_CATALOG.error(str(path), "it is one byte long")
    if not exists and not write:
        raise InputError(
            f"there is no catalog at {path}; make one with `eaqcc search`, name another with --db, "
            "or query the shipped one with --atlas"
        )
    if write and not path.parent.is_dir():
        raise InputError(f"cannot make {path}: there is no folder {path.parent}; make that first")
    if write and not is_writable(path.resolve()):
        raise Failure.READ_ONLY.error(str(path), "you may not write the file or its folder")


def _patience() -> float:
    """The seconds for which to retry a locked or unreachable database: EAQCC_DB_PATIENCE, or 60."""
    text = os.environ.get("EAQCC_DB_PATIENCE") or DEFAULT_PATIENCE
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not seconds >= 0:
        raise InputError(f"EAQCC_DB_PATIENCE is {text!r}; give a number of seconds, such as 600")
    return seconds
