"""The arguments of the climbing kernels: a neighbourhood, a climber's state, and working memory.

A matrix is (rows, n) polynomials, each with two bits to a frame as in `packed_gf4`. In a linear matrix those
are a symbol of GF(4). Otherwise they are a Pauli letter, numbered z + 2x, and a polynomial over GF(2) takes
the lower bit.
"""

from typing import NamedTuple

import numpy as np

from ....core.jit import device, inlined
from ....core.jit.references import by_reference
from ....core.kernels.words import GOLDEN, Indices, Ints, mix

# The most errors that `lightest` holds for each end, and the most symbols in one error. If NODES were a power
# of two, the three words of a node would compete for the same place in the processor's cache.
NODES, LEVELS = 2_000_040, 100
TABLE_BITS = 23
# The number of nodes whose children are made together, before those children are looked up.
BATCH = 32
# The entries of `ClimbMemory.counters`.
RANDOM, WORK, MOVES, CLOCK = range(4)


@by_reference
class Neighbourhood(NamedTuple):
    """The neighbourhood structure of a local search: the matrices and moves allowed, and when to restart.

    Attributes:
        linear: Whether the rows span the code over GF(4), and not over GF(2).
        css: Whether each row is made of X alone or of Z alone.
        start: A matrix with the wanted rank of Ω, whose ancilla rows come first.
        profile: The most that each row's degree may be.
        flat: The number of leading rows that have degree 0. Most gates leave them as they are.
        pure: The number of leading rows to which no later row is ever added.
        row_changes: How many moves in 16 change an ebit row, and Ω with it. If any do, the pure rows are the
            ancilla rows.
        harmless_from: The least weight at which a stabilizer does not count against the distance.
        trials: How many neighbours a step tries, before it takes the best of them although it is worse.
        patience: How many steps without a gain end a climb, so that the next starts from a random code.
    """

    linear: bool
    css: bool
    start: Ints
    profile: Ints
    flat: int
    pure: int
    row_changes: int
    harmless_from: int
    trials: int
    patience: int


@by_reference
class Climber(NamedTuple):
    """The state of one hill climber. A score is a distance and its count, or (0, 0) before the first code.

    matrices  (2, rows, n)  the current code, and the best of all its climbs
    scores    (3, 2)        the scores of those two, and the best of the current climb
    patience  (1)           the steps that the current climb has left
    """

    matrices: Ints
    scores: Ints
    patience: Ints


@by_reference
class ClimbMemory(NamedTuple):
    """Working memory for climbing among matrices of one size.

    In `symbols`, `stuck`, `nodes` and `starts`, a first index of 0 is the forward direction, and 1 the
    backward.

    counters  (4)              the random state, the work and the moves so far, and `lightest`'s clock
    trial     (2, rows, n)     the neighbour that is being tried, and the best one so far
    gram      (rows, rows)     the Gram matrix of its ebit rows
    ends      (2, rows)        where each row starts and ends
    degrees   (rows)           the degree of each field of a packed column
    columns   (n)              the packed columns
    order     (n)              the columns' numbers in some order
    words     (2, n)           random codewords
    pivots    (3, 64)          what an elimination keeps of each pivot
    images    (3, 2·n)         for each binary column: what is left of it, its age, and its label
    history   (steps, 2)       the steps of the elimination that gives the labels
    symbols   (2, 2, 3·n)      what each symbol in each column adds to a node and to its label
    stuck     (2, n + 1)       the syndrome bits, due in this frame, that columns j and later cannot change
    nodes     (2, 3, NODES)    the levels, one after another
    starts    (2, LEVELS + 2)  where each level begins
    heads     (2^TABLE_BITS)   a hash table of nodes, by syndrome
    links     (NODES)          its chains
    origins   (NODES)          where each node of the newest level comes from
    slots     (3·n·BATCH)      the places in the table of a batch's children
    """

    counters: Ints
    trial: Ints
    gram: Ints
    ends: Ints
    degrees: Ints
    columns: Ints
    order: Ints
    words: Ints
    pivots: Ints
    images: Ints
    history: Ints
    symbols: Ints
    stuck: Ints
    nodes: Ints
    starts: Ints
    heads: Indices
    links: Indices
    origins: Indices
    slots: Indices


def new_climber(rows: int, n: int) -> Climber:
    """A climber for matrices of this size, which has ranked no code yet."""
    return Climber(*(np.zeros(size, np.int64) for size in ((2, rows, n), (3, 2), 1)))


def new_climb_memory(rows: int, n: int, seed: int) -> ClimbMemory:
    """Working memory for matrices of this size, with its random generator seeded."""
    # The system gives out pages only as they are touched, so small codes pay little for these sizes.
    for_moves = 4, (2, rows, n), (rows, rows), (2, rows), rows, n, n, (2, n), (3, 64)
    for_distance = (3, 2 * n), (2048 * n, 2), (2, 2, 3 * n), (2, n + 1), (2, 3, NODES), (2, LEVELS + 2)
    arrays = [np.zeros(size, np.int64) for size in for_moves + for_distance]
    tables = [np.zeros(size, np.int32) for size in (1 << TABLE_BITS, NODES, NODES, 3 * n * BATCH)]
    memory = ClimbMemory._make([*arrays, *tables])
    memory.counters[[RANDOM, CLOCK]] = seed, 1
    memory.order[:] = range(n)
    return memory


@inlined
def random_bits(memory: ClimbMemory) -> int:
    """The next random word of the memory's SplitMix64 generator."""
    memory.counters[RANDOM] += GOLDEN
    return mix(memory.counters[RANDOM])


@device
def random_below(limit: int, memory: ClimbMemory) -> int:
    """A random integer from 0 up to, but not including, the limit."""
    return (random_bits(memory) & 0xFFFFFFFF) * limit >> 32
