"""One name for each class of equivalent codes.

On a set B of columns whose minor p is not zero, a matrix has the systematic form [p·I | P], where P holds
the minors with one column of B exchanged. That form no longer depends on row operations. A class's key is
the least (p, P), over the sets B whose minor spans the whole degree and over all other equivalences:

    key = p, first column of P, second column of P, …
"""

import numpy as np

from ...core.jit import device
from .minors import minor, spans
from .packed_gf4 import GOLDEN, Words, bucket, conjugate, degree_of, delay_of, least_multiple, reverse, scaled
from .workspace import Algebra, Shape

FREE = 1 << 20
MARK_BITS = 28


@device
def least_key(shape: Shape, algebra: Algebra, block: Words, slack: Words, trial: Words, key: Words) -> None:
    """The key of the matrix in `algebra`. `block`, `slack` and `trial` are memory to work in."""
    rows = len(shape.profile)
    delays, marks = slack[rows], slack[rows + 1]
    key[0] = (1 << 62) - 1
    for index in range(len(shape.subsets)):
        basis = shape.subsets[index]
        pivot = minor(algebra.entries, shape.orders[0], basis, rows, algebra.partial)
        for mirror in range(4 if spans(pivot, shape.degree) else 0):
            trial[0] = least_multiple(_mirrored(pivot, mirror, shape.degree)) << MARK_BITS
            if trial[0] > key[0]:
                continue
            _systematic(shape, algebra, basis, mirror, block)
            trial[0] |= _mark_rows(block, marks)
            if trial[0] > key[0]:
                continue
            _find_slack(block, shape.degree, slack)
            for number in range(len(shape.orders)):
                order = shape.orders[number]
                _latest_delays(order, slack, delays)
                for scalars in range(3 ** (rows - 1) if _ascends(marks, order) else 0):
                    _spell(block, order, delays, scalars, trial)
                    if _precedes(trial, 0, key, 0, len(key)):
                        for place in range(len(key)):
                            key[place] = trial[place]
    key[0] >>= MARK_BITS


@device
def _mark_rows(block: Words, marks: Words) -> int:
    """Hash what no order, scaling or delay changes, of each row and of the whole.

    Only forms of the least hash, with their rows in order of hash, need spelling out. Two rows have so few
    forms that all get the same hash.
    """
    rows, whole = block.shape[1], 0
    for row in range(rows):
        marks[row] = 0
        for j in range(len(block) if rows > 2 else 0):
            filled = 0
            for other in range(rows):
                filled += block[j, other] != 0
            if block[j, row]:
                bare = least_multiple(block[j, row] >> 2 * delay_of(block[j, row]))
                marks[row] += _scrambled(8 * bare + filled)
        whole += _scrambled(marks[row])
    return whole & (1 << MARK_BITS) - 1


@device
def _scrambled(value: int) -> int:
    return int(np.int64(bucket(value * value * GOLDEN + value, MARK_BITS)))


@device
def _ascends(marks: Words, order: Words) -> bool:
    ascending = True
    for place in range(1, len(order)):
        ascending &= marks[order[place - 1]] <= marks[order[place]]
    return ascending


@device
def _mirrored(poly: int, mirror: int, degree: int) -> int:
    poly = conjugate(poly) if mirror & 1 else poly
    return reverse(poly, degree) if mirror & 2 else poly


@device
def _systematic(shape: Shape, algebra: Algebra, basis: Words, mirror: int, block: Words) -> None:
    rows, passed, exchanged = len(basis), 0, algebra.chosen[1]
    for j in range(shape.n):
        if passed < rows and basis[passed] == j:
            passed += 1
            continue
        for row in range(rows):
            for other in range(rows):
                exchanged[other] = j if other == row else basis[other]
            value = minor(algebra.entries, shape.orders[0], exchanged, rows, algebra.partial)
            block[j - passed, row] = _mirrored(value, mirror, shape.degree)


@device
def _find_slack(block: Words, degree: int, slack: Words) -> None:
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
def _latest_delays(order: Words, slack: Words, delays: Words) -> None:
    """Delay every row as far as it goes against the first row that it is tied to."""
    for row in range(len(order)):
        first = 0
        while slack[row, order[first]] == FREE:
            first += 1
        delays[row] = slack[row, order[first]]


@device
def _spell(block: Words, order: Words, delays: Words, scalars: int, key: Words) -> None:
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
def _precedes(left: Words, left_start: int, right: Words, right_start: int, length: int) -> bool:
    for place in range(length):
        if left[left_start + place] != right[right_start + place]:
            return bool(left[left_start + place] < right[right_start + place])
    return False
