"""Rechecking a record by a route that shares no arithmetic with the one that made it."""

from dataclasses import dataclass

from ...core.code import code_id
from ...core.errors import InputError
from ...core.record import Record
from ...storage import BestBlock

# Elimination on a matrix of this many rows² × qubits × frames takes some seconds.
_LARGEST_MATRIX = 1_000_000
_DERIVED = (
    *("n", "k", "pauli", "degree", "rate", "entanglement", "omega"),
    *("free_distance", "multiplicity", "distance", "witness", "least", "paper"),
    *("logical_multiplicity", "finite_depth", "state_bits", "css"),
)


@dataclass(frozen=True)
class Mismatch:
    """A field of a record whose stored value differs from what the recheck found.

    Attributes:
        field: The name of the record's field.
        stored: The record's value, as text.
        found: The recomputed value, as text, or a phrase that says what is wrong.

    >>> from dataclasses import replace
    >>> from eaqcc.core import analyze
    >>> verify(replace(analyze("1W10|1101"), n=5)).mismatches
    (Mismatch(field='n', stored='5', found='4'),)
    """

    field: str
    stored: str
    found: str


@dataclass(frozen=True)
class Unchecked:
    """A field of a record that the recheck did not recompute in full, and so has not confirmed.

    Attributes:
        field: The name of the record's field.
        reason: Why it was not rechecked, such as a limit on the work.

    >>> from eaqcc.core import analyze
    >>> verify(analyze("1W10|1101", spectrum=2)).unchecked
    (Unchecked(field='spectrum', reason='spectra are not rechecked'),)
    """

    field: str
    reason: str


@dataclass(frozen=True)
class Verdict:
    """The result of rechecking one record. Every field that is in neither list was recomputed, and agrees.

    Attributes:
        id: The record's id.
        code: The record's matrix, as text.
        mismatches: The fields that differ from the recomputed values.
        unchecked: The fields that were not recomputed in full.

    >>> from eaqcc.core import analyze
    >>> verdict = verify(analyze("1W10|1101"))
    >>> verdict.mismatches, verdict.unchecked
    ((), ())
    """

    id: str
    code: str
    mismatches: tuple[Mismatch, ...]
    unchecked: tuple[Unchecked, ...]


def verify(record: Record | BestBlock, *, effort: int = 1) -> Verdict:
    """Recompute a record's fields from its matrix, and return a `Verdict` on which of them differ.

    The recheck uses galois and a plain trellis, and shares no arithmetic with what made the record.

    Args:
        record: The record to recheck, or a row of `Catalog.best_blocks`.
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
    if isinstance(record, BestBlock):
        return _verify_block(record, effort)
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
    return _verdict(record, findings, unchecked)


def _verify_block(row: BestBlock, effort: int) -> Verdict:
    from .recheck.algebra import TooLarge
    from .recheck.blocks import StoredBlock, recheck_block

    findings, unchecked = [], []
    try:
        for finding in recheck_block(
            StoredBlock(row.code, row.frames, row.n, row.distance, row.witness), effort
        ):
            findings.append(finding)
    except TooLarge as limit:
        unchecked.append(Unchecked("distance", str(limit)))
    return _verdict(row, findings, unchecked)


def _verdict(
    record: Record | BestBlock, findings: list[tuple[str, object]], unchecked: list[Unchecked]
) -> Verdict:
    """The verdict on a record, given each recomputed field with its value."""
    mismatches = [
        Mismatch(field, str(stored), str(found))
        for field, found in findings
        if (stored := getattr(record, field)) != found
    ]
    return Verdict(record.id, record.code, tuple(mismatches), tuple(unchecked))
