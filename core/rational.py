"""The field GF(2)(D) of binary rational functions, on FLINT's polynomials."""

from __future__ import annotations

from collections.abc import Iterable

from flint import nmod_poly


def poly_from_bits(bits: int) -> nmod_poly:
    """The polynomial whose coefficient of D^t is bit t."""
    return nmod_poly([bits >> t & 1 for t in range(bits.bit_length())], 2)


def poly_to_bits(poly: nmod_poly) -> int:
    """The integer whose bit t is the coefficient of D^t."""
    return sum(int(coefficient) << t for t, coefficient in enumerate(poly.coeffs()))


def power_text(exponent: int) -> str:
    """A power of D as text: 1, D, D^2, D^-1 and so on."""
    return {0: "1", 1: "D"}.get(exponent, f"D^{exponent}")


_UNIT = nmod_poly([1], 2)


class Rational:
    """A rational function over GF(2), held in lowest terms as D^shift · numerator / denominator.

    Both polynomials have constant term 1, so equal values have equal parts. Zero is 0/1 with shift 0.

    >>> f = Rational.from_exponents([0, 1])
    >>> print(f * f.bar(), f / Rational.from_bits(0b111))
    D^-1+D (1+D)/(1+D+D^2)
    """

    __slots__ = ("_hash", "denominator", "numerator", "shift")

    def __init__(self, numerator: nmod_poly, denominator: nmod_poly = _UNIT, shift: int = 0) -> None:
        if not numerator:
            denominator, shift = _UNIT, 0
        else:
            if not numerator[0]:
                numerator, zeros = _without_low_zeros(numerator)
                shift += zeros
            if not denominator.is_one():
                if not denominator[0]:
                    denominator, zeros = _without_low_zeros(denominator)
                    shift -= zeros
                common = numerator.gcd(denominator)
                if not common.is_one():
                    numerator, denominator = numerator // common, denominator // common
        self.numerator: nmod_poly = numerator
        self.denominator: nmod_poly = denominator
        self.shift: int = shift
        self._hash: int | None = None

    @classmethod
    def from_bits(cls, bits: int, shift: int = 0) -> Rational:
        """The Laurent polynomial whose coefficient of D^(shift + t) is bit t."""
        return cls(poly_from_bits(bits), _UNIT, shift) if bits else ZERO

    @classmethod
    def from_exponents(cls, exponents: Iterable[int]) -> Rational:
        """The sum of D^e over distinct exponents."""
        powers = list(exponents)
        low = min(powers, default=0)
        return cls.from_bits(sum(1 << power - low for power in powers), low)

    @property
    def is_laurent(self) -> bool:
        """Whether the function is a Laurent polynomial: a finite sum of powers of D and 1/D."""
        return bool(self.denominator.is_one())

    @property
    def is_monomial(self) -> bool:
        """Whether the function is a single power of D."""
        return bool(self.numerator.is_one() and self.denominator.is_one())

    def exponents(self) -> list[int]:
        """The powers of D in a Laurent polynomial, ascending."""
        if not self.is_laurent:
            raise ValueError(f"{self} has infinitely many terms")
        return _exponents(self.numerator, self.shift)

    def bar(self) -> Rational:
        """The time reversal f(1/D)."""
        if not self:
            return self
        shift = self.denominator.degree() - self.numerator.degree() - self.shift
        return Rational(self.numerator.reverse(), self.denominator.reverse(), shift)

    def __add__(self, other: Rational) -> Rational:
        if not self or not other:
            return self or other
        early, late = (self, other) if self.shift <= other.shift else (other, self)
        delayed = late.numerator.left_shift(late.shift - early.shift)
        if early.denominator == late.denominator:
            return Rational(early.numerator + delayed, early.denominator, early.shift)
        numerator = early.numerator * late.denominator + delayed * early.denominator
        return Rational(numerator, early.denominator * late.denominator, early.shift)

    def __mul__(self, other: Rational) -> Rational:
        if not self or not other:
            return ZERO
        numerator, denominator = self.numerator * other.numerator, self.denominator * other.denominator
        return Rational(numerator, denominator, self.shift + other.shift)

    def __truediv__(self, other: Rational) -> Rational:
        if not other:
            raise ZeroDivisionError("division by the zero polynomial")
        numerator, denominator = self.numerator * other.denominator, self.denominator * other.numerator
        return Rational(numerator, denominator, self.shift - other.shift)

    def __bool__(self) -> bool:
        return bool(self.numerator)

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Rational)
            and self.shift == other.shift
            and self.numerator == other.numerator
            and self.denominator == other.denominator
        )

    def __hash__(self) -> int:
        if self._hash is None:
            self._hash = hash((self.shift, poly_to_bits(self.numerator), poly_to_bits(self.denominator)))
        return self._hash

    def __reduce__(self) -> tuple[object, tuple[int, int, int]]:
        # FLINT's polynomials cannot be pickled.
        return _restore, (poly_to_bits(self.numerator), poly_to_bits(self.denominator), self.shift)

    def __str__(self) -> str:
        top = "+".join(map(power_text, _exponents(self.numerator, self.shift))) or "0"
        if self.is_laurent:
            return top
        bottom = "+".join(map(power_text, _exponents(self.denominator, 0)))
        return f"{top}/({bottom})" if self.numerator.is_one() else f"({top})/({bottom})"

    def __repr__(self) -> str:
        return f"<Rational {self}>"


def common_denominator(entries: Iterable[Rational]) -> Rational:
    """The least polynomial that turns every entry into a Laurent polynomial."""
    multiple = _UNIT
    for entry in entries:
        if not entry.is_laurent:
            multiple *= entry.denominator // multiple.gcd(entry.denominator)
    return Rational(multiple)


def _restore(numerator: int, denominator: int, shift: int) -> Rational:
    return Rational(poly_from_bits(numerator), poly_from_bits(denominator), shift)


def _without_low_zeros(poly: nmod_poly) -> tuple[nmod_poly, int]:
    """A non-zero polynomial divided by the highest power of D that divides it, and that exponent."""
    zeros = next(t for t in range(len(poly)) if poly[t])
    return poly.right_shift(zeros), zeros


def _exponents(poly: nmod_poly, shift: int) -> list[int]:
    return [shift + t for t, coefficient in enumerate(poly.coeffs()) if coefficient]


ZERO = Rational(nmod_poly([], 2))
ONE = Rational(_UNIT)
