"""The minimal trellis of a set of binary checks, and the search for its lightest paths.

The trellis has one section for each qubit. With the checks in minimal-span form it has no dead end and no
two equivalent states, so it is the one minimal trellis of the code. A trellis built from a generator matrix
would therefore have no fewer states.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from types import ModuleType
from typing import NamedTuple

from ..algebra.minimal_span import shortest_basis
from ..algebra.packing import Row, from_row, pack
from ..errors import InputError


@dataclass(frozen=True, kw_only=True)
class Budget:
    """The limits on the work and the memory of one search for low-weight errors.

    Neither limit is a time, so every machine gives the same result.

    Attributes:
        steps: The most steps through the trellis.
        memory: The most bytes that the stored paths may take.

    >>> from eaqcc.core import distances, parse
    >>> found = distances(parse("1+D+D^3, 1+D^2+D^3, 1+D"), budget=Budget(steps=1))
    >>> found.distance, found.distance_bounds
    (None, (1, 3))
    """

    steps: int = 1 << 28
    memory: int = 3 << 27

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if not isinstance(value, int) or not 0 < value < 1 << 62:
                raise InputError(f"the budget's {name} is {value!r}; give an integer from 1 to 2^62 - 1")


class Trellis(NamedTuple):
    """A description of the trellis whose paths are the errors orthogonal to every shift of some checks.

    Attributes:
        checks: The independent check rows.
        planes: The bits that each qubit has in a frame: 2 for rows [Z | X], and 1 for the rows of a binary
            code.
        scalars: 3 if the errors are closed under X → Z → Y, so that only those that start with X need be
            followed, and otherwise 1.
    """

    checks: Sequence[Row]
    planes: int
    scalars: int


class Paths(NamedTuple):
    """The result of a search for the lightest paths of a trellis.

    Attributes:
        weight: No path is lighter than this. It is None if there is no path at all.
        counts: The number of paths of that weight and of each next one, for as long as the counts are exact.
        example: A path of that weight as a packed Pauli row, or 0 if the budget ended before one was found.
    """

    weight: int | None
    counts: list[int]
    example: int


def lightest_paths(
    trellis: Trellis, budget: Budget, *, terms: int = 1, logicals: Sequence[int] = ()
) -> Paths:
    """Find the least weight of a first-event error, and count the errors of `terms` weights from it up.

    With packed `logicals`, an error counts only if it has a non-zero product with a shift of one of them.
    """
    sections, paths = _kernels()
    checks, planes, scalars = trellis
    width = len(checks[0])
    rows = shortest_basis(map(from_row if planes == 2 else pack, checks), width)
    if logicals:
        rows += shortest_basis(logicals, width)
    size = max(rows).bit_length() // 8 + 1
    packed = b"".join([row.to_bytes(size, "little") for row in rows])
    table, keys = sections.build_sections(packed, len(rows), len(checks), width // planes, planes)
    key_words, symbols = keys if table.shape[3] > 1 else None, (1 << planes) - 1
    stop, finished, least, *rest = paths.count_paths(
        table, key_words, symbols // scalars, symbols, terms, budget.steps, budget.memory
    ).tolist()
    if not least:
        return Paths(None if stop == paths.NO_PATHS_LEFT else max(finished, 0) + 1, [], 0)

    counts = rest[: terms if stop == paths.NO_PATHS_LEFT else finished + 1 - least]
    if paths.MANY in counts:
        del counts[counts.index(paths.MANY) :]
    example = 0
    for step in rest[terms:]:
        example |= (step & 3) << 2 * (step >> 2)
    return Paths(least, counts if scalars == 1 else [scalars * count for count in counts], example)


@cache
def _kernels() -> tuple[ModuleType, ModuleType]:
    """The two modules of compiled kernels, imported on first use.

    The result is cached, since even a repeated import statement costs as much as a small search.
    """
    from .kernels import paths, sections

    return sections, paths
