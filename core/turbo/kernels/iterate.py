"""The iterative decoder, with a word in each lane. A lane whose word has settled gets the next word."""

from typing import NamedTuple

from ...decoding.kernels import FLOAT_LANES
from ...jit import device, lean_kernel
from ...jit.references import by_reference
from ...kernels.words import Bytes, Ints, at
from .forward_backward import DOUBT, FIRST_FREE, Floats, Sweep, forward_backward

# A word has settled once its doubt is below SURE, or twice in a row changes by less than the share STEADY.
SURE, STEADY = 1e-3, 1e-3
# The rows of `Words.lanes`.
WORD, ITERATIONS, STEADY_FOR, WAITING = range(4)
IDLE = -1


@by_reference
class Words(NamedTuple):
    """A batch of words, and the state of the lanes. Every belief is about the error times the word's guess.

    guesses    (sent, words)         an error with each word's syndrome, plus 4 where a qubit is erased
    channel    (8, 4)                the belief about a qubit, for each value of `guesses`
    beliefs    (rows, lanes)         from FIRST_FREE on, the qubits `between` the seeds and then those sent
    settled    (rows, lanes)         the same for words that wait for a last pass, with information for sent
    lanes      (4, lanes)            each lane's word and its counts, and the word in each lane of `settled`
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
        for lane in range(FLOAT_LANES):
            if lanes[WORD, lane] == IDLE and started < count:
                _start(words, lane, started)
                started += 1
        forward_backward(inner, words.beliefs)
        for lane in range(FLOAT_LANES):
            if lanes[WORD, lane] != IDLE and _has_settled(words, lane, inner.levels[DOUBT, lane]):
                slot, finished = finished % FLOAT_LANES, finished + 1
                for row in range(FIRST_FREE, FIRST_FREE + 4 * words.between):
                    words.settled[at(row), at(slot)] = words.beliefs[at(row), at(lane)]
                lanes[WAITING, slot], lanes[WORD, lane] = lanes[WORD, lane], IDLE
                if slot == FLOAT_LANES - 1 or finished == count:
                    forward_backward(last, words.settled)
                    _decide(words, slot + 1)
        forward_backward(outer, words.beliefs)


@device
def _start(words: Words, lane: int, word: int) -> None:
    """Put a word in a lane: the channel's beliefs on the qubits sent, and even ones between the seeds."""
    words.lanes[WORD, lane], words.lanes[ITERATIONS, lane], words.lanes[STEADY_FOR, lane] = word, 0, 0
    words.doubts[lane], first_sent = 0, FIRST_FREE + 4 * words.between
    for row in range(FIRST_FREE, first_sent):
        words.beliefs[at(row), at(lane)] = 0.25
    for qubit in range(len(words.guesses)):
        guess = words.guesses[qubit, at(word)]
        for letter in range(4):
            words.beliefs[at(first_sent + 4 * qubit + letter), at(lane)] = words.channel[guess, letter]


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
