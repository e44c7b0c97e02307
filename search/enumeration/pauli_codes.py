"""Families of general Pauli generators.

Write a qubit's Z and X entries in all generators as two vectors of generators × (memory + 1) bits. A
single-qubit Clifford changes the vectors but not the line or plane that they span, and keeps Ω and all
weights. So a matrix, up to those and the qubits' order, is an ascending tuple of such subspaces.
"""

import random
from collections.abc import Iterator, Sequence

from ...core.code import Code
from ..family import Family
from .multisets import multiset_at, multiset_count

TRIES = 64


def matrix_count(family: Family) -> int:
    return multiset_count(_subspace_count(vector_bits(family)), family.n)


def codes(family: Family, places: range) -> Iterator[Code]:
    """The family's codes at these places in its order or, if it is sampled, from these draws."""
    count = matrix_count(family)
    for place in places:
        if family.sample is None:
            code = _code_at(family, place)
        else:
            rng = random.Random(f"{family.seed}/{place}")
            # Unlike randrange, this is the same in every Python. The spare bits keep it uniform.
            tries = (_code_at(family, rng.getrandbits(count.bit_length() + 64) % count) for _ in range(TRIES))
            code = next(filter(None, tries), None)
        if code and (family.ebits is None or code.entanglement * code.n == family.ebits):
            yield code


def matrix_at(family: Family, place: int) -> list[tuple[int, int]]:
    """Each qubit's X and Z vectors, at a place in the family's order."""
    return list(map(_subspace, multiset_at(place, _subspace_count(vector_bits(family)), family.n)))


def code_of(family: Family, qubits: Sequence[Sequence[int]]) -> Code:
    return Code.from_pauli_rows(_rows(family, qubits))


def vector_bits(family: Family) -> int:
    return family.rows * ((family.memory or 0) + 1)


def _code_at(family: Family, place: int) -> Code | None:
    """None for a matrix with dependent rows or rate 0, or one that is just another delayed."""
    rows = _rows(family, matrix_at(family, place))
    if not any(entry & 1 for row in rows for entry in row):
        return None
    code = Code.from_pauli_rows(rows)
    return code if len(code.rows) == family.rows and code.rate > 0 else None


def _rows(family: Family, qubits: Sequence[Sequence[int]]) -> list[tuple[int, ...]]:
    frames, (x_vectors, z_vectors) = (family.memory or 0) + 1, zip(*qubits, strict=True)
    return [
        tuple(vector >> row * frames & (1 << frames) - 1 for vector in z_vectors + x_vectors)
        for row in range(family.rows)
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
