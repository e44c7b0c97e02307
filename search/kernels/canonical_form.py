"""One name for each class of equivalent codes.

On a set B of columns whose minor p is not zero, a matrix has the systematic form [p·I | P], where P holds
the minors with one column of B exchanged. That form no longer depends on row operations. A class's key is
the least (p, P), over the sets B whose minor spans the whole degree and over all other equivalences:

    key = p, first column of P, second column of P, …
"""

import numpy as np

from ...core.jit import device
from .minors import minor, spans
from .packed_gf4 import GOLDEN, Ints, bucket, conjugate, degree_of, delay_of, least_multiple, reverse, scaled
from .workspace import MatrixShape, Minors

FREE = 1 << 20
HASH_BITS = 28


@device
def least_key(shape: MatrixShape, minors: Minors, block: Ints, slack: Ints, trial: Ints, key: Ints) -> None:
    """Write the key (1 + rows·(n − rows)) of the matrix in `minors.entries`.

    The rest is memory to work in: `block` (n − rows, rows) for Pᵀ, `slack` (rows + 2, rows), and `trial`
    for a rival key. An automorphism is numbered by two bits: 1 for conjugation, and 2 for time reversal.
    """
    rows = len(shape.profile)
    delays, hashes = slack[rows], slack[rows + 1]
    key[0] = (1 << 62) - 1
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
                    if _precedes(trial, 0, key, 0, len(key)):
                        for place in range(len(key)):
                            key[place] = trial[place]
    key[0] >>= HASH_BITS


@device
def _hash_rows(block: Ints, hashes: Ints) -> int:
    """Hash what no order, scaling or delay changes, of each row and of the whole.

    Only forms of the least hash, with their rows in order of hash, need writing out. Two rows have so few
    forms that all get the same hash.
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
    return int(np.int64(bucket(value * value * GOLDEN + value, HASH_BITS)))


@device
def _ascends(hashes: Ints, order: Ints) -> bool:
    ascending = True
    for place in range(1, len(order)):
        ascending &= hashes[order[place - 1]] <= hashes[order[place]]
    return ascending


@device
def _image(poly: int, automorphism: int, degree: int) -> int:
    poly = conjugate(poly) if automorphism & 1 else poly
    return reverse(poly, degree) if automorphism & 2 else poly


@device
def _systematic(shape: MatrixShape, minors: Minors, basis: Ints, automorphism: int, block: Ints) -> None:
    """Write Pᵀ: for each column outside the basis, the minors with it in place of each column within."""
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
    """slack[a, b]: how far row a may be delayed against row b while every column keeps within the degree."""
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
    """Delay every row as far as it goes against the first row that it is tied to."""
    for row in range(len(order)):
        first = 0
        while slack[row, order[first]] == FREE:
            first += 1
        delays[row] = slack[row, order[first]]


@device
def _write_key(block: Ints, order: Ints, delays: Ints, scalars: int, key: Ints) -> None:
    """Write P with its rows ordered, delayed and scaled, and its columns advanced, made monic and sorted."""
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
        while start > 1 and _precedes(key, start, key, start - rows, rows):
            for place in range(start, start + rows):
                key[place], key[place - rows] = key[place - rows], key[place]
            start -= rows


@device
def _precedes(left: Ints, left_start: int, right: Ints, right_start: int, length: int) -> bool:
    for place in range(length):
        if left[left_start + place] != right[right_start + place]:
            return bool(left[left_start + place] < right[right_start + place])
    return False
