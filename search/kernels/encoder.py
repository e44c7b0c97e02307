"""The lightest codewords of a minimal basic generator matrix, by Viterbi's algorithm.

A register is packed as a column is, and holds each row's recent inputs with the newest lowest. A state is a
register less its newest symbols, closed up to 2·degree bits. An output frame has two bits for each column.
"""

from ...core.compiled import device
from .state import TRELLIS_DEGREE, UNKNOWN, Bar, Shape
from .words import ONES, Words, at, times_w, trailing_zeros

# The rows of the trellis's memory. STATES and WORDS each take two rows, for this frame and the next.
WEIGHT, PLACE, TAPS, STATES, WORDS = 0, 1, 2, 3, 5


@device
def weight_of(word: int) -> int:
    """The number of non-zero symbols."""
    bits = (word | word >> 1) & ONES
    bits = (bits + (bits >> 2)) & 0x3333333333333333
    bits = (bits + (bits >> 4)) & 0x0F0F0F0F0F0F0F0F
    return bits * 0x0101010101010101 >> 56


@device
def lightest_output(entries: Words, shape: Shape, bar: Bar, trellis: Words) -> tuple[int, int]:
    """The free distance and the number of words of that weight, or (0, 0) if they fall short of the bar."""
    if shape.degree > TRELLIS_DEGREE:
        return UNKNOWN, 0
    rows, weights, places, taps = len(shape.profile), trellis[WEIGHT], trellis[PLACE], trellis[TAPS]
    best, moving, inputs = _lay_taps(entries, shape, taps)
    # weights[state] is clock + the least weight so far. The clock falls with each call, voiding old values.
    weights[0] -= 1 << 21
    clock, words, size, now = weights[0], 0, 1, 0
    trellis[STATES, 0], trellis[WORDS, 0] = 0, 1
    while size:
        following, states, counts = 0, trellis[STATES + 1 - now], trellis[WORDS + 1 - now]
        for index in range(size):
            state, so_far = trellis[STATES + now, index] >> 10, trellis[STATES + now, index] & 1023
            output, rest = 0, state
            while rest:
                output ^= taps[at(trailing_zeros(rest))]
                rest &= rest - 1
            for symbols in range(0 if so_far else 1, 1 << 2 * rows):
                weight = so_far + weight_of(output ^ taps[at(inputs + 2 * symbols)])
                target = (state & moving) << 2 | taps[at(inputs + 2 * symbols + 1)]
                if weight > best:
                    continue
                if target == 0:
                    words = trellis[WORDS + now, index] + (words if weight == best else 0)
                    best = weight
                    if best < bar.distance:
                        return 0, 0
                elif clock + weight <= weights[target]:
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
    return (0, 0) if best == bar.distance and words > 3 * bar.allowance else (best, words // 3)


@device
def _lay_taps(entries: Words, shape: Shape, taps: Words) -> tuple[int, int, int]:
    """Write the output of each state bit, then the output and state bits of each input.

    Returns the lightest row's weight, the mask of state bits that stay on, and where the inputs start.
    """
    inputs, bit, moving, lightest_row = 2 * shape.degree, 0, 0, 1 << 20
    taps[inputs] = taps[inputs + 1] = 0
    for row in range(len(shape.profile)):
        degree, row_weight = shape.profile[row], 0
        for t in range(degree + 1):
            frame = 0
            for j in range(shape.n):
                frame |= (entries[row, j] >> 2 * t & 3) << 2 * j
            row_weight += weight_of(frame)
            for plane in range(2):
                if t:
                    taps[bit] = frame
                    moving |= (t < degree) << bit
                    bit += 1
                else:
                    known = 2 << 2 * row + plane
                    for earlier in range(inputs, inputs + known, 2):
                        taps[earlier + known] = taps[earlier] ^ frame
                        taps[earlier + known + 1] = taps[earlier + 1] | (degree > 0) << bit + plane
                frame = times_w(frame)
        lightest_row = min(lightest_row, row_weight)
    return lightest_row, moving, inputs
