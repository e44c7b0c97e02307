"""The lightest codewords of a minimal basic generator matrix, by Viterbi's algorithm from both ends.

A state holds each row's recent inputs, the newest lowest, in 2·degree bits. States are taken up to scalars.
An output frame has two bits for each column. A short backward pass finds what it costs to get from a state
to the end of a codeword, so that the forward pass can drop paths long before they grow too heavy.

The memory, `trellis`, is (8, 4^TRELLIS_DEGREE). Its rows:

    PLACE         by state   the state's place in the next frame's list
    TAPS                     what `_lay_taps` wrote
    WEIGHT, + 1   by state   the least weight so far, going forward and going backward
    STATES, + 1   by place   state << 10 | weight, for this frame and the next, in turns
    COUNT, + 1    by place   the paths of that weight
"""

from numba.cpython.unsafe.numbers import trailing_zeros

from .....core.jit import device
from .....core.kernels.packed_gf4 import least_multiple, times_w, weight_of
from .....core.kernels.words import Ints, at
from ....walk.kernels.workspace import TRELLIS_DEGREE, UNKNOWN, MatrixShape, Threshold

PLACE, TAPS, WEIGHT, STATES, COUNT = 0, 1, 2, 4, 6


@device
def lightest_output(
    entries: Ints, shape: MatrixShape, threshold: Threshold, trellis: Ints
) -> tuple[int, int]:
    """The free distance of a generator matrix and its count. The distance is 0 if it is below the threshold.

    It may also be 0 if too many codewords have the threshold's weight. It is UNKNOWN past TRELLIS_DEGREE.
    """
    if shape.degree > TRELLIS_DEGREE:
        return UNKNOWN, 0
    # A weight is stored plus this clock, which falls with each call and so voids the old weights.
    trellis[WEIGHT, 0] -= 1 << 21
    best, codewords = 0, 0
    for j in range(shape.n):
        best += weight_of(entries[-1, j])
    reach = max(threshold.distance, 2 * best // 3) // 2
    for backward in range(1, -1, -1):
        moving = _lay_taps(entries, shape, backward, trellis[TAPS])
        distance, codewords = _pass(
            shape, threshold, backward, moving, reach if backward else best, reach, trellis
        )
        if codewords and distance < threshold.distance:
            return 0, 0
        if codewords:  # A pass that ends any codeword has followed all the lightest ones.
            break
    return distance, codewords


@device
def _pass(
    shape: MatrixShape, threshold: Threshold, backward: int, moving: int, best: int, reach: int, trellis: Ints
) -> tuple[int, int]:
    """One pass of Viterbi's algorithm, which returns the least weight of a codeword and its count.

    It follows only the paths from the zero state that may end within the weight `best`. The count is 0 if
    none does.
    """
    weights, tails = trellis[WEIGHT + backward], trellis[WEIGHT + 1]
    places, taps = trellis[PLACE], trellis[TAPS]
    clock, inputs = trellis[WEIGHT, 0], 2 * shape.degree
    codewords, size, now = 0, 1, 0
    trellis[STATES, 0], trellis[COUNT, 0] = 0, 1
    while size:
        following, states, counts = 0, trellis[STATES + 1 - now], trellis[COUNT + 1 - now]
        for index in range(size):
            state, so_far = trellis[STATES + now, index] >> 10, trellis[STATES + now, index] & 1023
            output, rest = 0, state
            while rest:
                output ^= taps[at(trailing_zeros(rest))]
                rest &= rest - 1
            moved = state >> 2 & moving if backward else (state & moving) << 2
            for symbols in range(0 if so_far else 1, 1 << 2 * len(shape.profile)):
                weight = so_far + weight_of(output ^ taps[at(inputs + 2 * symbols)])
                if weight > best or (so_far == 0 and symbols != least_multiple(symbols)):
                    continue
                target = least_multiple(moved | taps[at(inputs + 2 * symbols + 1)])
                if target == 0:
                    codewords = trellis[COUNT + now, index] + (codewords if weight == best else 0)
                    best = weight
                    if best < threshold.distance:
                        return best, codewords
                    if best == threshold.distance and codewords > threshold.max_count:
                        return 0, codewords
                    continue
                if not backward:
                    tail = tails[target] - clock
                    if weight + min(tail, reach + 1) > best:
                        continue
                    if tail <= reach and weight + tail < best:
                        best, codewords = weight + tail, 0
                if clock + weight <= weights[target]:
                    place = places[target]
                    if place >= following or states[place] >> 10 != target:
                        place = places[target] = following
                        following += 1
                        counts[place] = 0
                    elif weight < states[place] & 1023:
                        counts[place] = 0
                    weights[target], states[place] = clock + weight, target << 10 | weight
                    counts[place] += trellis[COUNT + now, index]
        size, now = following, 1 - now
    return best, codewords


@device
def _lay_taps(entries: Ints, shape: MatrixShape, backward: int, taps: Ints) -> int:
    """Tabulate the encoder's outputs in `taps`, and return the mask of all state bits but each row's oldest.

    `taps` gets the output frame of each state bit, and then the output frame and the state bits of each
    choice of entering symbols. Going backward, it is the oldest symbols that enter.
    """
    inputs, bit, moving = 2 * shape.degree, 0, 0
    taps[inputs] = taps[inputs + 1] = 0
    for row in range(len(shape.profile)):
        degree = shape.profile[row]
        entering = bit + 2 * max(degree - 1, 0) * backward
        moving |= (1 << 2 * max(degree - 1, 0)) - 1 << bit
        for t in range(degree + 1):
            frame = 0
            for j in range(shape.n):
                frame |= (entries[row, j] >> 2 * t & 3) << 2 * j
            for plane in range(2):
                if t != degree * backward:
                    taps[bit] = frame
                    bit += 1
                else:
                    known = 2 << 2 * row + plane
                    for earlier in range(inputs, inputs + known, 2):
                        taps[earlier + known] = taps[earlier] ^ frame
                        taps[earlier + known + 1] = taps[earlier + 1] | (degree > 0) << entering + plane
                frame = times_w(frame)
    return moving
