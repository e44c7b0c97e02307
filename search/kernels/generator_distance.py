"""The lightest codewords of a minimal basic generator matrix, by Viterbi's algorithm from both ends.

A state holds each row's recent inputs, the newest lowest, in 2·degree bits. States are taken up to scalars.
An output frame has two bits for each column. A short backward pass finds what it costs to get from a state
to the end of a word, so that the forward pass can drop paths long before they grow too heavy.
"""

from numba.cpython.unsafe.numbers import trailing_zeros

from ...core.jit import device
from .packed_gf4 import Words, at, least_multiple, times_w, weight_of
from .workspace import TRELLIS_DEGREE, UNKNOWN, Bar, Shape

# The rows of the trellis's memory. The pairs are for forward and backward, or for this frame and the next.
PLACE, TAPS, WEIGHT, STATES, WORDS = 0, 1, 2, 4, 6


@device
def lightest_output(entries: Words, shape: Shape, bar: Bar, trellis: Words) -> tuple[int, int]:
    """The free distance and the number of words of that weight, or (0, 0) if they fall short of the bar."""
    if shape.degree > TRELLIS_DEGREE:
        return UNKNOWN, 0
    # A weight is stored plus this clock, which falls with each call and so voids the old weights.
    trellis[WEIGHT, 0] -= 1 << 21
    best, words = 0, 0
    for j in range(shape.n):
        best += weight_of(entries[-1, j])
    reach = max(bar.distance, 2 * best // 3) // 2
    for backward in range(1, -1, -1):
        moving = _lay_taps(entries, shape, backward, trellis[TAPS])
        distance, words = _pass(shape, bar, backward, moving, reach if backward else best, reach, trellis)
        if words and distance < bar.distance:
            return 0, 0
        if words:  # A pass that ends any word has followed all the lightest ones.
            break
    return distance, words


@device
def _pass(
    shape: Shape, bar: Bar, backward: int, moving: int, best: int, reach: int, trellis: Words
) -> tuple[int, int]:
    """Follow every path from the zero state that may end within the weight `best`."""
    weights, tails, places, taps = (
        trellis[WEIGHT + backward],
        trellis[WEIGHT + 1],
        trellis[PLACE],
        trellis[TAPS],
    )
    clock, inputs = trellis[WEIGHT, 0], 2 * shape.degree
    words, size, now = 0, 1, 0
    trellis[STATES, 0], trellis[WORDS, 0] = 0, 1
    while size:
        following, states, counts = 0, trellis[STATES + 1 - now], trellis[WORDS + 1 - now]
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
                    words = trellis[WORDS + now, index] + (words if weight == best else 0)
                    best = weight
                    if best < bar.distance:
                        return best, words
                    if best == bar.distance and words > bar.allowance:
                        return 0, words
                    continue
                if not backward:
                    tail = tails[target] - clock
                    if weight + min(tail, reach + 1) > best:
                        continue
                    if tail <= reach and weight + tail < best:
                        best, words = weight + tail, 0
                if clock + weight <= weights[target]:
                    place = places[target]
                    if place >= following or states[place] >> 10 != target:
                        place = places[target] = following
                        following += 1
                        counts[place] = 0
                    elif weight < states[place] & 1023:
                        counts[place] = 0
                    weights[target], states[place] = clock + weight, target << 10 | weight
                    counts[place] += trellis[WORDS + now, index]
        size, now = following, 1 - now
    return best, words


@device
def _lay_taps(entries: Words, shape: Shape, backward: int, taps: Words) -> int:
    """Write the output of each state bit, then the output and state bits of each choice of entering symbols.

    Going backward, it is the oldest symbols that enter. Returns the mask of all but the oldest state bits.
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
