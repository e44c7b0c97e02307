"""What the kernels are given: the matrices' shape, the codes that are wanted, and memory to work in."""

from itertools import combinations, permutations
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .....core.jit.references import by_reference
from ...words import Ints

ANY_RANK = -1
UNLIMITED = 1 << 40
# A distance that outgrew the kernel's memory. The caller must settle it some other way.
UNKNOWN = 1 << 20
LEVELS = 64
TRELLIS_DEGREE = 10
# The most independent codewords whose span `short_codewords` weighs.
SHORT_DIMENSION = 7
# A node of `check_distance` has this many bits for its parent's index, and room for this many symbols.
PARENT_BITS, SYNDROME_SYMBOLS = 18, 20


@by_reference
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
    """The incumbent of a branch and bound. Codewords meet it if none is lighter than `distance`, and at most
    `max_count` have that weight."""

    distance: int
    max_count: int


class Goal(NamedTuple):
    """The codes that are wanted.

    Their Gram matrix has this `rank`, their free distance is at least `floor`, and with `finite_depth` they
    have a finite-depth encoder. Either all their codewords meet the threshold `free` or, with `degenerate`,
    their logical codewords meet `logical`. That threshold is never the lower of the two, so a wanted code's
    logical codewords always meet `free`. Without `degenerate` every codeword is treated as logical.
    """

    rank: int
    finite_depth: bool
    floor: int
    free: Threshold
    degenerate: bool
    logical: Threshold


@by_reference
class HalfErrors(NamedTuple):
    """Memory for `check_distance`. A first index of 0 is the forward direction, and 1 the backward.

    nodes      (2, capacity)    the levels, one after another
    starts     (2, LEVELS + 2)  where each level begins
    multiples  (2, 3·n)         what each symbol in each column adds to a node
    stuck      (2, n + 1)       the syndrome bits, due in this frame, that columns j and later cannot change
    heads      (2^20)           a hash table of one forward level, by syndrome
    links      (capacity)       its chains
    clock      (1)              the value below which entries of those two are stale
    codeword   (2·LEVELS, 3)    the frame, column and value of each symbol of one codeword, in order of time
    """

    nodes: Ints
    starts: Ints
    multiples: Ints
    stuck: Ints
    heads: NDArray[np.int32]
    links: NDArray[np.int32]
    clock: Ints
    codeword: Ints


@by_reference
class Minors(NamedTuple):
    """Memory for the algebra on one matrix.

    entries  (rows, n)     the matrix, one polynomial to an entry
    gram     (rows, rows)  its Gram matrix, with column j delayed by row j's degree
    partial  (2^rows)      the smaller minors of a Laplace expansion
    chosen   (3, rows)     three lists of rows or columns
    basis    (n, n)        a basis of the codewords, as far as `stabilizers` has needed it
    known    (3)           that basis's size, how many of its rows are written, and the next column to use
    checks   (n + 2, n)    a generator matrix's check rows, then their degrees, then their packed columns
    echelon                memory for `null_space`
    """

    entries: Ints
    gram: Ints
    partial: Ints
    chosen: Ints
    basis: Ints
    known: Ints
    checks: Ints
    echelon: Ints


def shape_of(n: int, profile: tuple[int, ...], generator: bool) -> MatrixShape:
    rows = len(profile)
    subsets, orders = list(combinations(range(n), rows)), list(permutations(range(rows)))
    arrays = (np.array(values, np.int64) for values in (profile, subsets, orders))
    return MatrixShape(n, sum(profile), generator, *arrays)


def new_half_errors(n: int, capacity: int = 1 << PARENT_BITS) -> HalfErrors:
    # The system gives out pages only as they are touched, so small families pay little for these sizes.
    return HalfErrors(
        nodes=np.zeros((2, capacity), np.int64),
        starts=np.zeros((2, LEVELS + 2), np.int64),
        multiples=np.zeros((2, 3 * n), np.int64),
        stuck=np.zeros((2, n + 1), np.int64),
        heads=np.zeros(1 << 20, np.int32),
        links=np.zeros(capacity, np.int32),
        clock=np.ones(1, np.int64),
        codeword=np.zeros((2 * LEVELS, 3), np.int64),
    )


def new_minors(n: int, rows: int) -> Minors:
    echelon = n * SYNDROME_SYMBOLS, rows + n + 2
    sizes = (rows, n), (rows, rows), 1 << rows, (3, rows), (n, n), 3, (n + 2, n), echelon
    return Minors(*(np.zeros(size, np.int64) for size in sizes))


def new_scratch(generator: bool) -> Ints:
    """Memory for `generator_distance` or, with check matrices, for `short_codewords`. Each describes it."""
    return np.zeros((8, 4**TRELLIS_DEGREE) if generator else (4, 4**SHORT_DIMENSION), np.int64)
