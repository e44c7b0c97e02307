"""The minimal trellis of a set of binary checks, and the search for its lightest paths.

The trellis has one section for each qubit. With the checks in minimal-span form it has no dead end and no
two states with the same futures, so it is the one minimal trellis of the code. A generator matrix would give
the same graph: whichever side is the cheaper, this has no more states.

A search of a small code takes microseconds, which is why the values here are named tuples.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from types import ModuleType
from typing import NamedTuple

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

    `multiplicity` paths have that weight, and `example` is one. Each is None if the budget ended first.
    """

    weight: int | None
    multiplicity: int | None
    example: Row | None


def count_paths(trellis: Trellis, budget: Budget, terms: int) -> tuple[int | None, list[int]]:
    """The least weight of a first-event error, and the counts for as many of `terms` weights as are exact.

    With no counts the weight is only a lower bound, or None if there is no error at all.
    """
    return _search(trellis, budget, terms, ())[:2]


def lightest_path(trellis: Trellis, budget: Budget, logicals: Sequence[Row] = ()) -> Paths:
    """The lightest errors; with `logicals`, among those with a non-zero product with some shift of one."""
    weight, counts, symbols = _search(trellis, budget, 1, logicals)
    if not symbols:
        return Paths(weight, None, None)
    example = [0] * len(trellis.checks[0])
    n = len(example) // trellis.planes
    for symbol in symbols:
        frame, qubit = divmod(symbol >> 2, n)
        example[qubit] |= (symbol & 1) << frame
        example[qubit - n] |= (symbol >> 1 & 1) << frame
    return Paths(weight, counts[0] if counts else None, tuple(example))


def _search(
    trellis: Trellis, budget: Budget, terms: int, logicals: Sequence[Row]
) -> tuple[int | None, list[int], list[int]]:
    np, sections, paths = _compiled()
    checks, planes, scalars = trellis
    rows = [*checks, *logicals]
    try:
        entries, limbs = np.array(rows, np.int64), 1
    except OverflowError:
        size = sections.LIMB
        limbs = -(-max(map(max, rows)).bit_length() // size)
        cut = [[(entry >> size * limb) % 2**size for limb in range(limbs) for entry in row] for row in rows]
        entries = np.array(cut, np.int64)
    table, keys = sections.build_sections(entries, limbs, len(checks), planes)
    symbols = (1 << planes) - 1
    result = paths.count_paths(
        table,
        keys if logicals or keys > 1 else None,
        symbols // scalars,
        symbols,
        terms,
        budget.steps,
        budget.memory,
    ).tolist()

    stop, finished, least = result[:3]
    if not least:
        return None if stop == paths.NO_PATHS_LEFT else max(finished, 0) + 1, [], []
    counts = result[3 : 3 + (terms if stop == paths.NO_PATHS_LEFT else finished + 1 - least)]
    if paths.MANY in counts:
        del counts[counts.index(paths.MANY) :]
    return least, counts if scalars == 1 else [scalars * count for count in counts], result[3 + terms :]


@cache
def _compiled() -> tuple[ModuleType, ModuleType, ModuleType]:
    """Loaded on first use, and only once: even a repeated import costs as much as a small search."""
    import numpy

    from .kernels import paths, sections

    return numpy, sections, paths
