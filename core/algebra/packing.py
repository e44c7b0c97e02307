"""Rows of binary polynomials, packed into one integer each.

A `Row` is a tuple of polynomials, each an integer whose bit t is the coefficient of D^t. Packed, a row of
`width` entries has entry j's coefficient of D^t at bit t·width + j. So the highest bit is the leading term,
and a shift by `width` multiplies by D.

A Pauli row [Z | X] is packed with its halves interleaved: qubit q of frame t has its z at bit t·width + 2q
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
    """The entries' coefficients, interleaved.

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
    """The entry with bit t moved to bit t·width. The codes of a search share most of their entries."""
    return int(("0" * (width - 1)).join(f"{entry:b}"), 2)


def unpack(packed: int, width: int) -> Row:
    """The inverse of `pack`, for a row of `width` entries."""
    digits = f"{packed:b}".zfill((packed.bit_length() // width + 1) * width)
    return tuple([int(digits[start::width], 2) for start in reversed(range(width))])


def transpose(packed: Sequence[int], width: int) -> list[int]:
    """Packed rows as packed columns, or the reverse, in linear time.

    Bit t·width + j of integer i becomes bit t·len(packed) + i of integer j.
    """
    length = (max(packed).bit_length() // width + 1) * width
    digits = "".join([f"{bits:0{length}b}" for bits in reversed(packed)])
    slices = [digits[position::length] for position in range(length)]
    return [int("".join(slices[j::width]), 2) for j in reversed(range(width))]


def from_row(row: Row) -> int:
    """Pack a Pauli row [Z | X]."""
    n = len(row) // 2
    entries = list(row)
    entries[::2], entries[1::2] = row[:n], row[n:]
    return pack(entries)


def to_row(packed: int, width: int) -> Row:
    """Unpack a Pauli row [Z | X]."""
    entries = unpack(packed, width)
    return entries[::2] + entries[1::2]


def expand(rows: Sequence[Row], l: int) -> list[int]:
    """The l-expansion of Pauli rows, packed, by shift and then by row."""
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
    """The row times its common denominator, moved to start in frame 0."""
    packed, _ = from_vector(scale(common_denominator(vector), vector), len(vector) // 2)
    return to_row(packed, len(vector))


def to_vector(packed: int, width: int, start: int) -> Vector:
    return tuple(Rational.from_bits(entry, start) for entry in to_row(packed, width))


def every_nth_bit(step: int, length: int) -> int:
    """Ones at the multiples of `step`, over at least `length` bits."""
    return _every_nth_bit(step, (length // step).bit_length())


@lru_cache(maxsize=256)
def _every_nth_bit(step: int, doublings: int) -> int:
    ones = 1
    for doubling in range(doublings):
        ones |= ones << (step << doubling)
    return ones


def set_bits(bits: int) -> Iterator[int]:
    """The positions of the ones, ascending."""
    while bits:
        low = bits & -bits
        yield low.bit_length() - 1
        bits ^= low


def first_bit(packed: int) -> int:
    return (packed & -packed).bit_length() - 1


def last_frame(packed: int, width: int) -> int:
    return (packed.bit_length() - 1) // width


def from_frame_zero(packed: int, width: int) -> int:
    return packed >> first_bit(packed) // width * width if packed else 0


def weight(packed: int) -> int:
    """The number of letters other than I."""
    return _support(packed).bit_count()


def letters(packed: int) -> Iterator[tuple[int, str]]:
    """Each position t·qubits + q that does not hold I, with its letter."""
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
    """Exchange z with x, so that a symplectic product becomes the parity of the common bits."""
    z_bits = every_nth_bit(2, packed.bit_length())
    return (packed & z_bits) << 1 | packed >> 1 & z_bits


def is_isotropic(packed: int, width: int) -> bool:
    """Whether the sequence commutes with all its own shifts."""
    swapped, shifts = swap_planes(packed), range(width, packed.bit_length(), width)
    return not any((packed & swapped >> shift).bit_count() & 1 for shift in shifts)


def total_degree(rows: Iterable[int], width: int) -> int:
    return sum(last_frame(packed, width) for packed in rows)


def _support(packed: int) -> int:
    return (packed | packed >> 1) & every_nth_bit(2, packed.bit_length())
