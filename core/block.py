"""Block codes made by cutting or wrapping a convolutional code, for when its least frame is too large."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any, SupportsIndex

from .algebra import gf4, packing
from .algebra.bit_vectors import Span, gram_schmidt
from .algebra.minimal_basis import Row
from .as_code import as_code
from .code import Code, check_memory
from .distance.distances import Distances, distances
from .errors import InputError

MAX_QUBITS = 1024
# The most qubits whose errors fit in one machine word. Block codes are searched up to this length.
WORD_QUBITS = 32

Bounds = tuple[int, int]


@dataclass(frozen=True)
class BlockCode:
    """An entanglement-assisted block code [[n, k, distance; ebits]], as `block_code` returns it.

    Attributes:
        n: The qubits that Alice sends.
        k: The information qubits.
        distance: The least weight of a logical error. None where k is 0, or the budget left it unproved.
        ebits: The ebits that the code uses.
        stabilizers: Commuting Stim Pauli strings, on Bob's `ebits` qubits and then Alice's n: a pair for each
            ebit, then one for each ancilla.
        witness: A lightest logical error, on Alice's qubits.
        frames: The number of the convolutional code's frames in the block.
        tail_biting: Whether the generators were wrapped round the block, rather than cut at its ends.
        distance_bounds: Proved (low, high), set only where the budget left the distance unproved.

    >>> block = block_code("XZ|ZX", 2)
    >>> block.n, block.k, block.ebits, block.stabilizers
    (4, 1, 0, ('+ZX__', '+XZZX', '+__XZ'))
    """

    n: int
    k: int
    distance: int | None
    ebits: int
    stabilizers: tuple[str, ...]
    witness: str | None
    frames: int
    tail_biting: bool
    distance_bounds: tuple[int, int] | None = None

    def to_json(self) -> dict[str, Any]:
        """The block code as the dictionary that `--json` prints. The bounds appear only if they are set."""
        values = asdict(self) | {"stabilizers": list(self.stabilizers)}
        bounds = values.pop("distance_bounds")
        return values | ({"distance_bounds": list(bounds)} if bounds else {})

    def to_matrix_market(self) -> str:
        """The stabilizers as the text of a MatrixMarket file, in the form that QDistRnd reads.

        Each letter other than I has a line `row column x z`, with rows and columns counted from 1.

        >>> block_code("XZ", 1).to_matrix_market().splitlines()[-3:]
        ['1 2 2', '1 1 1 0', '1 2 0 1']
        """
        entries = [
            f"{row} {column} {int(letter in 'XY')} {int(letter in 'ZY')}"
            for row, stabilizer in enumerate(self.stabilizers, 1)
            for column, letter in enumerate(stabilizer[1:], 1)
            if letter != "_"
        ]
        header = ["%%MatrixMarket matrix coordinate complex general", "% Field: GF(2)", f"% Code {self}"]
        if self.ebits:
            header.append(
                f"% Columns 1 to {self.ebits} are Bob's. The distance above allows no error on them."
            )
        header.append(f"{len(self.stabilizers)} {self.ebits + self.n} {len(entries)}")
        return "\n".join([*header, *entries, ""])

    def __str__(self) -> str:
        if self.distance_bounds:
            low, high = self.distance_bounds
            return f"[[{self.n}, {self.k}, d; {self.ebits}]] with bounds {low} <= d <= {high}"
        return f"[[{self.n}, {self.k}{f', {self.distance}' if self.distance else ''}; {self.ebits}]]"


def block_code(code: Code | str, frames: int, *, tail_biting: bool = False) -> BlockCode:
    """The block code that a convolutional code gives on a finite number of frames.

    Its generators are all the shifts of the code's generators, either cut off at the ends of the block or
    wrapped round it. If r of them are independent and their commutation matrix has rank 2c, the block of N
    qubits uses c ebits and carries N − r + c information qubits.

    Args:
        code: The code, or text that `parse` reads.
        frames: The number of frames in the block, which may have up to 1024 qubits.
        tail_biting: Wrap the rows round the block, rather than cut them at its ends.

    >>> print(block_code("111|1wW", 3, tail_biting=True), block_code("1W10|1101", 3))
    [[9, 3, 3; 0]] [[12, 7, 2; 3]]
    """
    code = as_code(code)
    frames = check_block_frames(frames, code.n)
    check_memory(code)
    n = code.n * frames
    stabilizers, ebits = block_stabilizers(code, frames, tail_biting=tail_biting)
    k = n + ebits - len(stabilizers)
    distance, witness, bounds = _distance(code, frames, tail_biting) if k else (None, None, None)
    return BlockCode(n, k, distance, ebits, stabilizers, witness, frames, tail_biting, bounds)


def check_block_frames(frames: SupportsIndex, n: int) -> int:
    """The frames of a block as an int, if a block may have so many frames of n qubits."""
    if not isinstance(frames, SupportsIndex) or not 1 <= int(frames) <= MAX_QUBITS // n:
        raise InputError(
            f"{frames!r} frames were asked for, and the limit for a block is {MAX_QUBITS} qubits; "
            f"give a whole number from 1 to {MAX_QUBITS // n}"
        )
    return int(frames)  # A NumPy integer would overflow in the shifts.


def block_stabilizers(code: Code, frames: int, *, tail_biting: bool) -> tuple[tuple[str, ...], int]:
    """A block's stabilizers, as `BlockCode` holds them, and the number of its ebits."""
    block = _memoryless(code, frames, tail_biting)
    pairs, ancillas = gram_schmidt([packing.from_row(row) for row in block.rows] if block else [])
    ebits = len(pairs) // 2
    # The two rows of pair i act on Bob's qubit i as Z and as X, which makes them commute.
    stabilizers = [row << 2 * ebits | 1 << j for j, row in enumerate(pairs)]
    stabilizers += [row << 2 * ebits for row in ancillas]
    return tuple(pauli_string(row, ebits + code.n * frames) for row in stabilizers), ebits


def block_rows(code: Code, frames: int, *, tail_biting: bool) -> list[int]:
    """The packed generators of a block, by shift and then by generator. Some may be zero or dependent."""
    return list(_shifts(code.rows, frames, tail_biting))


def tail_biting_code(rows: Sequence[int], qubits: int, frames: int) -> str:
    """A convolutional code, as text, that gives the span of the packed `rows` on a ring of so many frames.

    The span must be closed under the shift by a frame. The code is written over GF(4) if it is linear. Its
    rows end in different columns, so they are independent as a convolutional code's must be.

    >>> tail_biting_code([0b01_00_01, 0b01_01_00], 3, 3)
    'Z|Z'
    """
    width, span, basis = 2 * qubits // frames, Span(rows), {}
    # The least word of the span that ends in each column, and so has the least degree there.
    for word in sorted(span.basis(), reverse=True):
        top = 1 << word.bit_length() - 1
        basis[(word.bit_length() - 1) % width] = top | span.residue(word ^ top)
    # With no generators, D^frames + 1 stands in for them, since it cancels on the ring.
    words = sorted(basis.values()) or [1 | 1 << 2 * qubits]
    lines, z_bits = [packing.to_frames(word, width) for word in words], 4**qubits // 3
    times_w = (((word ^ word >> 1) & z_bits) | (word & z_bits) << 1 for word in words)
    if basis and all(word in span for word in times_w):
        return "; ".join(lines[::2]).translate(str.maketrans("IYXZ", "01wW"))
    return "; ".join(lines)


def _distance(code: Code, frames: int, tail_biting: bool) -> tuple[int | None, str | None, Bounds | None]:
    """(distance, witness, None) for a block with k > 0, or (None, None, bounds) past the budget."""
    n = code.n * frames
    low, high = 1, n
    if n <= WORD_QUBITS:
        from .distance.block_distance import block_distance

        low, high, witness = block_distance(block_rows(code, frames, tail_biting=tail_biting), n)
        if low == high:
            return high, pauli_string(witness, n), None
    block = _memoryless(code, frames, tail_biting)
    # Wrapping can cancel every row, which leaves bare qubits.
    found = distances(block) if block else Distances(1, 3 * n, 1, "X".ljust(n, "I"))
    if bounds := found.distance_bounds:
        return None, None, (max(low, bounds[0]), min(high, bounds[1]))
    return found.distance, found.witness and "+" + found.witness.replace("I", "_"), None


def _memoryless(code: Code, frames: int, tail_biting: bool) -> Code | None:
    """The block code as a `Code` with a single frame, or None if all its rows are zero.

    A GF(4) code stays over GF(4), where its distance is found faster.
    """
    rows = code.rows if code.gf4_rows is None else [gf4.to_pauli(row) for row in code.gf4_rows]
    block = [packing.to_row(row, 2 * code.n * frames) for row in _shifts(rows, frames, tail_biting) if row]
    if not block:
        return None
    if code.gf4_rows is None:
        return Code.from_pauli_rows(block)
    return Code.from_gf4_rows([gf4.from_pauli(row) for row in block])


def _shifts(rows: Sequence[Row], frames: int, tail_biting: bool) -> Iterator[int]:
    """Yield each shift of each row, packed, and cut to the block or wrapped round it."""
    width = len(rows[0])
    length, generators = width * frames, [packing.from_row(row) for row in rows]
    memory = 0 if tail_biting else packing.last_frame(max(generators), width)
    for shift in range(-memory, frames):
        for packed in generators:
            rest, inside = divmod(packed << width * (shift + memory) >> width * memory, 1 << length)
            while tail_biting and rest:
                rest, wrapped = divmod(rest, 1 << length)
                inside ^= wrapped
            yield inside


def pauli_string(packed: int, qubits: int) -> str:
    """A packed Pauli operator on `qubits` qubits as Stim writes it, such as +X_Z."""
    return "+" + packing.to_frames(packed, 2 * qubits).replace("I", "_")
