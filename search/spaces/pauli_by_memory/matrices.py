"""A numbering of the matrices of Pauli generators, up to single-qubit Cliffords and the order of the qubits.

Write a qubit's Z and X entries in all generators as two vectors of generators × (memory + 1) bits. A
single-qubit Clifford changes the vectors but not the line or plane that they span, and keeps Ω and all
weights. So a matrix, up to those and the qubits' order, is an ascending tuple of such subspaces.
"""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

from ....core.code import Code
from ...walk.multisets import multiset_at, multiset_count
from ...walk.parts import IndexRange

TRIES = 64


@dataclass(frozen=True)
class PauliMatrices:
    """The matrices of so many `generators` on `n` qubits, of at most so many `frames`, in a fixed order."""

    n: int
    generators: int
    frames: int

    @property
    def vector_bits(self) -> int:
        """The length of the vector that holds one qubit's X entries, or Z entries, in all generators."""
        return self.generators * self.frames

    @cached_property
    def count(self) -> int:
        """The number of matrices in the order."""
        return multiset_count(_subspace_count(self.vector_bits), self.n)

    def codes(self, index_range: IndexRange) -> Iterator[Code]:
        """The codes of the matrices in an index range or, in a sample, the codes that its draws give."""
        draws = index_range.part.draws
        places = index_range.of(self.count)
        return filter(None, (self._draw(draws.seed, i) if draws else self._code_at(i) for i in places))

    def matrix_at(self, place: int) -> list[tuple[int, int]]:
        """The matrix at a place in the order, as each qubit's X and Z vectors."""
        return list(map(_subspace, multiset_at(place, _subspace_count(self.vector_bits), self.n)))

    def code_of(self, qubits: Sequence[Sequence[int]]) -> Code:
        """The code of a matrix that is given as each qubit's X and Z vectors."""
        return Code.from_pauli_rows(self._rows(qubits))

    def _draw(self, seed: int, number: int) -> Code | None:
        """The random code of this draw: the first usable one of TRIES random matrices, or None if none is."""
        rng = random.Random(f"{seed}/{number}")
        # Unlike randrange, this is the same in every Python. The 64 extra bits keep it uniform.
        places = (rng.getrandbits(self.count.bit_length() + 64) % self.count for _ in range(TRIES))
        return next(filter(None, map(self._code_at, places)), None)

    def _code_at(self, place: int) -> Code | None:
        """The code of the matrix at a place, or None if it has dependent rows or rate 0, or starts late.

        A matrix that is empty in frame 0 is only a delayed copy of another.
        """
        rows = self._rows(self.matrix_at(place))
        if not any(entry & 1 for row in rows for entry in row):
            return None
        code = Code.from_pauli_rows(rows)
        return code if len(code.rows) == self.generators and code.rate > 0 else None

    def _rows(self, qubits: Sequence[Sequence[int]]) -> list[tuple[int, ...]]:
        """The rows [Z | X] of a matrix that is given as each qubit's X and Z vectors."""
        frames, (x_vectors, z_vectors) = self.frames, zip(*qubits, strict=True)
        return [
            tuple(vector >> row * frames & (1 << frames) - 1 for vector in z_vectors + x_vectors)
            for row in range(self.generators)
        ]


def _subspace_count(bits: int) -> int:
    """The number of lines and planes through 0 in a binary space of so many dimensions."""
    vectors = (1 << bits) - 1
    return vectors + vectors * (vectors - 1) // 6


def _subspace(number: int) -> tuple[int, int]:
    """The echelon basis of the line or plane of this number. A line has 0 as its second vector.

    Subspaces of short vectors have the lowest numbers.
    """
    high = 0
    while _subspace_count(high + 1) <= number:
        high += 1
    number -= _subspace_count(high)
    if number < 1 << high:
        return 1 << high | number, 0
    second, free = divmod(number - (1 << high), 1 << high - 1)
    low = (second + 1).bit_length() - 1
    return 1 << high | free >> low << low + 1 | free & (1 << low) - 1, second + 1
