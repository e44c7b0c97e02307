"""Records as rows of the tables `shapes` and `codes`, and back."""

import json
from collections.abc import Sequence
from typing import Any

from sqlalchemy import select

from ...core.record import Frame, PaperResult, Rank, Record, Standing
from ..shape import shape_from_id, shape_id
from .schema import codes


def shape_row(text: str) -> dict[str, Any]:
    """The row of the table `shapes` for the shape whose id is `text`."""
    shape = shape_from_id(text)
    rate_pair = {"rate": str(shape.rate), "entanglement": str(shape.entanglement)}
    return {"id": text, "n": shape.n, "k": shape.k, "degree": shape.degree, **rate_pair}


def proved_distance(record: Record, rank: Rank = "distance") -> int:
    """The proved lower bound on a code's distance or free distance, or 0 if the code has none.

    Where the distance is known exactly, this is the distance itself.
    """
    if rank == "free_distance":
        return record.free_distance_bounds[0] if record.free_distance_bounds else record.free_distance or 0
    return record.distance_bounds[0] if record.distance_bounds else record.distance or 0


def code_row(record: Record) -> dict[str, Any]:
    """The row of the table `codes` that stores a record."""
    free_low, free_high = record.free_distance_bounds or (None, None)
    return {
        "id": record.id,
        "shape_id": shape_id(record),
        "code": record.code,
        "pauli": record.pauli,
        "omega": json.dumps(record.omega),
        "free_distance": record.free_distance,
        "free_distance_low": free_low,
        "free_distance_high": free_high,
        "multiplicity": record.multiplicity,
        "distance": record.distance,
        "distance_low": proved_distance(record),
        "distance_high": record.distance_bounds and record.distance_bounds[1],
        "witness": record.witness,
        **{f"paper_{name}": value for name, value in vars(record.paper).items()},
        **{f"least_{name}": value for name, value in vars(record.least).items()},
        "logical_multiplicity": record.logical_multiplicity,
        "finite_depth": record.finite_depth,
        "css": record.css,
    }


RECORDS = select(codes)


def record_from_row(row: Sequence[Any]) -> Record:
    """The record in a row of the query `RECORDS`.

    The columns are taken by position, which is several times as fast as by name.
    """
    code_id, shape_text, code, pauli, omega, free_distance, free_low, free_high = row[:8]
    multiplicity, distance, low, high, witness = row[8:13]
    shape = shape_from_id(shape_text)
    return Record(
        id=code_id,
        code=code,
        pauli=pauli,
        n=shape.n,
        k=shape.k,
        degree=shape.degree,
        rate=shape.rate,
        entanglement=shape.entanglement,
        omega=tuple(map(tuple, json.loads(omega))),
        free_distance=free_distance,
        multiplicity=multiplicity,
        distance=distance,
        witness=witness,
        paper=PaperResult(*row[13:20]),
        least=Frame(*row[20:25]),
        free_distance_bounds=None if free_high is None else (free_low, free_high),
        distance_bounds=None if high is None else (low, high),
        logical_multiplicity=row[25],
        finite_depth=row[26],
        css=row[27],
    )


STANDING = codes.c[
    "shape_id", "free_distance", "multiplicity", "least_frame", "id", "distance", "logical_multiplicity"
]


def standing_from_row(row: Sequence[Any]) -> Standing:
    """The `Standing` of a code, from a row of the columns `STANDING`."""
    shape, free_distance, multiplicity, frame, code_id, distance, logical_multiplicity = row
    return Standing(
        shape_from_id(shape).entanglement,
        *(free_distance or 0, multiplicity or 0, frame, code_id, distance or 0, logical_multiplicity or 0),
    )
