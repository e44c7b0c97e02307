"""Which schema a database holds, and the way from there to today's."""

from pathlib import Path

from sqlalchemy import Connection, inspect

from ...core.errors import InputError
from ..tables import schema
from .transactions import Database

MIGRATIONS = Path(__file__).with_name("migrations")


def prepare(database: Database, *, create: bool) -> None:
    """Bring a catalog to today's schema. Anything else is refused before a byte of it is written."""
    found = database.read(lambda connection: _version(connection, database.name))
    if found is None and not create:
        raise InputError(f"{database.name} holds no catalog yet; `eaqcc search` makes one")
    if create:
        database.allow_readers_while_writing()
    if found != schema.SCHEMA_VERSION:
        _upgrade(database)


def require_current(connection: Connection, name: str) -> None:
    """Stop a writer whose catalog a later release has upgraded since it was opened."""
    _stamp(connection, name)


def refuse_newer(version: object, known: int, name: str) -> int:
    """`version` as a number, if this release can read it."""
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
    return _stamp(connection, name)


def _stamp(connection: Connection, name: str) -> int:
    stamp = connection.exec_driver_sql(f"SELECT version_num FROM {schema.VERSION_TABLE}").scalar()
    return refuse_newer(stamp, schema.SCHEMA_VERSION, name)


def _upgrade(database: Database) -> None:
    """Run the missing migrations in one transaction. Alembic is slow to import, so only this does."""
    from alembic.migration import MigrationContext
    from alembic.operations import Operations
    from alembic.script import ScriptDirectory

    scripts = ScriptDirectory(MIGRATIONS, version_locations=[MIGRATIONS])

    def migrate(connection: Connection) -> None:
        # Another process may have done the work while this one waited for the lock.
        found = _version(connection, database.name)
        context = MigrationContext.configure(connection, opts={"version_table": schema.VERSION_TABLE})
        with Operations.context(context):
            for script in reversed(list(scripts.iterate_revisions("head", str(found or "base")))):
                script.module.upgrade()
        context.stamp(scripts, "head")

    database.write(migrate)
