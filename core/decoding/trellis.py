"""The minimal trellis of the codewords on a window of frames, with one section for each qubit.

A codeword is an error with no syndrome. With the generators in trellis-oriented form, the codewords in the
window are the sums of those shifts that lie wholly within it. A state says which of the shifts that cross
its cut are in the sum, with one bit for each, and the shift that ends first has the lowest bit.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..algebra import packing
from ..algebra.minimal_basis import commutant
from ..algebra.minimal_span import shortest_basis
from ..code import Code


class WindowTrellis(NamedTuple):
    """The trellis as the tables that the kernels read.

    A branch is written as 4·(the state that it leaves) + (its letter as 2x + z), which is linear.

    Qubit q has the section `order[q]`, a row (first, states, merges, offset₀, offset₁) of `sections`. Each of
    its `states` is entered by 2^merges branches. Branch d into state s is `branches[first + s]`, XORed with
    offsetᵢ for each bit i of d.
    """

    order: NDArray[np.int64]
    sections: NDArray[np.int64]
    branches: NDArray[np.uint32]


class Profile(NamedTuple):
    """The size of a trellis, in floats because it can be astronomical.

    `stored` counts the states in `WindowTrellis.branches`, and `decisions` the bits that one shot leaves for
    traceback. `span` is the most qubits from a generator's first letter to its last.
    """

    state_bits: int
    branches: float
    stored: float
    decisions: float
    span: int


def codeword_generators(code: Code) -> list[int]:
    """Packed rows whose shifts generate every finite codeword, in trellis-oriented form."""
    return shortest_basis(map(packing.from_row, commutant(code.rows, 2 * code.n)), 2 * code.n)


def profile(generators: Sequence[int], n: int, frames: int) -> Profile:
    """The size of the trellis on so many frames, found without building the trellis."""
    fitting, repeats = _shortened(generators, n, frames)
    starts, ends = np.zeros((2, n * len(repeats)), np.int64)
    for row in fitting:
        shifts = len(repeats) - packing.last_frame(row, 2 * n)
        starts[packing.first_bit(row) // 2 :: n][:shifts] += 1
        ends[_last_qubit(row) :: n][:shifts] += 1
    bits = np.cumsum(starts - ends)
    states = np.exp2(np.minimum(bits, 900))
    visits = states * np.repeat(repeats, n)
    return Profile(
        state_bits=int(bits.max()),
        branches=float((visits * 2**ends).sum()),
        stored=float(states.sum()),
        decisions=float((visits * ends).sum()),
        span=max((_last_qubit(row) - packing.first_bit(row) // 2 + 1 for row in fitting), default=1),
    )


def build_trellis(generators: Sequence[int], n: int, frames: int) -> WindowTrellis:
    fitting, repeats = _shortened(generators, n, frames)
    starting: list[list[int]] = [[] for _ in range(n)]
    for row in fitting:
        starting[packing.first_bit(row) // 2].append(row >> packing.first_bit(row) // 2 * 2)
    sections, tables, first = [], [], 0
    # What is left of each shift that crosses the cut, from this qubit on. The shortest comes first.
    crossing: list[int] = []
    qubits = n * len(repeats)
    for qubit in range(qubits):
        present = [(rest, 4 << bit | rest & 3) for bit, rest in enumerate(crossing)]
        present += [(rest, rest & 3) for rest in starting[qubit % n] if qubit + _last_qubit(rest) < qubits]
        present.sort()
        crossing = [rest >> 2 for rest, _ in present if rest >> 2]
        merges = len(present) - len(crossing)
        offsets = [offset for _, offset in present]
        sections.append((first, 1 << len(crossing), merges, *(*offsets[:merges], 0, 0)[:2]))
        tables.append(_all_sums(offsets[merges:]))
        first += len(tables[-1])
    order = np.repeat(np.arange(qubits).reshape(-1, n), repeats, axis=0).ravel()
    return WindowTrellis(order, np.array(sections, np.int64), np.concatenate(tables))


def _shortened(generators: Sequence[int], n: int, frames: int) -> tuple[list[int], list[int]]:
    """The generators that fit the window, and how often each frame of a shorter window repeats in it.

    Frames that are a generator's memory away from both ends all have the same sections.
    """
    fitting = [row for row in generators if packing.last_frame(row, 2 * n) < frames]
    memory = packing.last_frame(max(fitting, default=1), 2 * n)
    if frames <= 2 * memory:
        return fitting, [1] * frames
    return fitting, [1] * memory + [frames - 2 * memory] + [1] * memory


def _last_qubit(row: int) -> int:
    return packing.last_frame(row, 2)


def _all_sums(terms: Sequence[int]) -> NDArray[np.uint32]:
    """The table whose entry s is the XOR of the terms that the bits of s choose."""
    sums = np.zeros(1 << len(terms), np.uint32)
    for bit, term in enumerate(terms):
        sums[1 << bit : 2 << bit] = sums[: 1 << bit] ^ term
    return sums
