"""The arguments of the walk's kernels: the matrices' shape, the goal for a code, and working memory."""

import threading
from typing import Any, ClassVar, NamedTuple, Protocol, TypeVar

import numpy as np

from ....core.jit.references import by_reference
from ....core.kernels.words import Indices, Ints

ANY_RANK = -1
UNLIMITED = 1 << 40
# A distance that outgrew the kernel's memory. The caller must settle it some other way.
UNKNOWN = 1 << 20
# The most symbols in a partial error of `check_distance`.
LEVELS = 64
# The greatest degree for which `generator_distance` has room.
TRELLIS_DEGREE = 10
# The most independent codewords whose span `short_codewords` weighs.
SHORT_DIMENSION = 7
# A node of `check_distance` has this many bits for its parent's index, and room for this many symbols.
PARENT_BITS, SYNDROME_SYMBOLS = 18, 20

# The free distance and its count, then the distance and its count.
Numbers = tuple[int, int, int, int]
_THREAD = threading.local()
Result = TypeVar("Result", covariant=True)


class DeviceFunction(Protocol[Result]):
    """The type of a compiled `device` function that a subclass of `MatrixShape` provides."""

    def __call__(self, *arguments: Any, **keywords: Any) -> Result: ...


class _Sizes(NamedTuple):
    """The fields of `MatrixShape`, which describes them. A NamedTuple itself cannot have class variables."""

    n: int
    width: int
    degree: int
    generator: bool
    profile: Ints
    subsets: Ints
    orders: Ints


@by_reference
class MatrixShape(_Sizes):
    """The size of the matrices in a walk, and the compiled steps that depend on their kind.

    They are generator matrices if `generator`, and otherwise check matrices. They have `n` columns, and a
    frame has `width` dimensions.

    profile   (rows)                 the row degrees, descending; `degree` is their sum
    subsets   (n choose rows, rows)  over GF(4), the sets of columns that have a full-size minor
    orders    (rows!, rows)          over GF(4), the orders of the rows, the identity first

    A subclass for each kind of matrix sets the following. The functions are static `device` functions.

    scalars                the non-zero scalars of the field that the rows span the code over
    letters                the non-zero symbols that an error can hold: 3, or 1 for a binary code
    has_single_codewords   whether one symbol alone can be a codeword
    settles_gram           whether `narrow` leaves only last columns that give the goal's rank and depth
    least_form             the least column that scaling or a Clifford makes of this one
    syndromes              what the symbols 1 and w in a column add to the syndrome
    gram_part              the part of a Hermitian product over GF(4) that counts towards the Gram matrix
    is_minimal             whether the matrix in `minors.entries` is minimal basic, and wanted as it stands
    stabilizer_may_weigh   whether a stabilizer can have this weight
    is_stabilizer          whether a codeword of some columns is a stabilizer, or on a prefix may become one
    lightest_of_generator  what `lightest` gives, for the generator matrix in `minors.entries`
    narrow                 lists the candidates that may follow a prefix, and returns their number
    next_candidate         the first of those, from a place on, that may be the very next column
    fails_quickly          whether a quick test rules out a whole check matrix
    evaluate               the full test of a whole matrix, which fills a row if the matrix passes
    """

    scalars: ClassVar[int]
    letters: ClassVar[int]
    has_single_codewords: ClassVar[bool]
    settles_gram: ClassVar[bool] = False
    least_form: ClassVar[DeviceFunction[int]]
    syndromes: ClassVar[DeviceFunction[tuple[int, int]]]
    gram_part: ClassVar[DeviceFunction[int]]
    is_minimal: ClassVar[DeviceFunction[bool]]
    stabilizer_may_weigh: ClassVar[DeviceFunction[bool]]
    is_stabilizer: ClassVar[DeviceFunction[bool]]
    lightest_of_generator: ClassVar[DeviceFunction[Numbers]]
    narrow: ClassVar[DeviceFunction[int]]
    next_candidate: ClassVar[DeviceFunction[int]]
    fails_quickly: ClassVar[DeviceFunction[bool]]
    evaluate: ClassVar[DeviceFunction[bool]]


class Threshold(NamedTuple):
    """The bound of a branch and bound: the distance and count that a code must equal or beat.

    Codewords meet it if none is lighter than `distance`, and at most `max_count` have that weight.
    """

    distance: int
    max_count: int


class Goal(NamedTuple):
    """The conditions that a kernel's matrices must meet, including the present thresholds.

    A wanted code's Gram matrix has this `rank`, its free distance is at least `floor`, and with
    `finite_depth` it has a finite-depth encoder. Either all its codewords meet the threshold `free` or, with
    `degenerate`, its logical codewords meet `logical`. That threshold is never the lower of the two, so a
    wanted code's logical codewords always meet `free`. Without `degenerate` every codeword counts as logical.
    """

    rank: int
    finite_depth: bool
    floor: int
    free: Threshold
    degenerate: bool
    logical: Threshold


@by_reference
class Minors(NamedTuple):
    """Working memory for the algebra on one matrix: its minors, its null space and its stabilizers.

    entries  (rows, n)     the matrix, one polynomial to an entry
    gram     (rows, rows)  its Gram matrix, with column j delayed by row j's degree
    partial  (2^rows)      the smaller minors of a Laplace expansion
    chosen   (3, rows)     three lists of rows or columns
    basis    (n, n)        what `is_stabilizer` has worked out about the columns
    known    (3)           how far it has come. A first entry of -1 says that the columns are new
    checks   (n + 2, n)    a generator matrix's check rows, then their degrees, then their packed columns
    echelon                memory for eliminations

    Here n is the shape's `width`.
    """

    entries: Ints
    gram: Ints
    partial: Ints
    chosen: Ints
    basis: Ints
    known: Ints
    checks: Ints
    echelon: Ints


@by_reference
class WalkMemory(NamedTuple):
    """Working memory for testing a matrix. Most of it holds the partial errors of `check_distance`.

    A first index of 0 is the forward direction, and 1 the backward.

    nodes      (2, capacity)    the levels, one after another
    starts     (2, LEVELS + 2)  where each level begins
    multiples  (2, 3·n)         what each symbol in each column adds to a node
    stuck      (2, n + 1)       the syndrome bits, due in this frame, that columns j and later cannot change
    heads      (2^20)           a hash table of one forward level, by syndrome
    links      (capacity)       its chains
    clock      (1)              the value below which entries of those two are stale
    codeword   (2·LEVELS, 3)    the frame, column and value of each symbol of one codeword, in order of time
    scratch                     for `generator_distance` or, with check matrices, for `short_codewords`
    minors                      for the algebra on the matrix
    """

    nodes: Ints
    starts: Ints
    multiples: Ints
    stuck: Ints
    heads: Indices
    links: Indices
    clock: Ints
    codeword: Ints
    scratch: Ints
    minors: Minors


def new_walk_memory(shape: MatrixShape, capacity: int = 1 << PARENT_BITS) -> WalkMemory:
    """Working memory for matrices of this shape, with room for `capacity` partial errors on each side."""
    # The system gives out pages only as they are touched, so small families pay little for these sizes.
    return WalkMemory(
        nodes=np.zeros((2, capacity), np.int64),
        starts=np.zeros((2, LEVELS + 2), np.int64),
        multiples=np.zeros((2, 3 * shape.n), np.int64),
        stuck=np.zeros((2, shape.n + 1), np.int64),
        heads=np.zeros(1 << 20, np.int32),
        links=np.zeros(capacity, np.int32),
        clock=np.ones(1, np.int64),
        codeword=np.zeros((2 * LEVELS, 3), np.int64),
        scratch=np.zeros((8, 4**TRELLIS_DEGREE) if shape.generator else (4, 4**SHORT_DIMENSION), np.int64),
        minors=new_minors(shape.width, len(shape.profile)),
    )


def new_minors(n: int, rows: int) -> Minors:
    """Working memory for the algebra on a matrix of so many rows, whose frame has n dimensions."""
    echelon = max(64, n * SYNDROME_SYMBOLS), rows + n + 2
    sizes = (rows, n), (rows, rows), 1 << rows, (3, rows), (n, n), 3, (n + 2, n), echelon
    return Minors(*(np.zeros(size, np.int64) for size in sizes))


def thread_memory(shape: MatrixShape, minors: Minors) -> WalkMemory:
    """This thread's `WalkMemory` for the shape, with the caller's `minors`. Its large arrays are reused.

    Threads cannot share them, because an abandoned search may still be in a kernel when the next one starts.
    """
    if getattr(_THREAD, "key", None) != (shape.n, shape.generator):
        _THREAD.key, _THREAD.memory = (shape.n, shape.generator), new_walk_memory(shape)
    memory: WalkMemory = _THREAD.memory
    return memory._replace(minors=minors)
