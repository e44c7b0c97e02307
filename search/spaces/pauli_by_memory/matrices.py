"""Matrices of Pauli generators, numbered.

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
        return self.generators * self.frames

    @cached_property
    def count(self) -> int:
        return multiset_count(_subspace_count(self.vector_bits), self.n)

    def codes(self, index_range: IndexRange) -> Iterator[Code]:
        """The codes at the range's places in the order or, in a sample, those that its draws give."""
        draws = index_range.part.draws
        places = index_range.of(self.count)
        return filter(None, (self._draw(draws.seed, i) if draws else self._code_at(i) for i in places))

    def matrix_at(self, place: int) -> list[tuple[int, int]]:
        """Each qubit's X and Z vectors, at a place in the order."""
        return list(map(_subspace, multiset_at(place, _subspace_count(self.vector_bits), self.n)))

    def code_of(self, qubits: Sequence[Sequence[int]]) -> Code:
        return Code.from_pauli_rows(self._rows(qubits))

    def _draw(self, seed: int, number: int) -> Code | None:
        rng = random.Random(f"{seed}/{number}")
        # Unlike randrange, this is the same in every Python. The 64 extra bits keep it uniform.
        places = (rng.getrandbits(self.count.bit_length() + 64) % self.count for _ in range(TRIES))
        return next(filter(None, map(self._code_at, places)), None)

    def _code_at(self, place: int) -> Code | None:
        """None for a matrix with dependent rows or rate 0, or one that is just another delayed."""
        rows = self._rows(self.matrix_at(place))
        if not any(entry & 1 for row in rows for entry in row):
            return None
        code = Code.from_pauli_rows(rows)
        return code if len(code.rows) == self.generators and code.rate > 0 else None

    def _rows(self, qubits: Sequence[Sequence[int]]) -> list[tuple[int, ...]]:
        frames, (x_vectors, z_vectors) = self.frames, zip(*qubits, strict=True)
        return [
            tuple(vector >> row * frames & (1 << frames) - 1 for vector in z_vectors + x_vectors)
            for row in range(self.generators)
        ]


def _subspace_count(bits: int) -> int:
    vectors = (1 << bits) - 1
    return vectors + vectors * (vectors - 1) // 6


def _subspace(number: int) -> tuple[int, int]:
    """The echelon basis of a subspace, with 0 for the second vector of a line. Short vectors come first."""
    high = 0
    while _subspace_count(high + 1) <= number:
        high += 1
    number -= _subspace_count(high)
    if number < 1 << high:
        return 1 << high | number, 0
    second, free = divmod(number - (1 << high), 1 << high - 1)
    low = (second + 1).bit_length() - 1
    return 1 << high | free >> low << low + 1 | free & (1 << low) - 1, second + 1
