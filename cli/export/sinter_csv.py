"""Measured counts as the CSV that sinter reads.

sinter adds up all rows of equal `strong_id`, within a file and across files. That id therefore stands for a
point, and a row holds one seed's shots of it. The seed is named in `custom_counts`, which sinter also adds
up, so that even a combined file tells which seeds it holds.
"""

from __future__ import annotations

import csv
import hashlib
import json
import os
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING, Any, TextIO

from ...core.errors import InputError
from ...core.system.sqlite_file import belongs_to_sqlite
from ..atomic_write import Destination, writing

if TYPE_CHECKING:
    from ...core.decoding.error_rate import ErrorRate

Row = dict[str, str]

_HEADER = "shots,errors,discards,seconds,decoder,strong_id,json_metadata,custom_counts"
_COLUMNS = _HEADER.split(",")
_SEED = "seed="


def write_sinter_csv(
    rates: Iterable[ErrorRate], destination: Destination | TextIO, *, seed: int | None = None
) -> None:
    """Write error rates as a CSV file for sinter, with a row for each rate and seed.

    A row's metadata has `code`, `id`, `p`, `bias`, `frames` and any settings.

    A file that exists keeps its rows of other points and other seeds.

    Args:
        rates: The measured failure rates.
        destination: A path or an open stream.
        seed: If given, only this seed's shots are written. Files of different seeds can then be combined.

    >>> import sys
    >>> from eaqcc.search import simulate
    >>> rates = simulate("w1W|101", "eaqcc.db", noise=0.05, frames=4, max_shots=3000, engine="inline")
    >>> write_sinter_csv(rates, sys.stdout)
    shots,errors,discards,seconds,decoder,strong_id,json_metadata,custom_counts
    3000,175,0,...
    """
    rows = read_rows(destination) if isinstance(destination, str | os.PathLike) else []
    for rate in rates:
        for part in rate.by_seed or [rate]:
            if seed is None or seed in part.seeds:
                rows = _with_row(rows, _row(part), destination)
    with writing(destination) as stream:
        writer = csv.DictWriter(stream, _COLUMNS, lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)


def read_rows(destination: Destination) -> list[Row]:
    """The rows of the sinter CSV at `destination`, or none if there is no such file.

    A file that holds anything else is refused, since writing would lose its contents.
    """
    path = Path(os.path.expanduser(destination))  # noqa: PTH111 (Path.expanduser fails on an unknown ~name)
    if belongs_to_sqlite(path):
        raise InputError(
            f"{destination} is part of a catalog, which this would overwrite; choose another name"
        )
    try:
        lines = path.read_text("utf-8-sig").splitlines() if path.is_file() else []
        header, *table = [[cell.strip() for cell in row] for row in csv.reader(lines) if row] or [_COLUMNS]
        if not {*_COLUMNS[:-1]} <= {*header} <= {*_COLUMNS}:
            raise ValueError("its first line is not sinter's header")
        rows = [dict(zip(header, row, strict=True)) for row in table if row != header]
        for row in rows:
            int(row["shots"]), _seeds(row)
    except (OSError, ValueError, TypeError, AttributeError, csv.Error):
        raise InputError(
            f"{destination} exists and cannot be read as a CSV of sinter's, so writing would lose what it "
            "holds; choose another name"
        ) from None
    return rows


def _with_row(rows: list[Row], new: Row, destination: object) -> list[Row]:
    """The rows with `new` added, in place of any row that holds shots of the same point and seed.

    A row of that point that names no seed may hold the same shots, so it is replaced too. If the row of the
    same seed has more shots than `new`, the rows are returned as they are.
    """
    seeds = _seeds(new)
    same_point = [row for row in rows if row["strong_id"] == new["strong_id"]]
    overlapping = [row for row in same_point if not (seeds and _seeds(row)) or seeds & _seeds(row)]
    if any(_seeds(row) - seeds for row in overlapping):
        raise InputError(
            f"{destination} has a row in which these shots are combined with those of other seeds, so they "
            "cannot be replaced; choose another name"
        )
    if any(_seeds(row) == seeds != set() and int(row["shots"]) > int(new["shots"]) for row in overlapping):
        return rows
    place = rows.index(overlapping[0]) if overlapping else len(rows)
    return [*rows[:place], new, *(row for row in rows[place:] if row not in overlapping)]


def _seeds(row: Row) -> set[str]:
    """The seeds whose shots a row holds, as the names in its `custom_counts`, such as "seed=0"."""
    return {name for name in json.loads(row.get("custom_counts") or "{}") if name.startswith(_SEED)}


def _row(rate: ErrorRate) -> Row:
    """The CSV row of one error rate."""
    about: dict[str, Any] = {"code": rate.code, "id": rate.id, "frames": rate.frames, **vars(rate.noise)}
    # A setting with its default value is left out, so that a plain window has the same id in every release.
    further = {"ebit_noise": rate.ebit_noise, "expansion": rate.expansion}
    about |= {name: value for name, value in further.items() if value} | dict(rate.settings)
    if rate.decoder_version != 1:
        about["decoder_version"] = rate.decoder_version
    if not rate.settled:
        about["settled"] = False
    if rate.frames is None and rate.frames_per_shot > 1:
        about["frames_per_shot"] = rate.frames_per_shot
    metadata = json.dumps(about, sort_keys=True, separators=(",", ":"))
    strong_id = hashlib.sha256(metadata.encode()).hexdigest()
    seeds = json.dumps({f"{_SEED}{rate.seeds[0]}": rate.shots}) if len(rate.seeds) == 1 else ""
    cells = rate.shots, rate.errors, rate.discards, f"{rate.seconds:.3f}", "eaqcc", strong_id, metadata, seeds
    return dict(zip(_COLUMNS, map(str, cells), strict=True))
