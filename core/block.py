"""Block codes made by cutting or wrapping a convolutional code, for when its least frame is too large."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass
from typing import Any, SupportsIndex

from .algebra import gf4, packing
from .algebra.bit_vectors import gram_schmidt
from .algebra.minimal_basis import Row
from .as_code import as_code
from .code import Code, check_memory
from .distance.distances import Distances, distances
from .errors import InputError

MAX_QUBITS = 1024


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
    if not isinstance(frames, SupportsIndex) or not 1 <= frames <= MAX_QUBITS // code.n:
        raise InputError(
            f"{frames!r} frames were asked for, and the limit for a block is {MAX_QUBITS} qubits; "
            f"give a whole number from 1 to {MAX_QUBITS // code.n}"
        )
    check_memory(code)
    frames = int(frames)  # A NumPy integer would overflow in the shifts.
    n = code.n * frames
    block = _memoryless(code, frames, tail_biting)
    pairs, ancillas = gram_schmidt([packing.from_row(row) for row in block.rows] if block else [])
    ebits = len(pairs) // 2
    # The two rows of pair i act on Bob's qubit i as Z and as X, which makes them commute.
    stabilizers = [row << 2 * ebits | 1 << j for j, row in enumerate(pairs)]
    stabilizers += [row << 2 * ebits for row in ancillas]
    # Wrapping can cancel every row, which leaves bare qubits.
    found = distances(block) if block else Distances(1, 3 * n, 1, "X".ljust(n, "I"))
    return BlockCode(
        n=n,
        k=n - ebits - len(ancillas),
        distance=found.distance,
        ebits=ebits,
        stabilizers=tuple(_pauli_string(row, ebits + n) for row in stabilizers),
        witness=found.witness and "+" + found.witness.replace("I", "_"),
        frames=frames,
        tail_biting=tail_biting,
        distance_bounds=found.distance_bounds,
    )


def _memoryless(code: Code, frames: int, tail_biting: bool) -> Code | None:
    """The block code as a `Code` with a single frame, or None if all its rows are zero.

    A GF(4) code stays over GF(4), where its distance is found faster.
    """
    rows = code.rows if code.gf4_rows is None else [gf4.to_pauli(row) for row in code.gf4_rows]
    block = list(_shifts(rows, frames, tail_biting))
    if not block:
        return None
    if code.gf4_rows is None:
        return Code.from_pauli_rows(block)
    return Code.from_gf4_rows([gf4.from_pauli(row) for row in block])


def _shifts(rows: Sequence[Row], frames: int, tail_biting: bool) -> Iterator[Row]:
    """Yield each shift of each row that is not zero on the block, cut to the block or wrapped round it."""
    width = len(rows[0])
    length, generators = width * frames, [packing.from_row(row) for row in rows]
    memory = 0 if tail_biting else packing.last_frame(max(generators), width)
    for shift in range(-memory, frames):
        for packed in generators:
            rest, inside = divmod(packed << width * (shift + memory) >> width * memory, 1 << length)
            while tail_biting and rest:
                rest, wrapped = divmod(rest, 1 << length)
                inside ^= wrapped
            if inside:
                yield packing.to_row(inside, length)


def _pauli_string(packed: int, qubits: int) -> str:
    """A packed Pauli operator on `qubits` qubits as Stim writes it, such as +X_Z."""
    return "+" + packing.to_frames(packed, 2 * qubits).replace("I", "_")
