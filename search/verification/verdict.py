"""Rechecking a record by a route that shares no arithmetic with the one that made it."""

from dataclasses import dataclass

from ...core.code import code_id
from ...core.errors import InputError
from ...core.record import Record

# Elimination on a matrix of this many rows² × qubits × frames takes some seconds.
_LARGEST_MATRIX = 1_000_000
_DERIVED = (
    *("n", "k", "pauli", "degree", "rate", "entanglement", "omega"),
    *("free_distance", "multiplicity", "distance", "witness", "least", "paper"),
    *("logical_multiplicity", "finite_depth", "state_bits", "css"),
)


@dataclass(frozen=True)
class Mismatch:
    """A field of a record, what it holds, and what the recheck found."""

    field: str
    stored: str
    found: str


@dataclass(frozen=True)
class Unchecked:
    """A field that was not rechecked in full, and why."""

    field: str
    reason: str


@dataclass(frozen=True)
class Verdict:
    """The recheck of one record. Every field that is in neither list was recomputed, and agrees."""

    id: str
    code: str
    mismatches: tuple[Mismatch, ...]
    unchecked: tuple[Unchecked, ...]


def verify(record: Record, *, effort: int = 1) -> Verdict:
    """Recompute a record from its matrix, with galois and a plain trellis.

    Args:
        record: The record to recheck.
        effort: A factor on the limits of work, past which a field is left unchecked.

    >>> from dataclasses import replace
    >>> from eaqcc.core.analysis import analyze
    >>> verify(replace(analyze("1W10|1101"), free_distance=3)).mismatches
    (Mismatch(field='free_distance', stored='3', found='2'),)
    """
    from .recheck.algebra import TooLarge, eliminate, polynomials, read_rows
    from .recheck.fields import Recheck

    if effort < 1:
        raise InputError(f"the effort is {effort}; give 1 or more")
    findings: list[tuple[str, object]] = [("id", code_id(record.code))]
    unchecked = [Unchecked("spectrum", "spectra are not rechecked")] if record.spectrum else []
    rows, k = read_rows(record.code)
    if rows and len(rows) ** 2 * len(rows[0][0]) * sum(map(len, rows)) > effort * _LARGEST_MATRIX:
        unchecked += [Unchecked(field, "the matrix is too large") for field in _DERIVED]
    elif not rows or len(eliminate(list(map(polynomials, rows)))[0]) < len(rows):
        findings.append(("code", "no independent rows of Pauli or GF(4) frames"))
        unchecked += [Unchecked(field, "the matrix is not valid") for field in _DERIVED]
    else:
        for fields, stage in Recheck(record, rows, k, effort).stages():
            try:
                # One by one, so that what a stage found before it gave up still counts.
                for finding in stage():
                    findings.append(finding)
            except TooLarge as limit:
                unchecked += [Unchecked(field, str(limit)) for field in fields]
    mismatches = [
        Mismatch(field, str(stored), str(found))
        for field, found in findings
        if (stored := getattr(record, field)) != found
    ]
    return Verdict(record.id, record.code, tuple(mismatches), tuple(unchecked))
