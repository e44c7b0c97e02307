"""The minimal trellis of a set of binary checks, and the search for its lightest paths.

The trellis has one section for each qubit. With the checks in minimal-span form it has no dead end and no
two states with the same futures, so it is the one minimal trellis of the code. A generator matrix would give
the same graph: whichever side is the cheaper, this has no more states.

A search of a small code takes microseconds, which is why the values here are named tuples.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from types import SimpleNamespace
from typing import Any, NamedTuple

from ..algebra.minimal_basis import Row
from ..errors import InputError


@dataclass(frozen=True, kw_only=True)
class Budget:
    """The limits of one search: trellis steps, and bytes. Neither is a time, so all machines agree."""

    steps: int = 1 << 28
    memory: int = 3 << 27

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not isinstance(value, int) or not 0 < value < 1 << 62:
                raise InputError(f"the budget's {name} is {value!r}; give an integer from 1 to 2^62 - 1")


class Trellis(NamedTuple):
    """The errors whose dot product with every shift of every independent check is zero.

    A row has one plane of n entries, or two planes one after the other. `scalars` is 3 where the errors are
    closed under X → Z → Y, so that only those that start with X need be followed, and otherwise 1.
    """

    checks: Sequence[Row]
    planes: int
    scalars: int


class Paths(NamedTuple):
    """No path is lighter than `weight`, which is None if there is no path at all.

    `multiplicity` paths have that weight, and `example` is one, as Pauli frames. Each is None if the budget
    ended first. `all_logical` is set by a proof that the code has no ancillas, which now and then fails.
    """

    weight: int | None
    multiplicity: int | None
    example: str | None
    all_logical: bool


def count_paths(trellis: Trellis, budget: Budget, terms: int) -> tuple[int | None, list[int]]:
    """The least weight of a first-event error, and the counts for as many of `terms` weights as are exact.

    With no counts the weight is only a lower bound, or None if there is no error at all.
    """
    sections, paths = _compiled().sections, _compiled().paths
    checks, planes, scalars = trellis
    table, keys = sections.build_sections(*_entries(checks), len(checks), planes)
    symbols = (1 << planes) - 1
    result = paths.count_paths(
        table, keys if keys > 1 else None, symbols // scalars, symbols, terms, budget.steps, budget.memory
    ).tolist()

    stop, finished, least = result[:3]
    if not least:
        return _lower_bound(stop, finished), []
    counts = result[3 : 3 + (terms if stop == paths.NO_PATHS_LEFT else finished + 1 - least)]
    if paths.MANY in counts:
        del counts[counts.index(paths.MANY) :]
    return least, counts if scalars == 1 else [scalars * count for count in counts]


def lightest_path(trellis: Trellis, budget: Budget, logicals: Sequence[Row] = ()) -> Paths:
    """The lightest errors; with `logicals`, among those with a non-zero product with some shift of one."""
    kernels = _compiled()
    checks, planes, scalars = trellis
    entries, limbs = _entries([*checks, *logicals] if logicals else checks)
    for wide in (True,) if logicals else (None, True):
        stop, finished, least, count, all_logical, text = kernels.lightest.lightest(
            entries, limbs, len(checks), planes, scalars, wide, budget.steps, budget.memory
        )
        if stop != kernels.lightest.TOO_WIDE:
            break
    if not least:
        return Paths(_lower_bound(stop, finished), None, None, all_logical)
    exact = finished == least and count < kernels.paths.MANY
    return Paths(least, scalars * count if exact else None, text.tobytes().decode(), all_logical)


def short_error_basis(trellis: Trellis) -> list[Row]:
    """A basis of the errors with no syndrome, as rows [Z | X], or none if it does not fit machine words."""
    entries, limbs = _entries(trellis.checks)
    return list(map(tuple, _compiled().error_basis(entries, trellis.planes).tolist())) if limbs == 1 else []


def _lower_bound(stop: int, finished: int) -> int | None:
    """The least weight that a search which met no path has left open."""
    return None if stop == _compiled().paths.NO_PATHS_LEFT else max(finished, 0) + 1


def _entries(rows: Sequence[Row]) -> tuple[Any, int]:
    """The rows as an array, and the count of limbs into which each entry had to be cut."""
    np = _compiled().numpy
    try:
        return np.array(rows, np.int64), 1
    except OverflowError:
        size = _compiled().sections.LIMB
        limbs = -(-max(map(max, rows)).bit_length() // size)
        cut = [[(entry >> size * limb) % 2**size for limb in range(limbs) for entry in row] for row in rows]
        return np.array(cut, np.int64), limbs


@cache
def _compiled() -> SimpleNamespace:
    """Loaded on first use, and only once: even a repeated import costs as much as a small search."""
    import numpy

    from .kernels import lightest, paths, sections
    from .kernels.error_basis import error_basis

    return SimpleNamespace(
        numpy=numpy, sections=sections, paths=paths, lightest=lightest, error_basis=error_basis
    )
