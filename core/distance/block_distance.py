"""The distance of a block code of up to 32 qubits, whose errors fit in one machine word."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..jit.references import by_reference
from ..kernels.dual_spaces import SIZE
from ..kernels.words import Indices, Ints
from .kernels.block_search import block_bounds

# The budget: the most words that one list may hold. Only the part that is used takes up memory.
_MOST_WORDS = 1 << 24


@by_reference
class BlockWorkspace(NamedTuple):
    """The arrays that the search for a block code's distance writes.

    Attributes:
        table: The sums of letters that are listed.
        slots: A hash table of places in `table`, for meeting in the middle.
        letters: For each information set, the letters of its groups.
        groups: For each information set, the number of its qubits.
        overlaps: For each information set, how many of its qubits lie in earlier sets.
        rows: A basis, while it is brought to echelon form.
        counts: A number for each group.
        spent: One number: the work done so far, in words listed.
    """

    table: Ints
    slots: Indices
    letters: Ints
    groups: Ints
    overlaps: Ints
    rows: Ints
    counts: Ints
    spent: Ints


def block_workspace(words: int = _MOST_WORDS) -> BlockWorkspace:
    """A workspace whose lists may hold so many words."""
    groups, overlaps, rows, counts = np.zeros((4, SIZE), np.int64)
    table, slots = np.empty(words, np.int64), np.empty(words, np.int32)
    letters = np.zeros((SIZE, 2 * SIZE), np.int64)
    return BlockWorkspace(table, slots, letters, groups, overlaps, rows, counts, np.zeros(1, np.int64))


def as_words(rows: Sequence[int] | Sequence[Sequence[int]]) -> Ints:
    """Packed Pauli rows of up to 32 qubits as the signed words that kernels take."""
    return np.array(rows, np.uint64).view(np.int64)


def block_distance(
    rows: Sequence[int], qubits: int, work: BlockWorkspace | None = None
) -> tuple[int, int, int]:
    """Proved bounds (low, high) on the distance of a block code, and a logical error of weight high.

    The bounds are equal unless the workspace is too small. All three values depend only on the span of the
    packed generators `rows`, which must leave an information qubit.

    >>> block_distance([0b01_01_01_01, 0b10_10_10_10], 4)
    (2, 2, 65)
    """
    spaces = np.zeros((2, SIZE + 1), np.int64)
    low, high, witness = block_bounds(as_words(rows), qubits, spaces, work or block_workspace())
    return low, high, witness % 2**64
