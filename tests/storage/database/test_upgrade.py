import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest
from alembic.script import ScriptDirectory
from catalogs import contents, finish, made_up
from sqlalchemy import inspect

from eaqcc.core import InputError, JobError
from eaqcc.storage import Catalog
from eaqcc.storage.database import upgrade
from eaqcc.storage.tables import schema

NEXT = schema.SCHEMA_VERSION + 1
NEXT_MIGRATION = """
from alembic import op

revision, down_revision = "{version}", "{previous}"

def upgrade():
    op.execute("ALTER TABLE runs ADD COLUMN remark TEXT")
    op.execute({then!r})
"""


def execute(catalog, statement):
    catalog._database.write(lambda connection: connection.exec_driver_sql(statement).close())


def run_columns(catalog):
    return catalog._database.read(lambda c: [column["name"] for column in inspect(c).get_columns("runs")])


def become_next_release(monkeypatch, tmp_path, then="SELECT 1"):
    folder = shutil.copytree(upgrade.MIGRATIONS, tmp_path / "migrations")
    (folder / "remarks.py").write_text(NEXT_MIGRATION.format(version=NEXT, previous=NEXT - 1, then=then))
    monkeypatch.setattr(upgrade, "MIGRATIONS", folder)
    monkeypatch.setattr(schema, "SCHEMA_VERSION", NEXT)


def describe(connection):
    inspector = inspect(connection)
    parts = [inspector.get_columns, inspector.get_pk_constraint, inspector.get_foreign_keys]
    sqlite = connection.dialect.name == "sqlite"
    indexes = (
        "SELECT sql FROM sqlite_master WHERE type = 'index'" if sqlite else "SELECT indexdef FROM pg_indexes"
    )
    return (
        {table: [repr(part(table)) for part in parts] for table in schema.metadata.tables},
        {
            text.replace("(", "").replace(")", "")
            for text in connection.exec_driver_sql(indexes).scalars()
            if text
        },
    )


def test_the_migrations_make_the_schema_that_the_code_uses(catalog):
    def compare(connection):
        created = describe(connection)
        schema.metadata.drop_all(connection)
        connection.exec_driver_sql("DROP TABLE eaqcc_version")
        upgrade._migrate(connection, "empty", goal=str(schema.SCHEMA_VERSION))
        assert describe(connection) == created

    catalog._database.write(compare)
    scripts = ScriptDirectory(upgrade.MIGRATIONS, version_locations=[upgrade.MIGRATIONS])
    assert scripts.get_heads() == [str(schema.SCHEMA_VERSION)]


def test_an_older_catalog_is_upgraded_with_its_contents(catalog, location, monkeypatch, tmp_path):
    finish(catalog, [made_up("a")])
    before = contents(catalog)
    with monkeypatch.context() as patch:
        become_next_release(patch, tmp_path)
        with Catalog(location) as upgraded:
            assert "remark" in run_columns(upgraded)
            assert contents(upgraded) == before
    with pytest.raises(InputError, match=f"version {NEXT}, and this eaqcc reads up to version {NEXT - 1}"):
        finish(catalog, [], degree=2)


def test_a_migration_that_fails_changes_nothing(catalog, location, monkeypatch, tmp_path):
    with monkeypatch.context() as patch, pytest.raises(JobError, match="refused"):
        become_next_release(patch, tmp_path, then="NOT SQL")
        Catalog(location, write=True)
    with Catalog(location) as unchanged:
        assert "remark" not in run_columns(unchanged)


@pytest.mark.parametrize("write", [False, True])
def test_a_newer_or_foreign_database_is_refused(catalog, location, write):
    execute(catalog, "UPDATE eaqcc_version SET version_num = '99'")
    with pytest.raises(InputError, match=r"version 99.*install a newer eaqcc"):
        Catalog(location, write=write)
    execute(catalog, "DROP TABLE eaqcc_version")
    with pytest.raises(InputError, match="not an eaqcc catalog"):
        Catalog(location, write=write)


@pytest.mark.parametrize("table", ["eaqcc_version", "addresses"])
def test_a_refused_file_is_untouched(tmp_path, table):
    path = tmp_path / "other.db"
    with closing(sqlite3.connect(path)) as connection:
        connection.execute(f"CREATE TABLE {table} AS SELECT '99' AS version_num")
    before = path.read_bytes()
    with pytest.raises(InputError):
        Catalog(path, write=True)
    assert (path.read_bytes(), list(tmp_path.iterdir())) == (before, [path])


def test_a_query_creates_nothing(location):
    for _ in range(2):
        with pytest.raises(InputError, match="no catalog"):
            Catalog(location)
    assert not Path(location).exists()
