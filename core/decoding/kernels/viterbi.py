"""Viterbi's algorithm for LANES shots at a time. They share the trellis and differ in its branches' costs.

A metric is 4·(the cost of the best path into a state) + (the number of its last branch). One minimum thus
picks the path, breaks a tie, and names the branch. Every section takes off the previous metric of state 0.

Why a narrow metric cannot overflow: two states at a cut differ by generators that cross it. Adding these to
a path into one gives a path into the other, and changes fewer than `span` letters. With letters that cost
from 0 to c, every sum that is compared therefore lies between −4·span·c and 4·span·c + 3. This
holds for each lane by itself, whichever qubits are erased in it, since an erased qubit's letters cost 0.
"""

from typing import Any

from numba import uintp

from ...jit import device, lean_kernel
from . import LANES
from .lanes import gather_bit, load, low_bytes, minimum, store, where
from .syndromes import Array, find_errors, transpose


@lean_kernel
def decode(
    xors: Any, trellis: Any, costs: Array, syndromes: Array, erasures: Array, work: Any, corrections: Array
) -> int:
    """Fill `corrections` (shots, qubits) with a cheapest error for each of `syndromes` (shots, checks).

    `costs` holds 4 times the cost of each letter 2x + z, in the metrics' type, for one qubit after another.
    After its last qubit it starts again. `erasures` (shots, qubits) is 1 where all letters cost 0. It may be
    None, for which a version without that step is compiled.

    Returns the first shot whose syndrome no error has, or −1.
    """
    shots, qubits = corrections.shape
    for first in range(0, shots, LANES):
        impossible = find_errors(xors, syndromes[first : first + LANES], qubits, work.bits)
        if impossible:
            for lane in range(LANES):
                if impossible >> lane & 1:
                    return first + lane
        if erasures is not None:
            transpose(erasures[first:], work.letters, min(LANES, shots - first), qubits)
        decided = _forward(trellis, costs, erasures is not None, work)
        _trace_back(trellis, work, decided, corrections[first : first + LANES])
    return -1


@device
def _forward(trellis: Any, costs: Array, erasing: bool, work: Any) -> int:
    """Add, compare and select along the whole trellis. Returns how many entries of `decisions` it filled."""
    old, new, branch_metrics = work.metrics[0], work.metrics[1], work.branch_metrics
    store(old, 0, 0)
    decided = first_cost = 0
    for qubit in range(len(trellis.order)):
        section = trellis.sections[trellis.order[qubit]]
        first, states, merges, offset_0, offset_1 = section[0], section[1], section[2], section[3], section[4]
        z, x = load(work.bits, 2 * qubit), load(work.bits, 2 * qubit + 1)
        arrived = load(work.letters, qubit) ^ 1 if erasing else z ^ z ^ 1
        _fill_branch_metrics(costs[first_cost:], z, x, arrived, old, section, branch_metrics)
        first_cost = first_cost + 4 if first_cost + 4 < len(costs) else 0
        branches, decisions = trellis.branches[first : first + states], work.decisions[decided:]
        # The generators that end here have the lowest bits of a state, so adding an offset is XORing it.
        near, far = offset_0 >> 2, offset_1 >> 2
        if merges == 0:
            for state in range(states):
                source, row = branches[state] >> 2, 4 * (branches[state] & 3)
                store(new, state, load(old, source) + load(branch_metrics, row))
        elif merges == 1:
            for state in range(states):
                source, row = branches[state] >> 2, 4 * (branches[state] & 3)
                best = minimum(
                    load(old, source) + load(branch_metrics, row),
                    load(old, source + near) + load(branch_metrics, row + 1),
                )
                store(new, state, best & -4)
                decisions[state] = gather_bit(best, 0)
        else:
            for state in range(states):
                source, row = branches[state] >> 2, 4 * (branches[state] & 3)
                best = minimum(
                    minimum(
                        load(old, source) + load(branch_metrics, row),
                        load(old, source + near) + load(branch_metrics, row + 1),
                    ),
                    minimum(
                        load(old, source + far) + load(branch_metrics, row + 2),
                        load(old, source + far + near) + load(branch_metrics, row + 3),
                    ),
                )
                store(new, state, best & -4)
                decisions[state] = gather_bit(best, 0)
                decisions[uintp(states + state)] = gather_bit(best, 1)
        decided += merges * states
        old, new = new, old
    return decided


@device
def _fill_branch_metrics(
    costs: Array, z: Any, x: Any, arrived: Any, old: Array, section: Array, branch_metrics: Array
) -> None:
    """Fill `branch_metrics`. Row 4a + d is for branch d, into a state whose branch 0 has the letter a.

    `arrived` is 0 in the lanes in which this qubit is erased.
    """
    for letter in range(4):
        with_x = where(z, costs[letter ^ 3], costs[letter ^ 2])
        cost = where(x, with_x, where(z, costs[letter ^ 1], costs[letter]))
        metric = where(arrived, cost, 0) - load(old, 0)
        for branch in range(4):
            store(branch_metrics, 4 * ((letter ^ _offset(section, branch)) & 3) + branch, metric + branch)


@device
def _offset(section: Array, branch: int) -> int:
    """The XOR difference between this branch into a state and branch 0 into the same state."""
    offset: int = (branch & 1) * section[3] ^ (branch >> 1) * section[4]
    return offset


@device
def _trace_back(trellis: Any, work: Any, decided: int, corrections: Array) -> None:
    """Follow each lane's decisions from the last state, and add that codeword to the lane's error."""
    taken, bits = work.taken, work.bits
    store(taken, 0, 0)
    for qubit in range(len(trellis.order) - 1, -1, -1):
        section = trellis.sections[trellis.order[qubit]]
        first, states, merges, offset_0, offset_1 = section[0], section[1], section[2], section[3], section[4]
        decided -= merges * states
        branches, decisions = trellis.branches[first:], work.decisions[decided:]
        for lane in range(LANES):
            state = uintp(taken[0, lane] >> 2)
            branch = branches[state]
            if merges > 0:
                branch ^= offset_0 * (decisions[state] >> lane & 1)
            if merges > 1:
                branch ^= offset_1 * (decisions[state + uintp(states)] >> lane & 1)
            taken[0, lane] = branch
        letters = low_bytes(load(taken, 0))
        z = (load(bits, 2 * qubit) ^ letters) & 1
        x = (load(bits, 2 * qubit + 1) ^ letters >> 1) & 1
        store(work.letters, qubit, z + z + (x ^ z))
    transpose(work.letters, corrections, len(trellis.order), len(corrections))
