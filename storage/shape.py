"""A code's shape: its size, degree and rate pair, by which the catalog groups its codes."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from ..core.record import Record


@dataclass(frozen=True)
class Shape:
    """The parameters by which a catalog groups its codes: n, k, degree, rate and entanglement.

    A catalog has few shapes, so a query chooses among them in Python, in exact arithmetic. `k` is None for
    codes that are given by Pauli generators.
    """

    n: int
    k: int | None
    degree: int
    rate: Fraction
    entanglement: Fraction

    @staticmethod
    def of(record: Record) -> "Shape":
        """The shape of the code in `record`."""
        return shape_from_id(shape_id(record))

    @cached_property
    def ebits(self) -> int | Fraction:
        """Ebits for each n qubits. Pauli generators can make it half of an odd number."""
        ebits = self.entanglement * self.n
        return int(ebits) if ebits.denominator == 1 else ebits

    @cached_property
    def state_bits(self) -> int:
        """The degree over GF(2), which is twice a GF(4) code's `degree`."""
        return self.degree if self.k is None else 2 * self.degree

    @cached_property
    def generators(self) -> int:
        """The number of independent Pauli generators."""
        return int(self.n - self.n * self.rate + self.ebits)

    @cached_property
    def ancillas(self) -> int:
        """The ancillas for each n qubits: the generators that are in no ebit's pair."""
        return int(self.generators - 2 * self.ebits)


def shape_id(shape: Shape | Record) -> str:
    """The id of a shape or of a record's shape: its five parameters as text, such as "4 3 1 3/4 1/4"."""
    return f"{shape.n} {'-' if shape.k is None else shape.k} {shape.degree} {shape.rate} {shape.entanglement}"


@lru_cache(maxsize=8192)
def shape_from_id(text: str) -> Shape:
    """The shape with this id. The id spells out the shape, so reading codes needs no join.

    >>> shape_from_id("4 3 1 3/4 1/4").ebits
    1
    """
    n, k, degree, rate, entanglement = text.split()
    return Shape(int(n), None if k == "-" else int(k), int(degree), Fraction(rate), Fraction(entanglement))
