"""Rows of binary polynomials, packed into one integer each.

A `Row` is a tuple of polynomials, each an integer whose bit t is the coefficient of D^t. Packed, a row of
`width` entries has entry j's coefficient of D^t at bit t·width + j. So the highest bit is the leading term,
and a shift by `width` multiplies by D.

A Pauli row [Z | X] is packed with Z and X interleaved: qubit q of frame t has its z at bit t·width + 2q
and its x at the next bit. The l-expansion then leaves the bits where they are, and multiplies the width by l.
"""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

from ..rational import Rational, common_denominator, poly_to_bits
from .rational_matrix import Vector, scale

Row = tuple[int, ...]

# A Pauli letter is numbered z + 2x, which is how its two bits lie in a packed row.
LETTERS = "IZXY"


def pack(row: Sequence[int]) -> int:
    """A row of polynomials as one integer, with entry j's coefficient of D^t at bit t·len(row) + j.

    >>> bin(pack((0b11, 0b100))), unpack(0b100101, 2)
    ('0b100101', (3, 4))
    """
    packed, width = 0, len(row)
    for j, entry in enumerate(row):
        if entry:
            packed |= _spread(entry, width) << j
    return packed


@lru_cache(maxsize=1024)
def _spread(entry: int, width: int) -> int:
    """The entry with bit t moved to bit t·width. It is cached, as a search meets the same entries often."""
    return int(("0" * (width - 1)).join(f"{entry:b}"), 2)


def unpack(packed: int, width: int) -> Row:
    """The row of `width` polynomials that an integer packs: the inverse of `pack`."""
    digits = f"{packed:b}".zfill((packed.bit_length() // width + 1) * width)
    return tuple([int(digits[start::width], 2) for start in reversed(range(width))])


def transpose(packed: Sequence[int], width: int) -> list[int]:
    """The packed columns of a matrix that is given by packed rows, or the reverse.

    Bit t·width + j of integer i becomes bit t·len(packed) + i of integer j.
    """
    length = (max(packed).bit_length() // width + 1) * width
    digits = "".join([f"{bits:0{length}b}" for bits in reversed(packed)])
    slices = [digits[position::length] for position in range(length)]
    return [int("".join(slices[j::width]), 2) for j in reversed(range(width))]


def from_row(row: Row) -> int:
    """A Pauli row [Z | X] as one integer, with each qubit's z and x bits side by side."""
    n = len(row) // 2
    entries = list(row)
    entries[::2], entries[1::2] = row[:n], row[n:]
    return pack(entries)


def to_row(packed: int, width: int) -> Row:
    """The Pauli row [Z | X] that an integer packs: the inverse of `from_row`."""
    entries = unpack(packed, width)
    return entries[::2] + entries[1::2]


def expand(rows: Sequence[Row], l: int) -> list[int]:
    """The packed rows of the l-expansion of Pauli rows, ordered by shift and then by original row."""
    return [from_row(row) << shift * len(row) for shift in range(l) for row in rows]


def from_vector(vector: Vector, qubits: int) -> tuple[int, int]:
    """A row [Z | X] of Laurent polynomials, packed, and the frame in which it starts.

    The packed row has `qubits` qubits a frame. The vector fills the last of them, and the others get I.
    """
    n, start = len(vector) // 2, min(entry.shift for entry in vector if entry)
    row = [poly_to_bits(entry.numerator) << entry.shift - start if entry else 0 for entry in vector]
    padding = [0] * (qubits - n)
    return from_row((*padding, *row[:n], *padding, *row[n:])), start


def finite_row(vector: Vector) -> Row:
    """A row of rational functions, multiplied by its common denominator and moved to start in frame 0."""
    packed, _ = from_vector(scale(common_denominator(vector), vector), len(vector) // 2)
    return to_row(packed, len(vector))


def to_vector(packed: int, width: int, start: int) -> Vector:
    """A packed Pauli row as Laurent polynomials [Z | X], with its frame 0 moved to frame `start`."""
    return tuple(Rational.from_bits(entry, start) for entry in to_row(packed, width))


def every_nth_bit(step: int, length: int) -> int:
    """A mask with a one at every multiple of `step`, which covers at least `length` bits."""
    return _every_nth_bit(step, (length // step).bit_length())


@lru_cache(maxsize=256)
def _every_nth_bit(step: int, doublings: int) -> int:
    ones = 1
    for doubling in range(doublings):
        ones |= ones << (step << doubling)
    return ones


def set_bits(bits: int) -> Iterator[int]:
    """Yield the positions of an integer's one bits, from the lowest up."""
    while bits:
        low = bits & -bits
        yield low.bit_length() - 1
        bits ^= low


def first_bit(packed: int) -> int:
    """The position of the lowest one bit, or -1 for 0."""
    return (packed & -packed).bit_length() - 1


def last_frame(packed: int, width: int) -> int:
    """The number of a packed row's last non-zero frame, which is the row's degree."""
    return (packed.bit_length() - 1) // width


def from_frame_zero(packed: int, width: int) -> int:
    """A packed row, moved earlier by whole frames so that frame 0 is its first non-zero frame."""
    return packed >> first_bit(packed) // width * width if packed else 0


def weight(packed: int) -> int:
    """The weight of a packed Pauli row: the number of its letters other than I."""
    return _support(packed).bit_count()


def letters(packed: int) -> Iterator[tuple[int, str]]:
    """Yield (position, letter) for each letter other than I in a packed Pauli row.

    Qubit q of frame t has the position t·qubits + q.
    """
    for bit in set_bits(_support(packed)):
        yield bit // 2, LETTERS[packed >> bit & 3]


def to_frames(packed: int, width: int) -> str:
    """A non-zero Pauli row as text.

    >>> to_frames(0b11_00_01_10, 4)
    'XZ|IY'
    """
    frames = []
    while packed:
        packed, frame = divmod(packed, 1 << width)
        frames.append(_frame_text(frame, width))
    return "|".join(frames)


@lru_cache(maxsize=1024)
def _frame_text(frame: int, width: int) -> str:
    return "".join([LETTERS[frame >> bit & 3] for bit in range(0, width, 2)])


def swap_planes(packed: int) -> int:
    """A packed Pauli row with the z and x bits of every qubit exchanged.

    The symplectic product of u and v is the dot product of swap_planes(u) and v.
    """
    z_bits = every_nth_bit(2, packed.bit_length())
    return (packed & z_bits) << 1 | packed >> 1 & z_bits


def is_isotropic(packed: int, width: int) -> bool:
    """Whether a packed Pauli row commutes with all its own shifts."""
    swapped, shifts = swap_planes(packed), range(width, packed.bit_length(), width)
    return not any((packed & swapped >> shift).bit_count() & 1 for shift in shifts)


def total_degree(rows: Iterable[int], width: int) -> int:
    """The sum of the degrees of packed rows."""
    return sum(last_frame(packed, width) for packed in rows)


def _support(packed: int) -> int:
    """A mask with a one at the z bit of each qubit on which a packed Pauli row is not I."""
    return (packed | packed >> 1) & every_nth_bit(2, packed.bit_length())
