"""The least expansion for `eaqcc verify`, straight from the criterion in docs/methods/convergence.md."""

from collections import Counter
from math import gcd, lcm

import galois
from galois import Poly

from .algebra import BinarySpace, PolyMatrix, TooLarge, WorkLimit, determinant, eliminate, poly_of

_D = poly_of(0b10)
_ONE_PLUS_D = 0b11
# An order divides 2^(degree/2) + 1, and galois has the factors of those numbers at hand up to here.
_LARGEST_FACTOR = 256


class ExpansionCriterion:
    """The test of which expansions of a code have a standard form, given Ω times any power of D."""

    def __init__(self, omega: PolyMatrix, work: WorkLimit) -> None:
        basis, _ = eliminate(omega)
        self.rank, self.work = len(basis), work
        delta = poly_of(int(f"{int(determinant(omega, basis, basis)):b}".rstrip("0"), 2))
        work.spend(delta.degree**2)
        self.orders = [(factor, _order(factor)) for factor in _odd_factors(delta) if _obstructs(int(factor))]

    def allows(self, l: int) -> bool:
        """Whether the code has a standard form at expansion l."""
        # Roots with one minimal polynomial have one order, and orders are far cheaper to compare.
        self.work.spend(1)
        orders = Counter(order // gcd(order, l) for _, order in self.orders)
        if l * self.rank % 2 or any(count % 2 for order, count in orders.items() if order > 1):
            return False
        self.work.spend(sum(factor.degree for factor, _ in self.orders))
        images = Counter(_minimal_polynomial(pow(_D, l % order, p), p) for p, order in self.orders)
        return all(count % 2 == 0 for image, count in images.items() if image != _ONE_PLUS_D)

    def least(self) -> int:
        """The least expansion at which the code has a standard form."""
        divisors = {1, 2}
        for _, order in self.orders:
            parts = galois.divisors(order)
            self.work.spend(len(divisors) * len(parts))
            divisors = {lcm(divisor, part) for divisor in divisors for part in parts}
        return next(filter(self.allows, sorted(divisors)))


def _odd_factors(delta: Poly) -> list[Poly]:
    """The irreducible factors that divide `delta` an odd number of times."""
    if not delta.degree:
        return []
    parts = zip(*delta.square_free_factors(), strict=True)
    return [factor for part, multiplicity in parts if multiplicity % 2 for factor in part.factors()[0]]


def _obstructs(factor: int) -> bool:
    """Whether an irreducible factor of det Ω, given as bits, is self-reciprocal and is not 1 + D."""
    return factor != _ONE_PLUS_D and f"{factor:b}" == f"{factor:b}"[::-1]


def _order(factor: Poly) -> int:
    """The multiplicative order of a root α of a self-reciprocal irreducible polynomial.

    The conjugate α^(2^(degree/2)) is 1/α, so the order divides 2^(degree/2) + 1.
    """
    if factor.degree > _LARGEST_FACTOR:
        raise TooLarge(f"the obstruction has a factor of degree {factor.degree}")
    order = 2 ** (factor.degree // 2) + 1
    for prime in galois.factors(order)[0]:
        while order % prime == 0 and int(pow(_D, order // prime, factor)) == 1:
            order //= prime
    return int(order)


def _minimal_polynomial(element: Poly, modulus: Poly) -> int:
    """The minimal polynomial of `element` modulo `modulus`, as the bits of an integer.

    It is the first linear relation among the element's powers. Each power carries a low bit that marks its
    exponent, so the elimination leaves the relation in those bits.
    """
    marks = modulus.degree + 1
    powers, power, exponent = BinarySpace(), poly_of(1), 0
    while (remainder := powers.remainder(int(power) << marks | 1 << exponent)) >> marks:
        powers.add(remainder)
        power, exponent = power * element % modulus, exponent + 1
    return remainder
