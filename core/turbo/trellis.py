"""The trellis of a seed over a window of frames, laid out for the forward-backward kernel."""

from __future__ import annotations

from itertools import accumulate
from typing import Any

import numpy as np

from ..algebra.bit_vectors import units
from ..decoding.aligned import aligned
from ..decoding.kernels import FLOAT_LANES
from ..kernels.words import Ints
from ..link import Link
from ..seeds.seed import Seed
from .encoder import sliding_gate
from .kernels.forward_backward import (
    ANCILLA,
    BACKWARD,
    EVEN,
    FIRST,
    FIRST_FREE,
    FORWARD,
    GROUP,
    LETTER_COUNT,
    STATES,
    Floats,
    Sweep,
)
from .sections import TrellisSection, sections_of

# FLOOR, TOTAL and LEAST_BELIEF. Iterating needs beliefs that can be overturned, and so a high least one.
_LEVELS = {np.float32: (1e-18, 1e15, 1e-7), np.float64: (1e-150, 1e145, 1e-150)}
# A stretch is the fewest frames that have so many sections.
_STRETCH = 16


class SeedTrellis:
    """The trellis whose paths are the errors with no syndrome, with their letters on the information qubits.

    It has sections for those letters only if `with_information`. Without them it has far fewer branches.
    """

    def __init__(self, seed: Seed, *, with_information: bool = True) -> None:
        bits, sent, gate = 2 * seed.memory, 2 * seed.frame, sliding_gate(seed)
        free = bits + 2 * seed.information
        shown = free if with_information else bits
        inputs = [*zip(units(free), gate, strict=False)]
        inputs += [(0, gate[x] ^ gate[x + 1]) for x in range(free, free + 2 * seed.ancillas, 2)]
        self.seed, self.with_information, self._logical = seed, with_information, (shown - bits) // 2
        self._head = sections_of([3 << bit for bit in range(0, bits, 2)], 0, 0, bits)
        edges = [given % 2**shown | image << shown for given, image in inputs]
        self._frame = sections_of(edges, bits, self._logical + sent // 2, bits)
        self._tail = sections_of([unit | unit << bits for unit in units(bits)], bits, seed.memory, 0)

    @property
    def branches(self) -> int:
        """The number of branches in one frame."""
        return sum(each.shapes[FORWARD][GROUP] * each.shapes[FORWARD][LETTER_COUNT] for each in self._frame)

    def sweep(self, sent: Ints, logical: Ints | None, dtype: Any = np.float32) -> Sweep:
        """The sweep over a window, whose qubits have their beliefs in the given rows.

        Args:
            sent: For each qubit that is sent, the four rows of its prior and then the four of its extrinsic
                belief. The last four are 0 if that belief is not wanted.
            logical: The same for each information qubit, or None if the trellis has no sections for them.
                Any places that are left in the last frame hold ancillas.
            dtype: The type of the probabilities.
        """
        seed, kinds = self.seed, [*self._head, *self._frame, *self._tail]
        frames, head, width = (len(sent) - seed.memory) // seed.frame, len(self._head), len(self._frame)
        inputs = np.tile(fixed(ANCILLA), (frames * self._logical, 1))
        if logical is not None:
            inputs[: len(logical)] = logical
        body, last = np.split(sent, [frames * seed.frame])
        hidden = np.tile(fixed(EVEN), (frames, 1, 1))
        columns = [inputs.reshape(frames, -1, 8), body.reshape(frames, -1, 8), hidden]
        # The column HIDDEN is the last.
        rows = np.concatenate(
            [
                np.tile(fixed(EVEN), (head, 1)),
                np.concatenate(columns, axis=1)[:, _columns(self._frame)].reshape(-1, 8),
                last[_columns(self._tail)],
            ]
        ).astype(np.uint32)
        order = np.r_[:head, np.tile(np.arange(head, head + width), frames), head + width : len(kinds)]
        shapes = np.array([each.shapes for each in kinds], np.uint32)
        tables = [table for each in kinds for table in each.branches]
        shapes.reshape(len(tables), -1)[:, FIRST] = [0, *accumulate(map(len, tables[:-1]))]
        stretch = -(-_STRETCH // width) * width
        stretches = np.unique(
            np.r_[0, head : head + frames * width : stretch, head + frames * width, len(order)]
        )
        states = shapes[:, BACKWARD, STATES].astype(np.int64)
        widest = int(states.max())
        levels = aligned((9, FLOAT_LANES), dtype)
        levels[1:4] = np.array(_LEVELS[dtype])[:, None]
        return Sweep(
            kinds=order.astype(np.uint32),
            reads=rows[:, :4].copy(),
            writes=rows[:, 4:].copy(),
            shapes=shapes,
            branches=np.concatenate(tables),
            stretches=stretches,
            kept=aligned((len(stretches) - 1, 4**seed.memory, FLOAT_LANES), dtype),
            sums=aligned((3 * widest + stretch // width * int(states.sum()), FLOAT_LANES), dtype),
            levels=levels,
            widest=widest,
        )


def _columns(sections: list[TrellisSection]) -> list[int]:
    return [each.column for each in sections]


def fixed(first: int) -> Ints:
    """The eight rows of a qubit whose belief is EVEN or ANCILLA, and whose extrinsic belief is not wanted."""
    return np.array([first, first + 1, first + 2, first + 3, 0, 0, 0, 0])


def rows_of(first: int, count: int, *, reads: bool = True, writes: bool = True) -> Ints:
    """The eight rows of each of `count` qubits, from the qubit `first` of an array of beliefs on.

    Unless a sweep `reads` them, it takes their priors to be even.
    """
    rows = FIRST_FREE + np.arange(4 * first, 4 * (first + count)).reshape(-1, 4)
    return np.concatenate([rows if reads else EVEN + rows % 4, rows * writes], axis=1)


def new_beliefs(qubits: int, dtype: Any = np.float32) -> Floats:
    """An array of even beliefs about so many qubits, after the fixed rows."""
    beliefs = aligned((FIRST_FREE + 4 * qubits, FLOAT_LANES), dtype)
    beliefs[:] = 0.25
    beliefs[ANCILLA:FIRST_FREE] = np.array([[0.5], [0], [0], [0.5]])
    return beliefs


def channel_beliefs(link: Link) -> Floats:
    """Row g is the belief about the letter g times a qubit's error, and row 4 + g that on an erased qubit."""
    chances = np.array(link.noise.probabilities, np.float64) + _LEVELS[np.float32][2]
    return np.concatenate([chances[np.arange(4)[:, None] ^ np.arange(4)], np.full((4, 4), 0.25)])
