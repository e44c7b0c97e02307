"""The key that identifies an equivalence class of GF(4)-linear codes: its least systematic form.

On a set B of columns whose minor p is not zero, a matrix has the systematic form [p·I | P], where P holds
the minors with one column of B exchanged. That form no longer depends on row operations. A class's key is
the least (p, P), over the sets B whose minor spans the whole degree and over all other equivalences:

    key = p, first column of P, second column of P, …
"""

from typing import NamedTuple

import numpy as np

from ....core.jit import device
from ....core.jit.references import by_reference
from ....core.kernels.packed_gf4 import conjugate, degree_of, delay_of, least_multiple, reverse, scaled, spans
from ....core.kernels.words import GOLDEN, Ints, bucket, compare, signed
from ...walk.kernels.minors import minor
from ...walk.kernels.workspace import MatrixShape, Minors

# The slack between two rows that no chain of columns ties together.
FREE = 1 << 20
HASH_BITS = 28


@by_reference
class KeyMemory(NamedTuple):
    """The key of a class, and working memory for finding the key and its check matrix.

    key      (1 + rows·(n − rows))
    trial    (1 + rows·(n − rows))  a rival key
    block    (n − rows, rows)       Pᵀ
    slack    (rows + 2, rows)       what `_find_slack` wrote, then each row's delay, then its hash
    dual     (k, n)                 a matrix whose null space is the check rows
    echelon                         memory for `null_space`
    """

    key: Ints
    trial: Ints
    block: Ints
    slack: Ints
    dual: Ints
    echelon: Ints


def new_key_memory(shape: MatrixShape) -> KeyMemory:
    """Working memory for the keys of matrices of this shape."""
    n, rows = shape.n, len(shape.profile)
    length, k = 1 + rows * (n - rows), rows if shape.generator else n - rows
    sizes = length, length, (n - rows, rows), (rows + 2, rows), (k, n), (n * (shape.degree + 1), k + n + 2)
    return KeyMemory(*(np.zeros(size, np.int64) for size in sizes))


@device
def least_key(shape: MatrixShape, minors: Minors, memory: KeyMemory) -> None:
    """Write to `memory.key` the key of the class of the matrix in `minors.entries`."""
    memory.key[0] = (1 << 62) - 1
    _lower_key(shape, minors, memory, False)
    memory.key[0] >>= HASH_BITS


@device
def is_own_key(shape: MatrixShape, minors: Minors, memory: KeyMemory) -> bool:
    """Whether the matrix's systematic form on its first columns is the key of its class.

    The matrix is in `minors.entries`, and its minor on those columns must be monic. If the answer is yes, the
    key is left in `memory.key`.
    """
    rows, basis, order = len(shape.profile), shape.subsets[0], shape.orders[0]
    delays, hashes = memory.slack[rows], memory.slack[rows + 1]
    _systematic(shape, minors, basis, signed(0), memory.block)
    if _improves_by_scaling(memory.block):
        return False
    pivot = minor(minors.entries, order, basis, rows, minors.partial)
    memory.key[0] = pivot << HASH_BITS | _hash_rows(memory.block, hashes)
    if not _ascends(hashes, order):
        return False
    for row in range(rows):
        delays[row] = 0
    _write_key(memory.block, order, delays, signed(0), memory.key)
    is_key = _lower_key(shape, minors, memory, True)
    memory.key[0] >>= HASH_BITS
    return is_key


@device
def _improves_by_scaling(block: Ints) -> bool:
    """Whether scaling the rows of P would give a lesser form, which quickly shows that a form is no key.

    `block` is Pᵀ. Scaling P's rows can make every entry of any one column monic. So a key's first column is
    the least column that can be made in this way, and the leading symbols of its entries are all equal.
    """
    rows, least, is_lowered = block.shape[1], 0, False
    for j in range(len(block)):
        difference = 0
        for row in range(rows):
            difference = difference or least_multiple(block[j, row]) - least_multiple(block[least, row])
        leads = 0
        for row in range(rows):
            leads |= 1 << (block[j, row] >> 2 * degree_of(block[j, row])) if block[j, row] else 0
        if j == 0 or difference < 0:
            least, is_lowered = j, leads & leads - 1 != 0
        elif difference == 0:
            is_lowered &= leads & leads - 1 != 0
    return is_lowered


@device
def least_pivot(pivot: int, degree: int) -> int:
    """The least polynomial that scaling, conjugation and time reversal make of a minor of this degree."""
    least = least_multiple(pivot)
    for automorphism in range(1, 4):
        least = min(least, least_multiple(_image(pivot, automorphism, degree)))
    return least


@device
def _lower_key(shape: MatrixShape, minors: Minors, memory: KeyMemory, only_test: bool) -> bool:
    """Compare `memory.key` with every systematic form of the matrix, and replace it by each lesser form.

    Returns whether some form was at most the key. With `only_test` it returns False at the first lesser form
    instead, so that True means that the key is the least form.
    """
    rows, key, trial, block, slack = len(shape.profile), memory.key, memory.trial, memory.block, memory.slack
    delays, hashes, is_met = slack[rows], slack[rows + 1], False
    for index in range(len(shape.subsets)):
        basis = shape.subsets[index]
        pivot = minor(minors.entries, shape.orders[0], basis, rows, minors.partial)
        if not spans(pivot, shape.degree):
            continue
        for automorphism in range(4):
            trial[0] = least_multiple(_image(pivot, automorphism, shape.degree)) << HASH_BITS
            if trial[0] > key[0]:
                continue
            _systematic(shape, minors, basis, automorphism, block)
            trial[0] |= _hash_rows(block, hashes)
            if trial[0] > key[0]:
                continue
            _find_slack(block, shape.degree, slack)
            for number in range(len(shape.orders)):
                order = shape.orders[number]
                if not _ascends(hashes, order):
                    continue
                _latest_delays(order, slack, delays)
                for scalars in range(3 ** (rows - 1)):
                    _write_key(block, order, delays, scalars, trial)
                    against_key = compare(trial, key, len(key))
                    if against_key > 0:
                        continue
                    if only_test and against_key < 0:
                        return False
                    is_met = True
                    for place in range(len(key)):
                        key[place] = trial[place]
    return is_met


@device
def _hash_rows(block: Ints, hashes: Ints) -> int:
    """A hash of P that no order, scaling or delay changes. Such a hash of each row is written to `hashes`.

    Only the forms of the least hash, with their rows in order of hash, need writing out. A matrix of up to
    two rows has so few forms that they all get the same hash.
    """
    rows, whole = block.shape[1], 0
    for row in range(rows):
        hashes[row] = 0
        for j in range(len(block)):
            if rows > 2 and block[j, row]:
                filled = 0
                for other in range(rows):
                    filled += block[j, other] != 0
                bare = least_multiple(block[j, row] >> 2 * delay_of(block[j, row]))
                hashes[row] += _scrambled(8 * bare + filled)
        whole += _scrambled(hashes[row])
    return whole & (1 << HASH_BITS) - 1


@device
def _scrambled(value: int) -> int:
    """A hash of the value, of HASH_BITS bits. It is not linear, so that sums of hashes seldom collide."""
    return int(np.int64(bucket(value * value * GOLDEN + value, HASH_BITS)))


@device
def _ascends(hashes: Ints, order: Ints) -> bool:
    """Whether the hashes never decrease when they are taken in this order."""
    ascending = True
    for place in range(1, len(order)):
        ascending &= hashes[order[place - 1]] <= hashes[order[place]]
    return ascending


@device
def _image(poly: int, automorphism: int, degree: int) -> int:
    """A polynomial's image under an automorphism, numbered 1 for conjugation plus 2 for time reversal."""
    poly = conjugate(poly) if automorphism & 1 else poly
    return reverse(poly, degree) if automorphism & 2 else poly


@device
def _systematic(shape: MatrixShape, minors: Minors, basis: Ints, automorphism: int, block: Ints) -> None:
    """Write into `block` the Pᵀ of the systematic form on the columns `basis`, under an automorphism.

    Its entry (j, i) is the minor in which the j-th column outside the basis replaces the i-th column within.
    """
    rows, passed, exchanged = len(basis), 0, minors.chosen[1]
    for j in range(shape.n):
        if passed < rows and basis[passed] == j:
            passed += 1
            continue
        for row in range(rows):
            for other in range(rows):
                exchanged[other] = j if other == row else basis[other]
            value = minor(minors.entries, shape.orders[0], exchanged, rows, minors.partial)
            block[j - passed, row] = _image(value, automorphism, shape.degree)


@device
def _find_slack(block: Ints, degree: int, slack: Ints) -> None:
    """Write slack[a, b]: how far row a of P may be delayed against row b with no column past the degree."""
    rows = block.shape[1]
    for a in range(rows):
        for b in range(rows):
            slack[a, b] = 0 if a == b else FREE
            for j in range(len(block)):
                if block[j, a] and block[j, b]:
                    slack[a, b] = min(slack[a, b], degree - degree_of(block[j, a]) + delay_of(block[j, b]))
    for via in range(rows):
        for a in range(rows):
            for b in range(rows):
                slack[a, b] = min(slack[a, b], slack[a, via] + slack[via, b])


@device
def _latest_delays(order: Ints, slack: Ints, delays: Ints) -> None:
    """Write each row's greatest delay against the first row, in this order, that the slack ties it to."""
    for row in range(len(order)):
        first = 0
        while slack[row, order[first]] == FREE:
            first += 1
        delays[row] = slack[row, order[first]]


@device
def _write_key(block: Ints, order: Ints, delays: Ints, scalars: int, key: Ints) -> None:
    """Write P into `key` with its rows ordered, delayed and scaled, and with its columns normalized.

    The base-3 digits of `scalars` scale the rows. Each column is moved to frame 0 and made monic, and the
    columns are sorted.
    """
    rows = len(order)
    for j in range(len(block)):
        start, advance = 1 + j * rows, FREE
        for row in range(rows):
            if block[j, row]:
                advance = min(advance, delay_of(block[j, row]) + delays[row])
        monic, digits = 0, scalars
        for place in range(rows):
            value, row = block[j, order[place]], order[place]
            if value:
                value = value >> 2 * delay_of(value) << 2 * (delay_of(value) + delays[row] - advance)
                value = scaled(value, 1 + digits % 3)
                monic = monic or conjugate(value >> 2 * degree_of(value))
            key[start + place] = scaled(value, monic)
            digits //= 3
        while start > 1 and compare(key[start:], key[start - rows :], rows) < 0:
            for place in range(start, start + rows):
                key[place], key[place - rows] = key[place - rows], key[place]
            start -= rows
