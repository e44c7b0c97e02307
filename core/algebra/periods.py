"""The period of a binary polynomial: the least N for which it divides 1 + D^N."""

from functools import cache
from math import lcm, prod

from flint import fmpz, nmod_poly

from ..errors import InputError

_D = nmod_poly([0, 1], 2)

# Up to this m, FLINT factors 2^m ± 1 in hundredths of a second.
_QUICK_EXPONENT = 128
# Up to this m, the Cunningham tables, which galois ships, hold all the factors of 2^m ± 1.
_TABLED_EXPONENT = 640


def period(poly: nmod_poly) -> int:
    """The least N for which a binary polynomial with constant term 1 divides 1 + D^N.

    >>> period(nmod_poly([1, 0, 1, 0, 1], 2))
    6
    """
    factors = poly.factor()[1]
    repeats = max((multiplicity for _, multiplicity in factors), default=1)
    orders = (prod(prime**power for prime, power in factored_order(p).items()) for p, _ in factors)
    return lcm(*orders) << (repeats - 1).bit_length()


def factored_order(irreducible: nmod_poly) -> dict[int, int]:
    """The multiplicative order of an irreducible polynomial's roots, as a map from prime to exponent."""
    degree = irreducible.degree()
    # Inversion permutes the roots of a self-reciprocal polynomial, so it is the Frobenius map of order 2.
    # The order of a root then divides 2^(degree/2) + 1, which is far easier to factor than 2^degree - 1.
    halved = degree > 1 and irreducible == irreducible.reverse()
    powers = dict(_known_factors(degree // 2, 1) if halved else _known_factors(degree, -1))
    order = prod(prime**power for prime, power in powers.items())
    if not _D.pow_mod(order, irreducible).is_one():
        raise InputError(
            f"det Ω has an irreducible factor of degree {degree}, whose period cannot be found without "
            f"factoring an integer of over {_TABLED_EXPONENT} bits; give generators of lower degree"
        )
    for prime in powers:
        while powers[prime] and _D.pow_mod(order // prime, irreducible).is_one():
            order //= prime
            powers[prime] -= 1
    return {prime: power for prime, power in powers.items() if power}


@cache
def _known_factors(exponent: int, offset: int) -> tuple[tuple[int, int], ...]:
    """The (prime, exponent) pairs in the factorization of 2^exponent + offset.

    Past `_TABLED_EXPONENT`, only the small primes are found.
    """
    number = 2**exponent + offset
    if exponent <= _QUICK_EXPONENT:
        found = fmpz(number).factor()
    elif exponent <= _TABLED_EXPONENT:
        import galois

        found = list(zip(*galois.factors(number), strict=True))
    else:
        found = [pair for pair in fmpz(number).factor_smooth(20) if pair[0] < 2**64 and pair[0].is_prime()]
    return tuple((int(prime), int(power)) for prime, power in found)
