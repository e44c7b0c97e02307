"""The sizes of the seeds that can make a rate pair, and random seeds of a size."""

from fractions import Fraction
from functools import cache
from itertools import product
from random import Random
from typing import NamedTuple

from ...core.seeds.seed import Seed
from ...core.turbo.code import qualifies, rate_pair

MAX_FRAME = 6
# Larger state diagrams are too slow to search among.
_MOST_EDGE_BITS = 13
# The inner decoder may visit so many edges for each information qubit, or more past 64 states.
_MOST_EDGES = 520
# The powers in the weight of a pair. The syndrome bounds the noise that it can stand, and the size its speed.
_FOR_SYNDROME, _FOR_SIZE = 30, 5


class SeedSize(NamedTuple):
    """A seed's numbers m, k, a and c."""

    memory: int
    information: int
    ancillas: int
    ebits: int

    @property
    def frame(self) -> int:
        return self.information + self.ancillas + self.ebits

    @property
    def edge_bits(self) -> int:
        return 2 * (self.memory + self.information) + self.ancillas


@cache
def shapes_for(rate: Fraction, entanglement: Fraction, memory: int) -> dict[tuple[SeedSize, SeedSize], float]:
    """The outer and inner shapes that idle uses bring to this rate, with at most this entanglement.

    Each pair comes with its weight in a random choice, which favours a long syndrome and small seeds. If any
    inner shape has an ebit, all have.
    """
    counts = product(range(min(1, memory), memory + 1), range(1, MAX_FRAME), *[range(MAX_FRAME)] * 2)
    shapes = [
        shape
        for shape in map(SeedSize._make, counts)
        if shape.information < shape.frame <= MAX_FRAME and shape.edge_bits <= _MOST_EDGE_BITS
    ]
    syndrome_bits = {}
    for pair in product(shapes, shapes):
        own_rate, own_entanglement = own = rate_pair(*pair)
        if qualifies(own, rate, entanglement):
            syndrome_bits[pair] = 1 + own_entanglement - own_rate
    pairs = [pair for pair in syndrome_bits if pair[1].ebits] or list(syndrome_bits)
    edges = {
        pair: 2 ** pair[1].edge_bits * pair[0].frame / pair[0].information / pair[1].information
        for pair in pairs
    }
    affordable = max(_MOST_EDGES * 4 ** max(0, memory - 3), min(edges.values(), default=0))
    pairs = [pair for pair in pairs if edges[pair] <= affordable]
    most = max(map(syndrome_bits.__getitem__, pairs), default=0)
    sizes = {(outer, inner): outer.frame + inner.frame + inner.memory for outer, inner in pairs}
    return {
        pair: float(syndrome_bits[pair] / most) ** _FOR_SYNDROME / sizes[pair] ** _FOR_SIZE for pair in pairs
    }


def random_seed(shape: SeedSize, rng: Random) -> Seed:
    """A random seed: the product of many transvections."""
    bits = 2 * sum(shape)
    integers = [1 << bit for bit in reversed(range(bits))]
    for _ in range(bits + 4):
        integers = _transvected(integers, int(rng.random() * 2**bits))
    return Seed(*shape, tuple(integers))


def moved(seed: Seed, rng: Random) -> Seed:
    """The seed with a random gate on at most two qubits, before it or after it."""
    integers, qubits, axis = list(seed.integers), len(seed.integers) // 2, 0
    paulis = integers if rng.random() < 0.5 else [1 << bit for bit in range(2 * qubits)]
    for _ in range(2):
        qubit, letter = int(rng.random() * qubits), 1 + int(rng.random() * 3)
        axis ^= paulis[qubit] * (letter & 1) ^ paulis[qubits + qubit] * (letter >> 1)
    return Seed(seed.memory, seed.information, seed.ancillas, seed.ebits, tuple(_transvected(integers, axis)))


def _transvected(paulis: list[int], axis: int) -> list[int]:
    """The Paulis after a quarter turn about `axis`, which multiplies those that anticommute with it by it."""
    qubits = len(paulis) // 2
    swapped = axis >> qubits | axis % 2**qubits << qubits
    return [pauli ^ axis * ((pauli & swapped).bit_count() & 1) for pauli in paulis]
