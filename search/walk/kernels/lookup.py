"""Looking up the last column, where the goal fixes the whole Gram matrix M·M†."""

from numba.cpython.unsafe.numbers import trailing_zeros

from ....core.jit import inlined
from ....core.kernels.words import Indices, at, bucket
from .column_tables import Columns
from .prefixes import ANY_DETERMINANT, Prefixes
from .workspace import Goal, MatrixShape


@inlined
def lacking_signature(m: int, shape: MatrixShape, goal: Goal, prefixes: Prefixes) -> int:
    """What the columns after the first m must add, for the Gram matrix to be 0 or, with rank 1, to be 1.

    The Gram matrix is a sum over columns, and a signature is linear in it. So the look-up is exact.
    """
    signature = goal.rank << 2 * shape.degree
    for j in range(m):
        signature ^= prefixes.table.signatures[at(prefixes.picked[j])]
    return signature


@inlined
def next_with_partner(candidates: Indices, place: int, lacking: int, table: Columns) -> int:
    """The first place from this one on with a column that some last column may follow, or the end."""
    signatures, heads, links = table.signatures, table.heads, table.links
    bits = trailing_zeros(len(heads))
    while place < len(candidates):
        column = candidates[at(place)]
        signature = lacking ^ signatures[at(column)]
        partner = heads[bucket(signature, bits)]
        while partner >= 0:
            if partner >= column and signatures[at(partner)] == signature:
                return place
            partner = links[at(partner)]
        place += 1
    return place


@inlined
def look_up(m: int, signature: int, prefixes: Prefixes) -> int:
    """Take over just the candidates that have this signature, in place of `narrow` for the last column."""
    table, size, source, prefixes.required[m] = prefixes.table, 0, prefixes.candidates[m - 1], ANY_DETERMINANT
    column = table.heads[bucket(signature, trailing_zeros(len(table.heads)))]
    low = prefixes.places[m - 1] - 1
    while column >= 0:
        if column >= prefixes.picked[m - 1] and table.signatures[column] == signature:
            high = prefixes.sizes[m - 1] - 1
            while low < high:
                middle = (low + high) >> 1
                if source[middle] < column:
                    low = middle + 1
                else:
                    high = middle
            prefixes.candidates[m, size], prefixes.added[m, size] = column, 0
            size += source[low] == column
        column = table.links[column]
    return size
