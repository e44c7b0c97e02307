"""Looking up a matrix's last column in a hash table, where the goal fixes the whole Gram matrix M·M†."""

from numba.cpython.unsafe.numbers import trailing_zeros

from ....core.jit import inlined
from ....core.kernels.words import Indices, at, bucket
from .column_tables import Columns
from .prefixes import ANY_DETERMINANT, Prefixes
from .workspace import Goal, MatrixShape


@inlined
def lacking_signature(m: int, shape: MatrixShape, goal: Goal, prefixes: Prefixes) -> int:
    """The signature that the columns after the first m must add up to, for the goal's Gram matrix.

    That matrix is 0, or the 1 × 1 matrix 1 if the goal has rank 1.

    The Gram matrix is a sum over columns, and a signature is linear in it. So the look-up is exact.
    """
    signature = goal.rank << 2 * shape.degree
    for j in range(m):
        signature ^= prefixes.table.signatures[at(prefixes.picked[j])]
    return signature


@inlined
def next_with_partner(candidates: Indices, place: int, lacking: int, table: Columns) -> int:
    """The place of the next candidate, from `place` on, for which a last column makes up the signature.

    The two columns' signatures must add up to `lacking`. If no candidate has such a partner, their number is
    returned.
    """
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
    """List the candidates for the last column that have this signature, and return how many there are.

    This takes the place of `narrow` for the last column.
    """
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
