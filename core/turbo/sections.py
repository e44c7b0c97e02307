"""The trellis of one frame of a seed transformation, with one qubit in each section.

The seed's edges form a linear space. An edge is packed as (the memory before, a letter for each column, the
memory after), from the lowest bit up. The states between frames are the Paulis on the memory, so the two ends
of a window need no special case. Within a frame the trellis is the minimal one for its order of columns.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ..algebra.packing import first_bit
from .kernels.forward_backward import Rows

# The column of a section that belongs to no qubit.
HIDDEN = -1


class TrellisSection(NamedTuple):
    """A section of a trellis: its column, and for each direction the `shapes` and `branches` of a `Sweep`."""

    column: int
    shapes: tuple[list[int], list[int]]
    branches: tuple[Rows, Rows]


def sections_of(edges: Sequence[int], before: int, columns: int, after: int) -> list[TrellisSection]:
    """The sections of the space that `edges` span, whose memories have `before` and `after` bits.

    Edges that differ only in the memory after get HIDDEN columns that tell them apart, so that a state has at
    most one branch for each letter. Neighbouring columns are exchanged while that saves branches.
    """
    rows, end = _minimal_span(edges), before + 2 * columns
    unseen = [row for row in rows if first_bit(row) >= end]
    hidden = (len(unseen) + 1) // 2
    marks = {row: 1 << end + place for place, row in enumerate(unseen)}
    rows = _minimal_span([row % 2**end | marks.get(row, 0) | row >> end << end + 2 * hidden for row in rows])
    order = [*range(columns), *[HIDDEN] * hidden]
    bits = range(before, before + 2 * len(order), 2)

    def branches(basis: list[int]) -> int:
        spans = [(first_bit(row), row.bit_length()) for row in basis]
        return sum(1 << sum(first < bit + 2 and last > bit for first, last in spans) for bit in bits)

    least, place = branches(rows), 0
    while place < len(order) - 1:
        bit = bits[place]
        exchanged = _minimal_span([row ^ ((row >> bit ^ row >> bit + 2) & 3) * 5 << bit for row in rows])
        if (count := branches(exchanged)) < least:
            order[place : place + 2] = order[place + 1], order[place]
            rows, least, place = exchanged, count, max(0, place - 1)
        else:
            place += 1

    def states(cut: int) -> tuple[list[int], int]:
        """Each row's state at the cut below this bit, and the bits of a state."""
        if cut in (bits.start, bits.stop):
            return (
                ([row % 2**before for row in rows], before)
                if cut == before
                else ([row >> cut for row in rows], after)
            )
        crossing = [row for row in rows if first_bit(row) < cut < row.bit_length()]
        return [1 << crossing.index(row) if row in crossing else 0 for row in rows], len(crossing)

    sections, cuts = [], list(map(states, [*bits, bits.stop]))
    for column, bit, (lefts, left_bits), (rights, right_bits) in zip(
        order, bits, cuts, cuts[1:], strict=False
    ):
        basis = tuple(filter(any, zip(lefts, [row >> bit & 3 for row in rows], rights, strict=True)))
        forward, backward = (
            _tables(basis, right_bits),
            _tables(tuple(each[::-1] for each in basis), left_bits),
        )
        sections.append(TrellisSection(column, (forward[0], backward[0]), (forward[1], backward[1])))
    return sections


def _minimal_span(rows: Sequence[int]) -> list[int]:
    """A basis of the independent rows' span in which no two rows start, or end, at the same bit."""
    by_start: dict[int, int] = {}
    for row in rows:
        while (start := row & -row) in by_start:
            row ^= by_start[start]
        by_start[start] = row
    by_end: dict[int, int] = {}
    # Adding a row that starts later keeps a row's start.
    for _, row in sorted(by_start.items(), reverse=True):
        while (end := row.bit_length()) in by_end:
            row ^= by_end[end]
        by_end[end] = row
    return list(by_end.values())


@lru_cache(maxsize=256)
def _tables(basis: tuple[tuple[int, int, int], ...], state_bits: int) -> tuple[list[int], Rows]:
    """The shape and the branches of a section, from a basis of its branches (source, letter, target)."""
    span = np.zeros(1 << len(basis), np.int64)
    for place, (source, letter, target) in enumerate(basis):
        span[1 << place : 2 << place] = span[: 1 << place] ^ (target << 34 | letter << 32 | source)
    span.sort()
    into = span.reshape(-1, int(np.searchsorted(span, 1 << 34)))
    least_letters = into[:, 0] >> 32 & 3
    into, group = into[least_letters.argsort(kind="stable")], int(np.count_nonzero(least_letters == 0))
    letters = (into[::group].ravel() >> 32 & 3).tolist()
    shape = [1 << state_bits, 0, group, into.shape[1], len(letters), *(letters * 4)[:4]]
    return shape, np.column_stack([into[:, 0] >> 34, into]).astype(np.uint32).ravel()
