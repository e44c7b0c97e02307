"""The iterative decoder, with a word in each lane. A lane whose word has settled gets the next word."""

from typing import NamedTuple

from ...decoding.kernels import FLOAT_LANES
from ...jit import device, lean_kernel
from ...jit.references import by_reference
from ...kernels.words import Bytes, Ints, at, signed
from .forward_backward import DOUBT, FIRST_FREE, Floats, Sweep, forward_backward

# A word has settled once its doubt is below SURE, or twice in a row changes by less than the share STEADY.
SURE, STEADY = 1e-3, 1e-3
# The rows of `Words.lanes`.
WORD, ITERATIONS, STEADY_FOR, WAITING, CHOSEN = range(5)
IDLE = -1


@by_reference
class Words(NamedTuple):
    """A batch of words, and the state of the lanes. Every belief is about the error times the word's guess.

    guesses    (sent, words)         an error with each word's syndrome, plus 4 where a qubit is erased
    channel    (8, 4)                the belief about a qubit, for each value of `guesses`
    beliefs    (rows, lanes)         from FIRST_FREE on, the qubits `between` the seeds and then those sent
    settled    (rows, lanes)         the same for words that wait for a last pass, with information for sent
    lanes      (5, lanes)            each lane's word and counts, the words in `settled`, and a list of lanes
    doubts     (lanes)               each lane's doubt after its last iteration
    decisions  (words, information)  the result: the likeliest letter on each information qubit
    """

    guesses: Bytes
    channel: Floats
    beliefs: Floats
    settled: Floats
    lanes: Ints
    doubts: Floats
    decisions: Bytes
    between: int
    most_iterations: int


@lean_kernel
def iterate(inner: Sweep, outer: Sweep, last: Sweep, words: Words) -> None:
    """Decode all the words. `outer` has no sections for the information qubits, and `last` has them."""
    lanes, count = words.lanes, len(words.decisions)
    started = finished = 0
    for lane in range(FLOAT_LANES):
        lanes[WORD, lane] = IDLE
    while finished < count:
        chosen = signed(0)
        for lane in range(FLOAT_LANES):
            if lanes[WORD, lane] == IDLE and started < count:
                lanes[WORD, lane], lanes[ITERATIONS, lane], lanes[STEADY_FOR, lane] = started, 0, 0
                lanes[CHOSEN, chosen], words.doubts[lane] = lane, 0
                started, chosen = started + 1, chosen + 1
        _start(words, chosen)
        forward_backward(inner, words.beliefs)
        chosen = signed(0)
        for lane in range(FLOAT_LANES):
            if lanes[WORD, lane] != IDLE and _has_settled(words, lane, inner.levels[DOUBT, lane]):
                slot, finished = finished % FLOAT_LANES, finished + 1
                lanes[WAITING, slot], lanes[WORD, lane] = lanes[WORD, lane], IDLE
                lanes[CHOSEN, chosen], chosen = lane, chosen + 1
                if slot == FLOAT_LANES - 1 or finished == count:
                    _set_aside(words, chosen, slot + 1 - chosen)
                    forward_backward(last, words.settled)
                    _decide(words, slot + 1)
                    chosen = signed(0)
        _set_aside(words, chosen, finished % FLOAT_LANES - chosen)
        forward_backward(outer, words.beliefs)


@device
def _start(words: Words, chosen: int) -> None:
    """Give the CHOSEN lanes the channel's beliefs on the qubits sent, and even ones between the seeds.

    Any one lane touches every line of the beliefs' memory, so all are served in a single pass.
    """
    lanes, first_sent = words.lanes, FIRST_FREE + 4 * words.between
    for qubit in range(words.between + len(words.guesses) if chosen else 0):
        row = FIRST_FREE + 4 * qubit
        for place in range(chosen):
            lane = at(lanes[CHOSEN, place])
            guess = (
                words.guesses[at(qubit - words.between), at(lanes[WORD, lane])] if row >= first_sent else 4
            )
            for letter in range(4):
                words.beliefs[at(row + letter), lane] = words.channel[at(guess), letter]


@device
def _set_aside(words: Words, chosen: int, first_slot: int) -> None:
    """Copy the CHOSEN lanes' beliefs about the qubits between the seeds into `settled`, in a single pass."""
    for qubit in range(words.between if chosen else 0):
        for place in range(chosen):
            lane, slot = at(words.lanes[CHOSEN, place]), at(first_slot + place)
            for row in range(FIRST_FREE + 4 * qubit, FIRST_FREE + 4 * qubit + 4):
                words.settled[at(row), slot] = words.beliefs[at(row), lane]


@device
def _has_settled(words: Words, lane: int, doubt: float) -> bool:
    """Count an iteration of a lane's word, and return whether it was the last."""
    lanes, is_steady = words.lanes, abs(doubt - words.doubts[lane]) < STEADY * doubt
    lanes[ITERATIONS, lane] += 1
    lanes[STEADY_FOR, lane], words.doubts[lane] = lanes[STEADY_FOR, lane] + 1 if is_steady else 0, doubt
    return bool(
        doubt < SURE or lanes[STEADY_FOR, lane] == 2 or lanes[ITERATIONS, lane] == words.most_iterations
    )


@device
def _decide(words: Words, slots: int) -> None:
    """Write the likeliest letters of the words in the first lanes of `settled`."""
    for qubit in range(words.decisions.shape[1]):
        belief = words.settled[FIRST_FREE + 4 * (words.between + qubit) :]
        for slot in range(slots):
            best = 0
            for letter in range(1, 4):
                best = letter if belief[letter, slot] > belief[at(best), slot] else best
            words.decisions[at(words.lanes[WAITING, slot]), qubit] = best
