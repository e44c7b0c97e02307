"""The linear maps between errors on a window of frames and their syndromes, as lists of XORs.

Both act on a string of bits: first the error, packed as in algebra/packing.py, and then spare bits. The
checks form a band, so the lists grow only linearly with the frames. `rows` are packed too.
"""

from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..algebra import packing

# The memory that one check takes: its step, its place, and its row of bits in the kernel.
_BYTES_PER_CHECK = 64


class Xors(NamedTuple):
    """A linear map on a string of bits, as a list of steps.

    Each step (target, offset, first, end) in turn XORs the bits offset + taps[first:end] into `target`.
    Syndrome bit i is bit `places[i]`, and there are `size` bits in all.
    """

    steps: NDArray[np.int32]
    taps: NDArray[np.int32]
    places: NDArray[np.int32]
    size: int


def syndrome_length(rows: Sequence[int], width: int, frames: int) -> int:
    return sum(len(_shifts(row, width, frames)) for row in rows)


def syndrome_bytes(rows: Sequence[int], width: int, frames: int) -> int:
    """A bound on the memory of `to_syndrome`. Only the shifts that an end cuts have taps of their own."""
    taps = sum(row.bit_count() * min(frames, 2 * packing.last_frame(row, width) + 1) for row in rows)
    return _BYTES_PER_CHECK * syndrome_length(rows, width, frames) + 4 * taps


def error_bytes(rows: Sequence[int], width: int, frames: int) -> int:
    """A bound on the memory of `to_error`, which holds even if no two steps have the same taps."""
    band = min(max(rows).bit_length(), width * frames)
    return syndrome_length(rows, width, frames) * (4 * _BYTES_PER_CHECK + 4 * band)


def to_syndrome(rows: Sequence[int], width: int, frames: int) -> Xors:
    """The map from an error to its symplectic products with the rows' shifts, left in the spare bits."""
    return _to_spare_bits(_checks(rows, width, frames), syndrome_length(rows, width, frames), width * frames)


def to_products(rows: Sequence[tuple[int, int]], width: int, frames: int) -> Xors:
    """The map from an error to its symplectic products with the rows, delayed by 0 to frames − 1 frames.

    A row is (its bits, its first frame), as `packing.from_vector` gives it.
    """
    swapped = [(packing.swap_planes(row), start) for row, start in rows]
    checks = (_cut(row, start + delay, width, frames) for delay in range(frames) for row, start in swapped)
    return _to_spare_bits(checks, frames * len(rows), width * frames)


def _to_spare_bits(checks: Iterable[tuple[int, int]], count: int, spare: int) -> Xors:
    steps = ((spare + i, *check) for i, check in enumerate(checks))
    return _xors(steps, range(spare, spare + count), spare + count)


def to_error(rows: Sequence[int], width: int, frames: int) -> Xors:
    """The map from a syndrome to some error that has it. If there is none, a spare bit ends up set.

    This is Gaussian elimination with each check's first bit as its pivot, and then back substitution. A
    syndrome bit starts in the place of its pivot, or in a spare bit if its check depends on earlier ones.
    """
    size = width * frames
    pivots: dict[int, int] = {}
    places, steps = [], []
    for offset, check in _checks(rows, width, frames):
        added = 0
        while check and (start := offset + packing.first_bit(check)) in pivots:
            check ^= pivots[start] << start - offset
            added |= 1 << start - offset
        if check:
            pivots[start] = check >> start - offset
        else:
            start, size = size, size + 1
        places.append(start)
        if added:
            steps.append((start, offset, added))
    steps += [(start, start, pivots[start] ^ 1) for start in sorted(pivots, reverse=True)]
    return _xors(steps, places, size)


def _shifts(row: int, width: int, frames: int) -> range:
    """The delays at which the row meets the window. A zero row counts as one in frame 0."""
    row = row or 1
    return range(-packing.last_frame(row, width), frames - packing.first_bit(row) // width)


def _checks(rows: Sequence[int], width: int, frames: int) -> Iterator[tuple[int, int]]:
    """(offset, bits) of each parity check, cut to the window, by delay and then by row.

    That is the order of the detectors in circuits/experiment.py, at any expansion.
    """
    checks = [(packing.swap_planes(row), _shifts(row, width, frames)) for row in rows]
    for shift in range(min(shifts.start for _, shifts in checks), frames):
        yield from (_cut(check, shift, width, frames) for check, shifts in checks if shift in shifts)


def _cut(check: int, shift: int, width: int, frames: int) -> tuple[int, int]:
    """(offset, bits) of what lies within the window of a check that is delayed by `shift` frames."""
    offset = min(max(shift, 0), frames) * width
    bits, room = check if shift >= 0 else check >> -shift * width, frames * width - offset
    return offset, bits if bits.bit_length() <= room else bits & (1 << room) - 1


def _xors(steps: Iterable[tuple[int, int, int]], places: Sequence[int], size: int) -> Xors:
    """The map that takes these (target, offset, bits) steps. Steps with the same bits share their taps."""
    packed, taps = array("i"), array("i")
    known: dict[int, tuple[int, int]] = {}
    for target, offset, bits in steps:
        if bits not in known:
            known[bits] = len(taps), len(taps) + bits.bit_count()
            taps.extend(packing.set_bits(bits))
        packed.extend((target, offset, *known[bits]))
    return Xors(np.asarray(packed).reshape(-1, 4), np.asarray(taps), np.array(places, np.int32), size)
