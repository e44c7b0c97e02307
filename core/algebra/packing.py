"""Finite Pauli sequences packed into integers, called words.

With `width` = twice the qubits in a frame, qubit q of frame t has its z at bit t·width + 2q and its x at the
next bit. The l-expansion leaves a word's bits where they are and only multiplies the width.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from ..rational import Rational, common_denominator, poly_to_bits
from .minimal_basis import Row, set_bits
from .rational_matrix import Vector, scale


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


def _support(word: int) -> int:
    return (word | word >> 1) & comb(2, word.bit_length())
