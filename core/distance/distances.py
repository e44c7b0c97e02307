"""Free distance, true distance, their multiplicities, and the spectrum."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from ..algebra import packing
from ..algebra.minimal_basis import Row, independent_rows, null_space, relations, reverse_row
from ..as_code import as_code
from ..code import Code
from ..errors import InputError, JobError
from .trellis import Budget, Paths, Trellis, lightest_paths

MAX_TERMS = 1000
_BUDGET = Budget()


@dataclass(frozen=True)
class Distances:
    """A code's free distance and distance, with their multiplicities, as `distances` returns them.

    Every number is exact, and both ends of a pair of bounds are proved.

    A distance is None where no such error exists, or where the budget left it unproved. Only in the second
    case are its bounds set.

    Attributes:
        free_distance: The least weight of an error with no syndrome.
        multiplicity: The number of those errors that start in frame 0, or None if not all were counted.
        distance: The least weight of a logical error: one with no syndrome, outside the generators' span.
        witness: A logical error of weight `distance`, as Pauli frames.
        free_distance_bounds: (low, high) for an unproved free distance.
        distance_bounds: (low, high) for an unproved distance.
        logical_multiplicity: As `multiplicity`, for the logical errors of weight `distance`.

    >>> from eaqcc.core import parse
    >>> found = distances(parse("111|1wW"))
    >>> found.distance, found.logical_multiplicity, found.distance_bounds
    (3, 3, None)
    """

    free_distance: int | None
    multiplicity: int | None
    distance: int | None
    witness: str | None
    free_distance_bounds: tuple[int, int] | None = None
    distance_bounds: tuple[int, int] | None = None
    logical_multiplicity: int | None = None


def distances(code: Code | str, *, budget: Budget = _BUDGET) -> Distances:
    """A code's free distance and its distance, with the number of errors of each weight.

    An error has no syndrome if it commutes with every shift of every generator. The free distance is the
    least weight of a finite, non-trivial error with no syndrome. The distance is the least weight of such an
    error that also lies outside the span of the generators, and so is a logical error.

    Args:
        code: The code, or its text.
        budget: The limits of each search. A search that reaches them gives bounds in place of a distance.

    >>> from eaqcc.core import parse
    >>> found = distances(parse("1W10|1101"))
    >>> found.free_distance, found.multiplicity, found.distance, found.logical_multiplicity, found.witness
    (2, 3, 2, 3, 'IIXI|IIIX')
    """
    code = as_code(code)
    trellis = _trellis(code)
    free = lightest_paths(trellis, budget)
    if free.weight is None:
        return Distances(None, None, None, None)
    if not free.example:
        return _from_a_basis(trellis, free, free)
    multiplicity = _multiplicity(trellis, free)
    width, (ebits, qubits) = 2 * code.n, code.entanglement.as_integer_ratio()
    ancillas = len(code.rows) - width * ebits // qubits
    if ancillas == width - len(code.rows):
        # The ancillas' stabilizers span all the errors with no syndrome, so the rate is 0.
        return Distances(free.weight, multiplicity, None, None)

    # An error with no syndrome lies in the rows' span exactly when it commutes with all the others.
    # Without ancillas, no such error lies in the span.
    logical = lightest_paths(trellis, budget, logicals=_commutant(trellis)) if ancillas else free
    distance, count, example = logical.weight, _multiplicity(trellis, logical), logical.example
    if logical is free or (
        (distance or 0) <= free.weight
        and ((count and count == multiplicity) or _logicals(trellis, [_to_error(trellis, free.example)]))
    ):
        # The first search's error is logical, so it is the witness even if the second ran out of budget.
        distance, example = free.weight, free.example
    if not example:
        return _from_a_basis(trellis, free, logical)
    witness = _text(trellis, example)
    return Distances(free.weight, multiplicity, distance, witness, logical_multiplicity=count)


def weight_spectrum(
    code: Code | str, terms: int, *, binary: bool = False, budget: Budget = _BUDGET
) -> tuple[tuple[int, int], ...]:
    """The first terms of a code's weight spectrum, as (weight, count) pairs from the free distance up.

    A count is the number of first-event errors of that weight: errors with no syndrome whose path in the
    minimal trellis leaves the zero state in frame 0, and ends at its first return there between two frames.

    Args:
        code: The code, or its text.
        terms: The number of weights, from 1 to 1000. The first count is the multiplicity.
        binary: For a matrix of zeros and ones, count only the binary codewords, as tables of classical
            codes do, and not all Pauli errors.
        budget: The limits of the search. JobError is raised if they do not allow that many terms.

    >>> from eaqcc.core import parse
    >>> weight_spectrum(parse("1W10|1101"), 3)
    ((2, 3), (3, 36), (4, 156))
    >>> weight_spectrum(parse("11|01|11", generator=True), 3, binary=True)
    ((5, 1), (6, 2), (7, 4))
    """
    if not 1 <= terms <= MAX_TERMS:
        raise InputError(f"a spectrum of {terms} terms was asked for; give a number from 1 to {MAX_TERMS}")
    code = as_code(code)
    trellis = _trellis(code)
    if binary and trellis.planes != 1:
        raise InputError(
            f"{code} is not a matrix of zeros and ones, so it has no binary spectrum; drop `binary`"
        )
    least, counts, _ = lightest_paths(trellis, budget, terms=terms)
    if least is None:
        return ()
    if trellis.planes == 1 and not binary and counts:
        # A word a + wb that is no multiple of a binary one weighs (|a| + |b| + |a + b|) / 2 ≥ 3d/2.
        counts = [3 * count for count in counts[: (least + 1) // 2]]
        if len(counts) < terms:
            counts = max(
                counts, lightest_paths(Trellis(code.rows, 2, 3), budget, terms=terms).counts, key=len
            )
    if len(counts) < terms:
        remedy = f"ask for at most {len(counts)}" if counts else "leave the spectrum out"
        raise JobError(
            f"only {len(counts)} of the {terms} spectrum terms can be counted within the work budget and "
            f"61-bit counters; {remedy}"
        )
    return tuple(enumerate(counts, least))


def _trellis(code: Code) -> Trellis:
    """The smallest trellis that gives the code's distances.

    For a matrix of zeros and ones it is the trellis of X errors alone, since Z errors obey the same checks.
    """
    if code.gf4_rows is None:
        return Trellis(code.rows, 2, 1)
    if any(any(row[1::2]) for row in code.gf4_rows):
        return Trellis(code.rows, 2, 3)
    return Trellis([row[::2] for row in code.gf4_rows], 1, 1)


def _multiplicity(trellis: Trellis, paths: Paths) -> int | None:
    """The number of Pauli errors of the least weight, or None if the search did not count them all.

    For a matrix of zeros and ones, each binary path stands for three errors: in X, in Y and in Z.
    """
    return paths.counts[0] * (3 if trellis.planes == 1 else 1) if paths.counts else None


def _commutant(trellis: Trellis) -> list[int]:
    """A basis of the errors with no syndrome, packed as the checks are. It need not be minimal."""
    columns = list(zip(*map(reverse_row, trellis.checks), strict=True))
    # An error's z meets the checks' X column for its qubit, and its x their Z column.
    n = len(columns) // trellis.planes
    return list(relations([column for qubit in range(n) for column in columns[qubit::n][::-1]]))


def _from_a_basis(trellis: Trellis, free: Paths, logical: Paths) -> Distances:
    """The `Distances` when the search ran out of budget before it met a logical error.

    The searches give lower bounds, and the lightest rows in a basis of the errors give upper bounds.
    """
    # A subcode will do for bounds. One with more dimensions than the checks' span holds a logical error.
    errors = _error_basis(trellis, len(trellis.checks[0]) if free.example else 2 * len(trellis.checks) + 1)
    free_distance, _, free_bounds = _settle(trellis, free, errors[0])
    multiplicity, logicals = _multiplicity(trellis, free), _logicals(trellis, errors)
    if not logicals:
        return Distances(free_distance, multiplicity, None, None, free_bounds)
    distance, witness, bounds = _settle(trellis, logical, logicals[0], free.weight or 1)
    return Distances(free_distance, multiplicity, distance, witness, free_bounds, bounds)


def _error_basis(trellis: Trellis, qubits: int) -> list[Row]:
    """A basis of the errors [X | Z] with no syndrome that use only the first `qubits` qubits of each frame.

    The lightest error comes first.
    """
    width = len(trellis.checks[0])
    columns = [j for j in range(width) if j % (width // trellis.planes) < qubits]
    basis = null_space([reverse_row(tuple(row[j] for j in columns)) for row in trellis.checks], len(columns))
    sparse = [dict(zip(columns, error, strict=True)) for error in basis]
    errors = [tuple(error.get(j, 0) for j in range(width)) for error in sparse]
    return sorted(errors, key=partial(_weight, trellis))


def _logicals(trellis: Trellis, errors: Sequence[Row]) -> list[Row]:
    """Those of the errors [X | Z] that lie outside the rational span of the checks and the earlier errors."""
    count, n = len(trellis.checks), len(trellis.checks[0]) // trellis.planes
    rows = [*trellis.checks, *[error[n:] + error[:n] for error in errors]]
    return [errors[index - count] for index in independent_rows(rows)[count:]]


def _settle(
    trellis: Trellis, paths: Paths, known: Row, floor: int = 1
) -> tuple[int | None, str | None, tuple[int, int] | None]:
    """(distance, witness, None) if a distance is proved, and otherwise (None, None, its bounds).

    The distance is proved if the search found a path, or if the error `known` meets the lower bound. `floor`
    is a further lower bound.
    """
    low, high = max(paths.weight or 0, floor), _weight(trellis, known)
    if paths.example or low == high:
        return low, _text(trellis, paths.example or _from_error(trellis, known)), None
    return None, None, (low, high)


def _weight(trellis: Trellis, error: Row) -> int:
    return packing.weight(_from_error(trellis, error))


def _to_error(trellis: Trellis, packed: int) -> Row:
    """A packed Pauli row as an error [X | Z], or as its X part alone if the trellis has one plane."""
    width = len(trellis.checks[0])
    return packing.to_row(packing.swap_planes(packed), 2 * width // trellis.planes)[:width]


def _from_error(trellis: Trellis, error: Row) -> int:
    """An error [X | Z], or its X part alone, as a packed Pauli row: the inverse of `_to_error`."""
    return packing.swap_planes(packing.from_row(error if trellis.planes == 2 else error + (0,) * len(error)))


def _text(trellis: Trellis, packed: int) -> str:
    """A packed Pauli row as text in Pauli letters, from its first non-zero frame on."""
    width = 2 * len(trellis.checks[0]) // trellis.planes
    return packing.to_frames(packing.from_frame_zero(packed, width), width)
