"""Which schema a database holds, and how it is upgraded to the current one."""

import logging
from functools import partial
from pathlib import Path

from sqlalchemy import (
    Column,
    Connection,
    MetaData,
    PrimaryKeyConstraint,
    String,
    Table,
    func,
    inspect,
    select,
)

from ...core.errors import EaqccError, InputError
from ..tables import schema
from .backends import scratch_backend
from .copy_rows import copy_rows
from .missing_fields import complete, is_complete
from .transactions import Database

MIGRATIONS = Path(__file__).with_name("migrations")

_UPGRADED = "note: %s was upgraded to schema %d, which an older eaqcc cannot open"
_SLOW_COPY = (
    "note: %s has an older schema and cannot be written, so each query upgrades a copy; "
    "to do that only once, `eaqcc merge` it into a catalog of your own"
)
_MANY_CODES = 10_000

_log = logging.getLogger(__name__)


def require_catalog(database: Database) -> None:
    """Raise InputError unless the database holds a catalog that this release can read."""
    if database.read(partial(_version, name=database.name)) is None:
        raise InputError(f"{database.name} holds no catalog yet; `eaqcc search` makes one")


def upgrade(database: Database) -> None:
    """Bring a catalog or an empty database to the current schema. Any other database is refused untouched."""
    found = database.read(partial(_version, name=database.name))
    database.allow_readers_while_writing()
    if found != schema.SCHEMA_VERSION:
        database.write(partial(_migrate, name=database.name))
        if found:
            _log.warning(_UPGRADED, database.name, schema.SCHEMA_VERSION)
    complete(database)


def for_queries(database: Database, *, in_place: bool) -> Database:
    """A database in the current schema that has this catalog's contents.

    An older catalog is itself upgraded if `in_place` is set, it can be written, and its disk has room.
    Otherwise the result is an upgraded temporary copy.
    """
    if database.read(partial(_is_current, name=database.name)):
        return database
    if in_place:
        try:
            upgrade(database)
        except EaqccError:
            if database.read(_count_codes) > _MANY_CODES:
                _log.warning(_SLOW_COPY, database.name)
        else:
            return database
    copy = database.read(partial(_scratch_copy, name=database.name))
    copy.write(partial(_migrate, name=copy.name))
    complete(copy)
    return copy


def refuse_newer(version: object, known: int, name: str) -> int:
    """`version` as a number. Raises InputError if it is above `known`, the latest that this release reads."""
    if not str(version).isdecimal() or int(str(version)) > known:
        raise InputError(
            f"{name} is a catalog of version {version}, and this eaqcc reads up to version {known}; "
            "install a newer eaqcc"
        )
    return int(str(version))


def _version(connection: Connection, name: str) -> int | None:
    """The schema's version, or None for an empty database."""
    tables = inspect(connection).get_table_names()
    if not tables:
        return None
    if schema.VERSION_TABLE not in tables:
        raise InputError(
            f"{name} is not an eaqcc catalog: it holds other tables, such as {tables[0]!r}; "
            "name a catalog or, for a search, a new file or an empty database"
        )
    return stored_version(connection, name)


def stored_version(connection: Connection, name: str) -> int:
    """The schema version that a catalog records. Raises InputError if it is newer than this release's."""
    stamp = connection.exec_driver_sql(f"SELECT version_num FROM {schema.VERSION_TABLE}").scalar()
    return refuse_newer(stamp, schema.SCHEMA_VERSION, name)


def _is_current(connection: Connection, name: str) -> bool:
    """Whether the catalog has the current schema, and no code still waits for its new fields."""
    return stored_version(connection, name) == schema.SCHEMA_VERSION and is_complete(connection)


def _count_codes(connection: Connection) -> int:
    return connection.execute(select(func.count()).select_from(schema.codes)).scalar_one()


def _scratch_copy(source: Connection, name: str) -> Database:
    """A temporary SQLite copy of a catalog, in the same schema version as the original."""
    copy = Database(scratch_backend(), name, patience=0)
    copy.write(partial(_migrate, name=name, goal=str(stored_version(source, name))))
    copy_rows(source, copy)
    return copy


def _create(connection: Connection) -> None:
    """Make the current tables without any migration, and record their version as Alembic would."""
    schema.metadata.create_all(connection, checkfirst=False)
    key = PrimaryKeyConstraint("version_num", name=f"{schema.VERSION_TABLE}_pkc")
    stamp = Table(schema.VERSION_TABLE, MetaData(), Column("version_num", String(32)), key)
    stamp.create(connection)
    connection.execute(stamp.insert(), {"version_num": str(schema.SCHEMA_VERSION)})


def _migrate(connection: Connection, name: str, goal: str = "head") -> None:
    """Bring the database to the schema version `goal`, by running the migrations that it lacks.

    Alembic is slow to import, so a new catalog is made without it.
    """
    # Another process may have done the work while this one waited for the lock.
    found = _version(connection, name)
    if found is None and goal == "head":
        _create(connection)
        return

    from alembic.migration import MigrationContext
    from alembic.operations import Operations
    from alembic.script import ScriptDirectory

    scripts = ScriptDirectory(MIGRATIONS, version_locations=[MIGRATIONS])
    context = MigrationContext.configure(connection, opts={"version_table": schema.VERSION_TABLE})
    with Operations.context(context):
        for script in reversed(list(scripts.iterate_revisions(goal, str(found or "base")))):
            script.module.upgrade()
    context.stamp(scripts, goal)
