"""A catalog as JSON Lines, like the atlas: a header, the finished runs, codes, tallies and findings.

The same content always gives the same bytes. The file is queried by loading it into a scratch database.
The findings come last, so that a query of the atlas need not read them.
"""

import json
import os
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from sqlalchemy import Connection, select

from ..core.census_counts import CensusCounts
from ..core.code import code_id
from ..core.errors import InputError
from ..core.record import Frame, PaperResult, Record
from ..core.system.sqlite_file import belongs_to_sqlite
from . import queries
from .claims import released_claim
from .database.errors import Failure
from .database.missing_fields import completed
from .database.upgrade import refuse_newer
from .filters import Filters
from .finding import Finding
from .run import Run, claim_text, run_id
from .shape import shape_id
from .tables import run_shards, schema, shard_counts
from .tables.findings import finding_row, read_findings
from .tables.rows import code_row, shape_row
from .tables.tallies import extend, read_tallies
from .tally import Tally

SUFFIX = ".jsonl"
ATLAS = Path(__file__).with_name("atlas.jsonl")

_FORMAT_KEY, _FORMAT = "eaqcc_catalog", 4
# The first format that stores claims, and every field of a record.
_WHOLE_FORMAT = 3
_FINDING_START = '{"finding": '
_RUN_FIELDS = ("id", "label", "config", "version", "shard_layout", "shard_count")
_BOUNDS = ("free_distance_bounds", "distance_bounds")

# Many codes share each rate, and reading a fraction is slow.
_fraction = lru_cache(maxsize=1024)(Fraction)


def load(path: Path, connection: Connection, *, with_findings: bool) -> None:
    """Fill an empty database with the tables and the contents of the text catalog at `path`, if it exists."""
    schema.metadata.create_all(connection, checkfirst=False)
    empty = _Contents({}, {}, {}, [], {})
    runs, counts, records, tallies, found = _read(path, with_findings) if path.exists() else empty
    marks = (run_shards.mark_rows(run.id, run_shards.full_marks(run.shard_count)) for run in runs)
    contents = {
        schema.runs: list(map(run_shards.run_row, runs)),
        schema.shard_blocks: [row for rows in marks for row in rows],
        schema.shapes: list(map(shape_row, set(map(shape_id, records.values())))),
        schema.codes: list(map(code_row, records.values())),
        schema.findings: [finding_row(run, each) for run in found for each in found[run]],
        schema.run_codes: [
            {"run_id": run.id, "code_id": code} for run, held in runs.items() for code in held
        ],
    }
    for table, rows in contents.items():
        if rows:
            connection.execute(table.insert(), rows)
    for run, total in counts.items():
        shard_counts.add(connection, run, {shard_counts.ShardRange.whole(run): total})
    extend(connection, tallies)


def findings_in(path: Path) -> dict[str, list[Finding]]:
    """The findings of each run in a text catalog that is known to be sound, such as the atlas."""
    found: dict[str, list[Finding]] = {}
    with path.open(encoding="utf-8") as file:
        for line in (json.loads(text) for text in file if text.startswith(_FINDING_START)):
            found.setdefault(line["of"], []).append(Finding(**line["finding"]))
    return found


def save(path: Path, connection: Connection) -> None:
    """Write the database as a text catalog. The file is replaced whole or not at all."""
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        with draft.open("w", encoding="utf-8", newline="\n") as file:
            file.writelines(f"{json.dumps(line)}\n" for line in _lines(connection))
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        raise Failure.UNWRITTEN.error(str(path), error.strerror or "") from None
    finally:
        draft.unlink(missing_ok=True)


def _lines(connection: Connection) -> Iterator[dict[str, Any]]:
    """The JSON object for each line of the text catalog. An unfinished run is refused."""
    yield {_FORMAT_KEY: _FORMAT}
    held = select(schema.run_codes.c.code_id).order_by(schema.run_codes.c.code_id)
    for run in (runs := run_shards.all_runs(connection)):
        if not run.finished:
            raise InputError(
                f"run {run.id} ({run.label}) has {run.shards_done} of its {run.shard_count} shards, and a "
                f"{SUFFIX} catalog holds only finished runs; finish it, or merge into a database"
            )
        line = {
            "run": {name: getattr(run, name) for name in _RUN_FIELDS},
            "claim": json.loads(claim_text(run) or "null"),
            "coverage": run.coverage,
            "codes": connection.scalars(held.where(schema.run_codes.c.run_id == run.id)).all(),
        }
        if run.counts_only:
            line["counts"] = shard_counts.total(connection, run.id).to_json()
        if run.job != "search":
            line["findings"] = run.codes
        yield line
    for record in queries.records(connection, Filters(), None, "distance"):
        yield {"record": record.to_json()}
    for tally in read_tallies(connection):
        yield {"tally": tally.to_json()}
    for run in (run for run in runs if run.job != "search"):
        yield from ({"finding": vars(each), "of": run.id} for each in read_findings(connection, run.id))


class _Contents(NamedTuple):
    """What a text catalog holds: each run's code ids, some runs' counts, records, tallies and findings."""

    runs: dict[Run, list[str]]
    counts: dict[Run, CensusCounts]
    records: dict[str, Record]
    tallies: list[Tally]
    findings: dict[str, list[Finding]]


def _read(path: Path, with_findings: bool) -> _Contents:
    """The contents of a text catalog, checked for damage."""
    if belongs_to_sqlite(path):
        raise InputError(
            f"{path} is an SQLite file, but {SUFFIX} names a text catalog; rename it to end in .db"
        )
    runs, counts, records, tallies, found = contents = _Contents({}, {}, {}, [], {})
    with path.open(encoding="utf-8-sig") as file:
        try:
            version = json.loads(file.readline(1000))[_FORMAT_KEY]
        except (ValueError, LookupError, TypeError):
            raise Failure.NOT_A_CATALOG.error(str(path), "its first line is no catalog's header") from None
        is_old = refuse_newer(version, _FORMAT, str(path)) < _WHOLE_FORMAT
        number = 1
        try:
            for number, text in enumerate(file, start=2):  # noqa: B007 (the handler names the line)
                if not with_findings and text.startswith(_FINDING_START):
                    break
                line = json.loads(text) if text.strip() else {}
                if "run" in line:
                    run = _run(line, is_old=is_old)
                    if run.counts_only:
                        total = CensusCounts.from_json(line["counts"])
                        counts[run := replace(run, counted=total.codes)] = total
                    runs[run] = line["codes"]
                    found[run.id] = []
                elif "finding" in line:
                    found[line["of"]].append(Finding(**line["finding"]))
                elif "tally" in line:
                    tallies.append(Tally.from_json(line["tally"]))
                elif line:
                    record = _record(line["record"])
                    records[record.id] = completed(record) if is_old else record
        except (ValueError, LookupError, TypeError, ZeroDivisionError):
            raise Failure.DAMAGED.error(str(path), f"line {number} cannot be read") from None
    if strays := records.keys() ^ {code for held in runs.values() for code in held}:
        raise Failure.DAMAGED.error(str(path), f"code {min(strays)} lacks its record or its run")
    for run, held in runs.items():
        if with_findings and len(held) + len({each.key for each in found[run.id]}) != run.codes:
            raise Failure.DAMAGED.error(str(path), f"run {run.id} lacks some of its findings")
    return contents


def _run(line: dict[str, Any], *, is_old: bool) -> Run:
    """The finished run on a line of a text catalog. `is_old` says that the file's format stores no claims."""
    # The claim passes into the scratch database unread, since only some queries need it.
    claim = None if is_old or line["claim"] is None else json.dumps(line["claim"], sort_keys=True)
    fields = line["run"]
    held = len(line["codes"]) + line.get("findings", 0)
    run = Run(**fields, shards_done=fields["shard_count"], codes=held, unread_claim=claim)
    if run.id != run_id(run.config, run.shard_layout, run.shard_count):
        raise ValueError("the config is not the one that the id was made from")
    return replace(run, claim=released_claim(run.config)) if is_old else run


def _record(values: dict[str, Any]) -> Record:
    """The record that `Record.to_json` wrote. Raises ValueError if its id or state bits do not fit it."""
    if values["id"] != code_id(values["code"]):
        raise ValueError("the matrix is not the one that the id was made from")
    typed: dict[str, Any] = {
        "rate": _fraction(values["rate"]),
        "entanglement": _fraction(values["entanglement"]),
        **{name: tuple(values[name]) for name in _BOUNDS if name in values},
        "omega": tuple(map(tuple, values["omega"])),
        "paper": PaperResult(**values["paper"]),
        "least": Frame(**values["least"]),
    }
    state_bits = values.pop("state_bits", None)
    record = Record(**values | typed)
    if state_bits not in (None, record.state_bits):
        raise ValueError("the state bits contradict the degree")
    return record
