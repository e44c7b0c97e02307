"""The tallies of simulations as rows: one for each series of shots, replaced only by a longer tally."""

import json
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from sqlalchemy import ColumnElement, Connection, select

from ...core.code import code_id
from ..tally import Series, Tally
from .schema import starts_with, tallies

_AS_JSON = ("bias", "settings")


def read_tallies(connection: Connection, prefix: str = "") -> list[Tally]:
    """The tallies of the codes whose ids start with `prefix`."""
    return _read(connection, starts_with(tallies.c.code_id, prefix))


def stored_tally(connection: Connection, series: Series) -> Tally:
    """The catalog's tally of a series, or a tally of no shots if it has none."""
    return next(iter(_read(connection, tallies.c.id == series.id)), Tally(series))


def extend(connection: Connection, offered: Iterable[Tally]) -> int:
    """Store each tally that has more shots than the stored one of its series, and return the shots gained.

    What either tally knows of the experiment is kept: that it is settled, and the states of its decoder.
    """
    added = 0
    for tally in offered:
        stored, same = stored_tally(connection, tally.series), tallies.c.id == tally.series.id
        longer = tally if tally.shots > stored.shots else stored
        kept = replace(longer, settled=tally.settled or stored.settled, states=tally.states or stored.states)
        if kept.shots and kept != stored:
            connection.execute(tallies.update().where(same) if stored.shots else tallies.insert(), _row(kept))
            added += kept.shots - stored.shots
    return added


def _read(connection: Connection, condition: ColumnElement[bool]) -> list[Tally]:
    query = select(tallies).where(condition).order_by(tallies.c.code_id, tallies.c.id)
    rows = connection.execute(query).mappings()
    return [Tally.from_json({**row, **{name: json.loads(row[name]) for name in _AS_JSON}}) for row in rows]


def _row(tally: Tally) -> dict[str, Any]:
    values = tally.to_json()
    as_text = {name: json.dumps(values[name]) for name in _AS_JSON}
    return values | as_text | {"code_id": code_id(tally.series.code)}
