"""The obstruction to a standard form, the expansions that remove it, and the least frame that results.

All of it follows from Ω's rank and one determinant, with no expanding. docs/methods/convergence.md has the
proof.
"""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from functools import cached_property, lru_cache
from math import gcd, prod

from flint import fmpz_mod_poly_ctx, nmod_poly

from ..algebra.minimal_basis import diagonal, independent_rows
from ..algebra.periods import factored_order
from ..algebra.rational_matrix import Matrix
from ..code import Code
from ..rational import Rational, poly_from_bits, poly_to_bits
from ..record import Frame

_D = nmod_poly([0, 1], 2)
_ONE_PLUS_D = Rational.from_bits(0b11)


@dataclass(frozen=True)
class Obstruction:
    """What keeps Ω from having a standard form: an odd rank, and certain factors of its determinant Δ.

    `factors` are the irreducible self-reciprocal polynomials, other than 1+D, that divide Δ an odd number
    of times. Row operations multiply Δ by g(D)·g(1/D), so they leave these alone.

    >>> from eaqcc.core import parse
    >>> print(obstruction(parse("1w0|1w1|0wW|1W0").omega).expanded(3))
    det Ω has the self-reciprocal factor 1+D+D^2+D^3+D^4+D^5+D^6+D^7+D^8+D^9+D^10 an odd number of times
    """

    odd_rank: bool
    factors: tuple[Rational, ...]

    def __bool__(self) -> bool:
        return self.odd_rank or bool(self.factors)

    def __str__(self) -> str:
        causes = ["Ω has odd rank"] if self.odd_rank else []
        if self.factors:
            noun = "factors" if len(self.factors) > 1 else "factor"
            listed = " and ".join(map(str, self.factors))
            causes.append(f"det Ω has the self-reciprocal {noun} {listed} an odd number of times")
        return ", and ".join(causes) or "none"

    def expanded(self, l: int) -> Obstruction:
        """The obstruction of the l-expansion Ω_l.

        Every root of a factor goes to its l-th power, and factors that become equal cancel in pairs.
        """
        images = Counter(_power_polynomial(poly_to_bits(p.numerator), l) for p in self.factors)
        left = (p for p, count in images.items() if count % 2 and p != _ONE_PLUS_D)
        return Obstruction(self.odd_rank and l % 2 == 1, tuple(left))

    def allows(self, l: int) -> bool:
        """Whether some row operation takes Ω_l to the standard form."""
        if self.odd_rank and l % 2:
            return False
        # Two factors can cancel in Ω_l only if their roots get equal orders. That decides most cases cheaply.
        orders = Counter(order // gcd(order, l) for order in self.periods)
        del orders[1]
        return not orders or (not any(count % 2 for count in orders.values()) and not self.expanded(l))

    def generators_to_add(self, l: int) -> int:
        """The fewest generators, 0, 1 or 2, whose addition gives Ω_l a standard form.

        The added generators leave the ancillas as they are.
        """
        if self.odd_rank and l % 2:
            return 1
        return 0 if self.allows(l) else 2

    @cached_property
    def periods(self) -> tuple[int, ...]:
        """The period of each factor: the least N for which the factor divides 1 + D^N."""
        return tuple(prod(prime**power for prime, power in order.items()) for order in self._factored_orders)

    @cached_property
    def least_expansion(self) -> int:
        """The least l at which there is a standard form.

        The least common multiple of the periods is allowed, and so is every multiple of an allowed l. So
        where dividing a prime power out of that common multiple gives an l that is not allowed, the least l
        must keep more of that prime. The combinations of the few other prime powers are searched.
        """
        powers = {2: 1} if self.odd_rank else {}
        for order in self._factored_orders:
            powers |= {prime: max(power, powers.get(prime, 0)) for prime, power in order.items()}
        common = prod(prime**power for prime, power in powers.items())
        needed = 1
        optional = []
        for prime, power in sorted(powers.items(), reverse=True):
            removable = next((t for t in range(power) if not self.allows(common // prime ** (t + 1))), power)
            needed *= prime ** (power - removable)
            if removable:
                optional.append((prime, removable))
        return self._least_multiple(needed, optional, common)

    def _least_multiple(self, l: int, optional: list[tuple[int, int]], best: int) -> int:
        """The least allowed expansion that is l times powers of the `optional` primes, or `best` if less.

        `optional` holds (prime, highest exponent), largest prime first. The search is a branch and bound.
        """
        if l >= best or not self.allows(l * prod(prime**power for prime, power in optional)):
            return best
        if not optional:
            return l
        prime, power = optional[0]
        for taken in range(power + 1):
            best = self._least_multiple(l * prime**taken, optional[1:], best)
        return best

    @cached_property
    def _factored_orders(self) -> tuple[dict[int, int], ...]:
        return tuple(factored_order(p.numerator) for p in self.factors)


@lru_cache(maxsize=1 << 12)
def obstruction(omega: Matrix) -> Obstruction:
    """The `Obstruction` that keeps Ω from having a standard form. It is false if Ω has one."""
    return obstruction_of(*determinant_and_rank(omega))


def obstruction_of(delta: Rational, rank: int) -> Obstruction:
    """The obstruction of an Ω with this rank and this determinant Δ, as `determinant_and_rank` gives."""
    # Only the parity of a multiplicity counts, so the denominator's factors may join the numerator's.
    return _obstruction(poly_to_bits(delta.numerator * delta.denominator), rank % 2 == 1)


@lru_cache(maxsize=16)
def determinant_and_rank(omega: Matrix) -> tuple[Rational, int]:
    """The determinant Δ of Ω's principal submatrix on a basis of its rows, and the rank of Ω."""
    # Each row is delayed until its entries are polynomials, and the determinant then undoes those delays.
    delays = [min((entry.shift for entry in row if entry), default=0) for row in omega]
    rows = [
        tuple(poly_to_bits(entry.numerator) << entry.shift - delay if entry else 0 for entry in row)
        for row, delay in zip(omega, delays, strict=True)
    ]
    basis = independent_rows(rows)
    factors = map(Rational.from_bits, diagonal([tuple(rows[i][j] for j in basis) for i in basis]))
    return prod(factors, start=Rational.from_bits(1, sum(delays[i] for i in basis))), len(basis)


def least_frame(code: Code) -> Frame:
    """The smallest frame in which the code has a standard form, however large.

    >>> from eaqcc.core import parse
    >>> least_frame(parse("1W10|1101"))
    Frame(expansion=1, frame=4, ebits=1, ancillas=0, information=3)
    """
    return frame_at(code, least_expansion(code.omega))


def least_expansion(omega: Matrix) -> int:
    """The least l for which some row operation takes Ω_l to the standard form."""
    return obstruction(omega).least_expansion


def expansion_for(delta: Rational, rank: int) -> int:
    """The least expansion with a standard form, for an Ω of this determinant Δ and this rank."""
    return obstruction_of(delta, rank).least_expansion


def frame_at(code: Code, l: int, *, ebits: int | None = None, added: int = 0) -> Frame:
    """The `Frame` of a code at expansion l, with `added` further generators.

    If `ebits` is not given, it follows from Ω's rank, which each added generator raises by one.
    """
    frame = l * code.n
    if ebits is None:
        ebits = (int(code.entanglement * 2 * frame) + added) // 2
    ancillas = l * len(code.rows) + added - 2 * ebits
    return Frame(l, frame, ebits, ancillas, frame - ebits - ancillas)


@lru_cache(maxsize=1 << 14)
def _obstruction(delta: int, odd_rank: bool) -> Obstruction:
    """The obstruction for a determinant that is given as the bits of a polynomial."""
    factors = poly_from_bits(delta).factor()[1]
    odd = [p for p, multiplicity in factors if multiplicity % 2 and p.degree() > 1 and p == p.reverse()]
    return Obstruction(odd_rank, tuple(map(Rational, sorted(odd, key=poly_to_bits))))


@lru_cache(maxsize=1 << 12)
def _power_polynomial(irreducible: int, l: int) -> Rational:
    """The minimal polynomial of αˡ, for a root α of an irreducible polynomial that is given as bits.

    The Berlekamp-Massey algorithm finds it from one coordinate of the powers of αˡ.
    """
    modulus = poly_from_bits(irreducible)
    step, power, sequence = _D.pow_mod(l, modulus), _D**0, []
    for _ in range(2 * modulus.degree()):
        sequence.append(int(power[0]))
        power = power * step % modulus
    return Rational(nmod_poly([int(c) for c in fmpz_mod_poly_ctx(2).minpoly(sequence).coeffs()], 2))
