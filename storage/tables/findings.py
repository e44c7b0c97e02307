"""The findings of runs as rows: one for each run and key, replaced only by a better finding."""

import json
from collections.abc import Iterable
from typing import Any

from sqlalchemy import Connection, select

from ..finding import Finding
from .run_codes import batches
from .schema import findings


def read_findings(connection: Connection, run_id: str) -> list[Finding]:
    """The findings of a run, by falling score and then by key."""
    query = select(findings).where(findings.c.run_id == run_id)
    rows = connection.execute(query.order_by(findings.c.score.desc(), findings.c.key))
    return [Finding(row.key, row.score, json.loads(row.data)) for row in rows]


def keep(connection: Connection, run_id: str, offered: Iterable[Finding]) -> int:
    """Store each finding that wins its key in the run, and return the number of keys that are new."""
    held = {finding.key: finding for finding in read_findings(connection, run_id)}
    before, winners = len(held), {}
    for finding in offered:
        if finding.beats(held.get(finding.key)):
            held[finding.key] = winners[finding.key] = finding
    for keys in batches(winners):
        connection.execute(findings.delete().where(findings.c.run_id == run_id, findings.c.key.in_(keys)))
        connection.execute(findings.insert(), [finding_row(run_id, winners[key]) for key in keys])
    return len(held) - before


def finding_row(run_id: str, finding: Finding) -> dict[str, Any]:
    return {"run_id": run_id, "key": finding.key, "score": finding.score, "data": finding.text}
