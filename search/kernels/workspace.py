"""What the kernels are given: the matrices' shape, the threshold, and memory to work in."""

from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .packed_gf4 import Ints

ANY_RANK = -1
UNLIMITED = 1 << 40
# A distance that outgrew the kernel's memory. The caller must settle it some other way.
UNKNOWN = 1 << 20
LEVELS = 64
TRELLIS_DEGREE = 10


class MatrixShape(NamedTuple):
    """Generator matrices, or else check matrices, with `n` columns.

    profile   (rows)                 the row degrees, descending; `degree` is their sum
    subsets   (n choose rows, rows)  the sets of columns that have a full-size minor
    orders    (rows!, rows)          the orders of the rows, the identity first
    """

    n: int
    degree: int
    generator: bool
    profile: Ints
    subsets: Ints
    orders: Ints


class Threshold(NamedTuple):
    """The incumbent of the branch and bound. A code meets it if its Gram matrix has this `rank`, and its free
    distance exceeds `distance`, or equals it with at most `max_count` codewords of that weight."""

    rank: int
    distance: int
    max_count: int


class HalfErrors(NamedTuple):
    """Memory for `check_distance`. A first index of 0 is the forward direction, and 1 the backward.

    nodes      (2, capacity)    the levels, one after another
    starts     (2, LEVELS + 2)  where each level begins
    multiples  (2, 3·n)         what each symbol in each column adds to a node
    stuck      (2, n + 1)       the syndrome bits, due in this frame, that columns j and later cannot change
    heads      (2^22)           a hash table of one forward level, by syndrome
    links      (capacity)       its chains
    clock      (1)              the value below which entries of those two are stale
    """

    nodes: Ints
    starts: Ints
    multiples: Ints
    stuck: Ints
    heads: NDArray[np.int32]
    links: NDArray[np.int32]
    clock: Ints


class Minors(NamedTuple):
    """Memory for `minors`.

    entries  (rows, n)     the matrix, one polynomial to an entry
    gram     (rows, rows)  its Gram matrix, with column j delayed by row j's degree
    partial  (2^rows)      the smaller minors of a Laplace expansion
    chosen   (2, rows)     two lists of rows or columns
    """

    entries: Ints
    gram: Ints
    partial: Ints
    chosen: Ints


def shape_of(n: int, profile: tuple[int, ...], generator: bool) -> MatrixShape:
    rows = len(profile)
    subsets, orders = list(combinations(range(n), rows)), list(permutations(range(rows)))
    arrays = (np.array(values, np.int64) for values in (profile, subsets, orders))
    return MatrixShape(n, sum(profile), generator, *arrays)


def new_half_errors(n: int, capacity: int = 1 << 21) -> HalfErrors:
    # The system gives out pages only as they are touched, so small families pay little for these sizes.
    return HalfErrors(
        nodes=np.zeros((2, capacity), np.int64),
        starts=np.zeros((2, LEVELS + 2), np.int64),
        multiples=np.zeros((2, 3 * n), np.int64),
        stuck=np.zeros((2, n + 1), np.int64),
        heads=np.zeros(1 << 22, np.int32),
        links=np.zeros(capacity, np.int32),
        clock=np.ones(1, np.int64),
    )


def new_minors(n: int, rows: int) -> Minors:
    return Minors(*(np.zeros(size, np.int64) for size in ((rows, n), (rows, rows), 1 << rows, (2, rows))))


def new_trellis(generator: bool) -> Ints:
    """Memory for `generator_distance`, which describes it."""
    return np.zeros((8, 4**TRELLIS_DEGREE if generator else 1), np.int64)
