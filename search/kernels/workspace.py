"""What the kernels are given: the matrices' shape, the bar to clear, and memory to work in."""

from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .packed_gf4 import Words

ANY_RANK = -1
UNLIMITED = 1 << 40
# A distance that outgrew the kernel's memory. The caller must settle it some other way.
UNKNOWN = 1 << 20
LEVELS = 64
TRELLIS_DEGREE = 10


class Shape(NamedTuple):
    """Matrices of `n` columns and the row degrees `profile`: generator matrices, or else check matrices."""

    n: int
    degree: int
    generator: bool
    profile: Words
    subsets: Words
    orders: Words


class Bar(NamedTuple):
    """A code passes if its Gram matrix has this `rank`, and its free distance exceeds `distance` or equals it
    with at most `allowance` lightest words. Kernels count words up to shifts and scalars."""

    rank: int
    distance: int
    allowance: int


class Paths(NamedTuple):
    """Memory for `syndromes`. Index 0 is the forward direction and 1 the backward."""

    nodes: Words
    starts: Words
    multiples: Words
    stuck: Words
    heads: NDArray[np.int32]
    links: NDArray[np.int32]
    clock: Words


class Algebra(NamedTuple):
    """Memory for `minors`."""

    entries: Words
    gram: Words
    partial: Words
    chosen: Words


def shape_of(n: int, profile: tuple[int, ...], generator: bool) -> Shape:
    rows = len(profile)
    subsets, orders = list(combinations(range(n), rows)), list(permutations(range(rows)))
    arrays = (np.array(values, np.int64) for values in (profile, subsets, orders))
    return Shape(n, sum(profile), generator, *arrays)


def new_paths(n: int, capacity: int = 1 << 21) -> Paths:
    # The system gives out pages only as they are touched, so small families pay little for these sizes.
    return Paths(
        nodes=np.zeros((2, capacity), np.int64),
        starts=np.zeros((2, LEVELS + 2), np.int64),
        multiples=np.zeros((2, 3 * n), np.int64),
        stuck=np.zeros((2, n + 1), np.int64),
        heads=np.zeros(1 << 22, np.int32),
        links=np.zeros(capacity, np.int32),
        clock=np.ones(1, np.int64),
    )


def new_algebra(n: int, rows: int) -> Algebra:
    return Algebra(*(np.zeros(size, np.int64) for size in ((rows, n), (rows, rows), 1 << rows, (2, rows))))


def new_trellis(generator: bool) -> Words:
    """Memory for `encoder`: eight values for each state."""
    return np.zeros((8, 4**TRELLIS_DEGREE if generator else 1), np.int64)
