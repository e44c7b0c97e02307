"""Free distance, true distance, their multiplicities, and the spectrum."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial, reduce
from operator import or_

from ..algebra.minimal_basis import Row, independent_rows, null_space, reverse_row, set_bits
from ..code import Code
from ..errors import InputError, JobError
from ..frame_text import pauli_text
from .trellis import Budget, Paths, Trellis, count_paths, lightest_path, short_error_basis

MAX_TERMS = 1000
_BUDGET = Budget()
_BITS = str.maketrans("IXYZ", "0110"), str.maketrans("IXYZ", "0011")


@dataclass(frozen=True)
class Distances:
    """A code's distances, and a logical error of weight `distance` as Pauli frames.

    A distance is None where no such error exists, or where the budget left it unproved. Only in the second
    case are its bounds set, and both ends are then proved. `multiplicity` belongs to the free distance and
    `logical_multiplicity` to the distance. Each is exact, or None.
    """

    free_distance: int | None
    multiplicity: int | None
    distance: int | None
    witness: str | None
    free_distance_bounds: tuple[int, int] | None = None
    distance_bounds: tuple[int, int] | None = None
    logical_multiplicity: int | None = None


def distances(code: Code, *, budget: Budget = _BUDGET) -> Distances:
    """The least weight of an error with no syndrome, and of one that also lies outside the rows' span.

    >>> from eaqcc.core import parse
    >>> found = distances(parse("1W10|1101"))
    >>> found.free_distance, found.multiplicity, found.distance, found.logical_multiplicity, found.witness
    (2, 3, 2, 3, 'IIXI|IIIX')
    """
    trellis = _trellis(code)
    free = lightest_path(trellis, budget)
    if free.weight is None:
        return Distances(None, None, None, None)
    multiplicity = _pauli_count(trellis, free)
    if not free.example:
        return _from_a_basis(trellis, free, free)
    if free.all_logical:
        return Distances(free.weight, multiplicity, free.weight, free.example, None, None, multiplicity)

    # An error with no syndrome lies in the rows' span exactly when it commutes with all the others.
    checks, partners = trellis.checks, _partners(trellis)
    if len(partners) <= len(checks) == len(independent_rows([*checks, *partners])):
        # The rows span them all, so the rate is 0.
        return Distances(free.weight, multiplicity, None, None)
    logical = lightest_path(trellis, budget, partners)
    count = _pauli_count(trellis, logical)
    if (logical.weight or 0) <= free.weight and (
        (count and count == multiplicity) or _logicals(trellis, [_error(trellis, free.example)])
    ):
        # The first search's error serves, even if the second ran out of budget.
        return Distances(free.weight, multiplicity, free.weight, free.example, None, None, count)
    if logical.example:
        return Distances(free.weight, multiplicity, logical.weight, logical.example, None, None, count)
    return _from_a_basis(trellis, free, logical)


def weight_spectrum(
    code: Code, terms: int, *, binary: bool = False, budget: Budget = _BUDGET
) -> tuple[tuple[int, int], ...]:
    """(weight, count) of the first-event errors, for `terms` weights in a row from the free distance.

    Errors are Pauli errors, so the first count is the multiplicity. For a matrix of zeros and ones,
    `binary` counts only the binary codewords, as tables of classical codes do.

    >>> from eaqcc.core import parse
    >>> weight_spectrum(parse("1W10|1101"), 3)
    ((2, 3), (3, 36), (4, 156))
    >>> weight_spectrum(parse("11|01|11", generator=True), 3, binary=True)
    ((5, 1), (6, 2), (7, 4))
    """
    if not 1 <= terms <= MAX_TERMS:
        raise InputError(f"a spectrum of {terms} terms was asked for; give a number from 1 to {MAX_TERMS}")
    trellis = _trellis(code)
    if binary and trellis.planes != 1:
        raise InputError(
            f"{code} is not a matrix of zeros and ones, so it has no binary spectrum; drop `binary`"
        )
    least, counts = count_paths(trellis, budget, terms)
    if least is None:
        return ()
    if trellis.planes == 1 and not binary and counts:
        # A word a + wb that is no multiple of a binary one weighs (|a| + |b| + |a + b|) / 2 ≥ 3d/2.
        counts = [3 * count for count in counts[: (least + 1) // 2]]
        if len(counts) < terms:
            counts = max(counts, count_paths(Trellis(code.rows, 2, 3), budget, terms)[1], key=len)
    if len(counts) < terms:
        remedy = f"ask for at most {len(counts)}" if counts else "leave the spectrum out"
        raise JobError(
            f"only {len(counts)} of the {terms} spectrum terms can be counted within the work budget and "
            f"61-bit counters; {remedy}"
        )
    return tuple(enumerate(counts, least))


def _trellis(code: Code) -> Trellis:
    """The trellis of X errors alone for a binary matrix, since Z errors obey the same checks."""
    if code.gf4_rows is None:
        return Trellis(code.rows, 2, 1)
    for row in code.gf4_rows:
        if any(row[1::2]):
            return Trellis(code.rows, 2, 3)
    return Trellis([row[::2] for row in code.gf4_rows], 1, 1)


def _pauli_count(trellis: Trellis, paths: Paths) -> int | None:
    """How many lightest errors there are. For a binary matrix each is a binary one, written in X, Y or Z."""
    return paths.multiplicity and paths.multiplicity * (3 if trellis.planes == 1 else 1)


def _swap_planes(trellis: Trellis, row: Row) -> Row:
    """An error [X | Z] as a row [Z | X]. The dot product of the two layouts is the symplectic product."""
    n = len(row) // trellis.planes
    return row[n:] + row[:n]


def _partners(trellis: Trellis) -> Sequence[Row]:
    """A basis of the errors with no syndrome, as rows [Z | X]."""
    return short_error_basis(trellis) or null_space(
        [reverse_row(_swap_planes(trellis, row)) for row in trellis.checks], len(trellis.checks[0])
    )


def _from_a_basis(trellis: Trellis, free: Paths, logical: Paths) -> Distances:
    """The result where the budget ended before a logical error was met: a basis gives the upper bounds."""
    # A subcode will do for bounds. With more dimensions than the rows' span, it holds a logical error.
    errors = _error_basis(trellis, len(trellis.checks[0]) if free.example else 2 * len(trellis.checks) + 1)
    free_distance, _, free_bounds = _settle(trellis, free, errors[0])
    multiplicity, logicals = _pauli_count(trellis, free), _logicals(trellis, errors)
    if not logicals:
        return Distances(free_distance, multiplicity, None, None, free_bounds)
    distance, witness, bounds = _settle(trellis, logical, logicals[0], free.weight or 1)
    return Distances(free_distance, multiplicity, distance, witness, free_bounds, bounds)


def _error_basis(trellis: Trellis, qubits: int) -> list[Row]:
    """A basis of the errors with no syndrome on the first qubits of every frame, lightest first."""
    width = len(trellis.checks[0])
    columns = [j for j in range(width) if j % (width // trellis.planes) < qubits]
    basis = null_space([reverse_row(tuple(row[j] for j in columns)) for row in trellis.checks], len(columns))
    sparse = [dict(zip(columns, error, strict=True)) for error in basis]
    errors = [tuple(error.get(j, 0) for j in range(width)) for error in sparse]
    return sorted(errors, key=partial(_weight, trellis))


def _logicals(trellis: Trellis, errors: Sequence[Row]) -> list[Row]:
    """The errors outside the rational span of the checks and the earlier errors."""
    count = len(trellis.checks)
    rows = [*trellis.checks, *[_swap_planes(trellis, error) for error in errors]]
    return [errors[index - count] for index in independent_rows(rows)[count:]]


def _settle(
    trellis: Trellis, paths: Paths, known: Row, floor: int = 1
) -> tuple[int | None, str | None, tuple[int, int] | None]:
    """A distance and its witness, if the search or a known error meets the lower bound; or both bounds."""
    low, high = max(paths.weight or 0, floor), _weight(trellis, known)
    if paths.example:
        return low, paths.example, None
    return (low, _text(trellis, known), None) if low == high else (None, None, (low, high))


def _weight(trellis: Trellis, error: Row) -> int:
    n = len(error) // trellis.planes
    return sum((x | z).bit_count() for x, z in zip(error[:n], error[-n:], strict=True))


def _error(trellis: Trellis, text: str) -> Row:
    """Pauli frames as an error [X | Z], or as its X half for one plane."""
    qubits = ["".join(letters) for letters in zip(*reversed(text.split("|")), strict=True)]
    return tuple(int(letters.translate(bit), 2) for bit in _BITS[: trellis.planes] for letters in qubits)


def _text(trellis: Trellis, error: Row) -> str:
    row = _swap_planes(trellis, error) if trellis.planes == 2 else (0,) * len(error) + error
    delay = next(set_bits(reduce(or_, row)))
    return pauli_text([tuple([entry >> delay for entry in row])])
