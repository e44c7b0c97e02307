"""Copying a catalog of any schema, from either kind of database, into SQLite."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial
from typing import Any

from sqlalchemy import Connection, column, inspect, select, table

from ..tables.schema import VERSION_TABLE, Natural
from .transactions import Database


def copy_rows(source: Connection, target: Database) -> None:
    """Fill each empty table of `target` with the rows of the table of the same name in `source`."""
    for name, columns in target.read(_tables):
        query = select(table(name, *map(column, columns))).execution_options(yield_per=2000)
        for rows in source.execute(query).partitions():
            target.write(partial(_insert, name, rows))


def _tables(connection: Connection) -> list[tuple[str, list[str]]]:
    """The name and column names of each table, ordered so that a table follows those that it refers to."""
    inspector = inspect(connection)
    return [
        (name, [each["name"] for each in inspector.get_columns(name)])
        for name, _ in inspector.get_sorted_table_and_fkc_names()
        if name and name != VERSION_TABLE
    ]


def _insert(name: str, rows: Sequence[Sequence[Any]], connection: Connection) -> None:
    # Postgres hands out a `Natural` as a decimal.
    natural = partial(Natural().process_bind_param, dialect=connection.dialect)
    values = [tuple([natural(int(cell)) if type(cell) is Decimal else cell for cell in row]) for row in rows]
    connection.exec_driver_sql(f"INSERT INTO {name} VALUES ({', '.join('?' * len(rows[0]))})", values)
