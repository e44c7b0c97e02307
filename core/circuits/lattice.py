"""Finite Pauli sequences as words, and short bases of the modules that they span.

With `width` = twice the qubits in a frame, qubit q of frame t has its z at bit t·width + 2q and its x at the
next bit. A row may be delayed at will, so the words of a basis start in frame 0. The l-expansion leaves a
word's bits where they are and only multiplies the width.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from ..basis import Row, set_bits
from ..matrix import Vector, scale
from ..rational import Rational, common_denominator, poly_to_bits


def transpose(words: Sequence[int], width: int) -> list[int]:
    """Move bit t·width + j of word i to bit t·len(words) + i of word j, in linear time."""
    length = (max(words).bit_length() // width + 1) * width
    digits = "".join([f"{word:0{length}b}" for word in reversed(words)])
    slices = [digits[position::length] for position in range(length)]
    return [int("".join(slices[j::width]), 2) for j in reversed(range(width))]


def from_row(row: Row) -> int:
    """The word of a row [Z | X]."""
    n = len(row) // 2
    return transpose([entry for pair in zip(row[:n], row[n:], strict=True) for entry in pair], 1)[0]


def to_row(word: int, width: int) -> Row:
    entries = transpose([word], width)
    return (*entries[::2], *entries[1::2])


def from_vector(vector: Vector, qubits: int) -> tuple[int, int]:
    """The word of a Laurent row [Z | X] on the last of `qubits` qubits, and the frame in which it starts."""
    n, start = len(vector) // 2, min(entry.shift for entry in vector if entry)
    row = [poly_to_bits(entry.numerator) << entry.shift - start if entry else 0 for entry in vector]
    padding = [0] * (qubits - n)
    return from_row((*padding, *row[:n], *padding, *row[n:])), start


def finite_row(vector: Vector) -> Row:
    """The row with its denominators cleared, from frame 0."""
    word, _ = from_vector(scale(common_denominator(vector), vector), len(vector) // 2)
    return to_row(word, len(vector))


def to_vector(word: int, width: int, start: int) -> Vector:
    return tuple(Rational.from_bits(entry, start) for entry in to_row(word, width))


def comb(step: int, length: int) -> int:
    """Ones at the multiples of `step`, over at least `length` bits."""
    return _comb(step, (length // step).bit_length())


@lru_cache(maxsize=256)
def _comb(step: int, doublings: int) -> int:
    ones = 1
    for doubling in range(doublings):
        ones |= ones << (step << doubling)
    return ones


def first_bit(word: int) -> int:
    return (word & -word).bit_length() - 1


def last_frame(word: int, width: int) -> int:
    return (word.bit_length() - 1) // width


def from_frame_zero(word: int, width: int) -> int:
    return word and word >> first_bit(word) // width * width


def weight(word: int) -> int:
    """The letters other than I."""
    return _support(word).bit_count()


def letters(word: int) -> Iterator[tuple[int, str]]:
    """Each position t·qubits + q that does not hold I, with its letter."""
    for bit in set_bits(_support(word)):
        yield bit // 2, "IZXY"[word >> bit & 3]


def swap_planes(word: int) -> int:
    """Exchange z with x, so that a symplectic product becomes the parity of the common bits."""
    z_bits = comb(2, word.bit_length())
    return (word & z_bits) << 1 | word >> 1 & z_bits


def is_isotropic(word: int, width: int) -> bool:
    """Whether the sequence commutes with all its own shifts."""
    swapped, shifts = swap_planes(word), range(width, word.bit_length(), width)
    return not any((word & swapped >> shift).bit_count() & 1 for shift in shifts)


def total_degree(words: Iterable[int], width: int) -> int:
    return sum(last_frame(word, width) for word in words)


def shortest_basis(words: Iterable[int], width: int) -> list[int]:
    """A basis of the same module in which no two words start, or end, in the same column.

    This is the trellis-oriented form, and no basis has lower degrees. Every step shortens a word.
    """
    starts: dict[int, int] = {}
    ends: dict[int, int] = {}
    waiting = list(words)
    while waiting:
        word = from_frame_zero(waiting.pop(), width)
        if not word:
            continue
        start, end = first_bit(word), (word.bit_length() - 1) % width
        other = starts.get(start) or ends.get(end)
        if other is None:
            starts[start] = ends[end] = word
            continue
        same_start = start in starts
        if _length(other) > _length(word):
            del starts[first_bit(other)], ends[(other.bit_length() - 1) % width]
            word, other = other, word
            waiting.append(other)
        waiting.append(word ^ (other if same_start else _to_same_end(other, word)))
    return list(starts.values())


def light_basis(words: Sequence[int], width: int) -> list[int]:
    """A basis of least degrees, with few letters. Words that are short already stay as sparse as they are."""
    basis = shortest_basis(words, width)
    given = [from_frame_zero(word, width) for word in words if word]
    if len(given) == len(basis) and total_degree(given, width) == total_degree(basis, width):
        basis = min(given, basis, key=lambda choice: sum(map(weight, choice)))
    for index, word in enumerate(basis):
        basis[index] = lighten(word, basis[:index] + basis[index + 1 :], width)
    return basis


def lighten(word: int, others: Sequence[int], width: int) -> int:
    """Add shifts of the others that lie within the word's frames, for as long as that removes letters."""
    frames = last_frame(word, width) + 1
    shifted = [other << t * width for other in others for t in range(frames - last_frame(other, width))]
    z_bits = comb(2, frames * width)
    least, before = weight(word), None
    while least != before:
        before = least
        for other in shifted:
            if word & other:
                total = word ^ other
                if (count := ((total | total >> 1) & z_bits).bit_count()) < least:
                    word, least = total, count
    return word


def trim(word: int, others: Sequence[int], width: int) -> int:
    """Cancel the word's last bits and then its first, by shifts of the others that lie within its frames."""
    basis = shortest_basis(others, width)
    ends = {(other.bit_length() - 1) % width: other for other in basis}
    while (other := ends.get((word.bit_length() - 1) % width, 0)) and other.bit_length() <= word.bit_length():
        word = from_frame_zero(word ^ _to_same_end(other, word), width)
    starts = {first_bit(other): other for other in basis}
    while (other := starts.get(first_bit(word), 0)) and last_frame(other, width) <= last_frame(word, width):
        word = from_frame_zero(word ^ other, width)
    return word


def clear_column(words: Iterable[int], column: int, width: int) -> tuple[int, list[int]]:
    """Euclid's algorithm on one column: a word with the entries' gcd there, or 0, and the words with none."""

    def entry(word: int) -> int:
        return word >> column & comb(width, word.bit_length())

    cleared, busy = [], list(words)
    while True:
        cleared += [word for word in busy if not entry(word)]
        busy = [word for word in busy if entry(word)]
        if len(busy) <= 1:
            return sum(busy), cleared
        busy.sort(key=lambda word: (_length(entry(word)), last_frame(word, width), weight(word)))
        pivot, divisor = busy[0], entry(busy[0])
        for index, word in enumerate(busy[1:], 1):
            while entry(word) and _length(entry(word)) >= _length(divisor):
                # Either end of the entry can be cancelled. The shorter result keeps degrees down.
                shifts = (
                    entry(word).bit_length() - divisor.bit_length(),
                    first_bit(entry(word)) - first_bit(divisor),
                )
                word = min(add_shifted(word, pivot, shift, width) for shift in shifts)
            busy[index] = word


def add_shifted(word: int, other: int, shift: int, width: int) -> int:
    """The sum with `other` delayed by `shift` bits, a multiple of the width that may be negative."""
    return from_frame_zero(word ^ other << shift if shift >= 0 else word << -shift ^ other, width)


def _support(word: int) -> int:
    return (word | word >> 1) & comb(2, word.bit_length())


def _length(word: int) -> int:
    return word.bit_length() - first_bit(word)


def _to_same_end(word: int, longer: int) -> int:
    return word << longer.bit_length() - word.bit_length()
