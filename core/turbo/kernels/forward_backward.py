"""The forward-backward algorithm on a trellis with one qubit in each section, for a word in each lane.

The *sum* of a state is the probability of all paths that reach it from one end of the trellis. The forward
sums are kept only at the start of each *stretch* of a few frames, and are computed again within a stretch on
the way back. So the working memory stays in the processor's cache.

No sum can overflow: a belief adds up to 1 and a state has at most one branch for each letter, so the total of
the sums never grows, and it is set to TOTAL after each stretch. None can underflow, as FLOOR is added to
each. The product of two sums then lies between FLOOR² and TOTAL², which the type of the numbers holds.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...decoding.kernels.lanes import load, maximum, store
from ...jit import device, inlined, lean_kernel
from ...jit.references import by_reference
from ...kernels.words import Ints, at, signed

Floats = NDArray[np.floating[Any]]
Rows = NDArray[np.uint32]

FORWARD, BACKWARD = signed(0), signed(1)
# The entries of a row of `Sweep.shapes`. The last is the first of four.
STATES, FIRST, GROUP, FAN, LETTER_COUNT, LETTERS = range(6)
# The rows of `Sweep.levels`. EXTRINSIC is the first of four.
ZERO, FLOOR, TOTAL, LEAST_BELIEF, DOUBT, EXTRINSIC = range(6)
# The first rows of every array of beliefs: 1/4 for each letter, and 1/2 for an ancilla's I and Z.
EVEN, ANCILLA, FIRST_FREE = 0, 4, 8


@by_reference
class Sweep(NamedTuple):
    """A trellis, the rows of the beliefs that belong to its sections, and working memory.

    Seen in one direction, a section has FAN branches into each of its states. The states fall into groups of
    GROUP states, whose branches have the same FAN letters, and LETTERS lists those group by group.

    kinds      (sections)      each section's index in `shapes`
    reads      (sections, 4)   the rows of the beliefs with the prior probability of each letter
    writes     (sections, 4)   the rows that get the extrinsic probabilities, or 0 if none are wanted
    shapes     (kinds, 2, 9)   a kind of section in each direction
    branches   (entries)       from FIRST on: a state, and the FAN states that its branches come from
    stretches  (count + 1)     the first section of each stretch, and then the number of sections
    kept       (count, states, lanes)  the forward sums at the start of each stretch
    sums       (rows, lanes)   two slots of `widest` rows for backward sums, then a stretch's forward sums
    levels     (9, lanes)      constants, the result DOUBT, and a section's extrinsic probabilities
    """

    kinds: Rows
    reads: Rows
    writes: Rows
    shapes: Rows
    branches: Rows
    stretches: Ints
    kept: Floats
    sums: Floats
    levels: Floats
    widest: int


@lean_kernel
def sweep_once(sweep: Sweep, beliefs: Floats) -> None:
    """`forward_backward`, for Python to call."""
    forward_backward(sweep, beliefs)


@device
def forward_backward(sweep: Sweep, beliefs: Floats) -> None:
    """Write the extrinsic beliefs that the sweep asks for. They may take the place of the prior ones.

    The row DOUBT gets the expected number of those qubits whose likeliest letter is wrong.
    """
    count, sums = len(sweep.stretches) - 1, sweep.sums
    store(sweep.kept[0], 0, load(sweep.levels, TOTAL))
    for stretch in range(count - 1):
        end = _forward(sweep, beliefs, stretch)
        _rescale(sweep, end, _states(sweep, sweep.stretches[stretch + 1], BACKWARD), sweep.kept[stretch + 1])
    store(sweep.levels, DOUBT, 0)
    later, earlier = signed(0), sweep.widest
    store(sums, later, load(sweep.levels, TOTAL))
    for stretch in range(count - 1, -1, -1):
        forward, first = _forward(sweep, beliefs, stretch), sweep.stretches[stretch]
        for section in range(sweep.stretches[stretch + 1] - 1, first - 1, -1):
            forward -= _states(sweep, section, BACKWARD)
            if sweep.writes[at(section), 0]:
                _cross(sweep, beliefs, section, BACKWARD, later, earlier, forward)
                _write(sweep, beliefs, section)
            else:
                _cross(sweep, beliefs, section, BACKWARD, later, earlier, signed(0))
            later, earlier = earlier, later
        _rescale(sweep, later, _states(sweep, first, BACKWARD), sums[later:])


@inlined
def _states(sweep: Sweep, section: int, direction: int) -> int:
    """The number of states that a section leads to in a direction."""
    return signed(sweep.shapes[sweep.kinds[at(section)], at(direction), STATES])


@device
def _forward(sweep: Sweep, beliefs: Floats, stretch: int) -> int:
    """Compute the forward sums of a stretch, cut after cut. Returns the row at which the last cut's start."""
    row, kept = 2 * sweep.widest, sweep.kept[stretch]
    for state in range(len(kept)):
        store(sweep.sums, row + state, load(kept, state))
    for section in range(sweep.stretches[stretch], sweep.stretches[stretch + 1]):
        before, row = row, row + _states(sweep, section, BACKWARD)
        _cross(sweep, beliefs, section, FORWARD, before, row, signed(0))
    return row


@device
def _rescale(sweep: Sweep, row: int, states: int, scaled: Floats) -> None:
    """Copy the sums of one cut into `scaled`, with the total TOTAL."""
    total = load(sweep.levels, ZERO)
    for state in range(states):
        total = total + load(sweep.sums, row + state)
    scale, floor = load(sweep.levels, TOTAL) / total, load(sweep.levels, FLOOR)
    for state in range(states):
        store(scaled, state, floor + scale * load(sweep.sums, row + state))


@inlined
def _cross(
    sweep: Sweep, beliefs: Floats, section: int, direction: int, source: int, target: int, forward: int
) -> None:
    """Take the sums at row `source` across a section, to row `target`.

    Unless `forward` is 0, it is the row of the forward sums at the target, and the rows EXTRINSIC get the
    probability of each letter's branches.
    """
    shape, reads = sweep.shapes[sweep.kinds[at(section)], at(direction)], sweep.reads[at(section)]
    if shape[GROUP] * shape[LETTER_COUNT] < shape[STATES] * shape[FAN]:
        # No branch leads to some of the states.
        for state in range(shape[STATES]):
            store(sweep.sums, target + state, load(sweep.levels, FLOOR))
    # Each call is compiled for its own constant, which keeps the probabilities in registers.
    if shape[FAN] == 4:
        _groups(sweep, beliefs, shape, reads, signed(4), source, target, forward)
    elif shape[FAN] == 2:
        _groups(sweep, beliefs, shape, reads, signed(2), source, target, forward)
    else:
        _groups(sweep, beliefs, shape, reads, signed(1), source, target, forward)


@inlined
def _groups(
    sweep: Sweep, beliefs: Floats, shape: Rows, reads: Rows, fan: int, source: int, target: int, forward: int
) -> None:
    """The work of `_cross`, on a section with `fan` branches into each state."""
    sums, branches, levels, entry = sweep.sums, sweep.branches, sweep.levels, signed(shape[FIRST])
    floor = load(levels, FLOOR)
    for group in range(LETTERS, LETTERS + shape[LETTER_COUNT], fan):
        a, b = shape[at(group)], shape[at(group + 1 % fan)]
        c, d = shape[at(group + 2 % fan)], shape[at(group + 3 % fan)]
        prior_a, prior_b = load(beliefs, reads[a]), load(beliefs, reads[b])
        prior_c, prior_d = load(beliefs, reads[c]), load(beliefs, reads[d])
        all_a = all_b = all_c = all_d = load(levels, ZERO)
        for _ in range(shape[GROUP]):
            state = branches[at(entry)]
            other, by_a = load(sums, forward + state), load(sums, source + branches[at(entry + 1)])
            total, all_a = floor + prior_a * by_a, all_a + other * by_a
            if fan > 1:
                by_b = load(sums, source + branches[at(entry + 2)])
                total, all_b = total + prior_b * by_b, all_b + other * by_b
            if fan > 2:
                by_c = load(sums, source + branches[at(entry + 3)])
                by_d = load(sums, source + branches[at(entry + 4)])
                total = total + prior_c * by_c + prior_d * by_d
                all_c, all_d = all_c + other * by_c, all_d + other * by_d
            store(sums, target + state, total)
            entry += 1 + fan
        if forward:
            # With fewer than four branches some letters repeat, and their last store is the one that counts.
            store(levels, EXTRINSIC + d, all_d)
            store(levels, EXTRINSIC + c, all_c)
            store(levels, EXTRINSIC + b, all_b)
            store(levels, EXTRINSIC + a, all_a)


@inlined
def _write(sweep: Sweep, beliefs: Floats, section: int) -> None:
    """Move a section's extrinsic probabilities into the beliefs, with the sum 1, and add to the DOUBT."""
    levels = sweep.levels
    total = likeliest = posteriors = load(levels, ZERO)
    for letter in range(4):
        total = total + load(levels, EXTRINSIC + letter)
    scale = (load(levels, ZERO) + 1) / total
    for letter in range(4):
        extrinsic = load(levels, LEAST_BELIEF) + scale * load(levels, EXTRINSIC + letter)
        posterior = extrinsic * load(beliefs, sweep.reads[at(section), letter])
        likeliest, posteriors = maximum(likeliest, posterior), posteriors + posterior
        store(beliefs, sweep.writes[at(section), letter], extrinsic)
        store(levels, EXTRINSIC + letter, 0)
    store(levels, DOUBT, load(levels, DOUBT) + (posteriors - likeliest) / posteriors)
