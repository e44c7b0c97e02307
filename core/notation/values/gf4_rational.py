"""Rational functions over GF(4), which hold the entries' values until each row's denominators are cleared."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from flint import fq_default_ctx, fq_default_poly, fq_default_poly_ctx

from ...algebra.minimal_basis import Row
from ..limits import MAX_DEGREE, MAX_SYMBOLS

_FIELD = fq_default_ctx(2, 2)
_RING = fq_default_poly_ctx(_FIELD)
_ELEMENTS = (_FIELD.zero(), _FIELD.one(), _FIELD.gen(), _FIELD.gen() + 1)
_UNIT = _RING.one()


@dataclass(frozen=True)
class GF4Rational:
    """A rational function top / bottom over GF(4), in lowest terms.

    Arithmetic raises OverflowError past the limit on degrees.
    """

    top: fq_default_poly
    bottom: fq_default_poly

    @classmethod
    def from_symbols(cls, symbols: Sequence[int]) -> GF4Rational:
        """The polynomial with these coefficients, ascending, numbered as 0, 1, w, W."""
        # FLINT's stubs leave out lists of coefficients.
        coefficients: Any = [_ELEMENTS[symbol] for symbol in symbols]
        return _lowest_terms(_RING(coefficients), _UNIT)

    def __add__(self, other: GF4Rational) -> GF4Rational:
        return _lowest_terms(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __mul__(self, other: GF4Rational) -> GF4Rational:
        return _lowest_terms(self.top * other.top, self.bottom * other.bottom)

    def __pow__(self, exponent: int) -> GF4Rational:
        if exponent < 0 and self.top.is_zero():
            raise ZeroDivisionError
        _check_degree(max(self.top.degree(), self.bottom.degree(), 1) * abs(exponent))
        top, bottom = self.top ** abs(exponent), self.bottom ** abs(exponent)
        return GF4Rational(top, bottom) if exponent >= 0 else _lowest_terms(bottom, top)

    @property
    def delay(self) -> int:
        """The exponent of the highest power of D that divides the denominator."""
        return 0 if self.bottom.is_one() else _low_zeros(self.bottom)


def cleared(rows: Sequence[Sequence[GF4Rational]], *, additive: bool = False) -> list[Row]:
    """Polynomial rows over GF(4) that have the same span as these rows of rational functions.

    Each row is multiplied by its own least common denominator. Negative powers of D are cleared by one
    delay for all rows, so that Ω keeps its shifts. An `additive` row spans only its multiples by binary
    polynomials, so its denominator is first made binary.
    """
    delay = max(entry.delay for row in rows for entry in row)
    result, symbols = [], 0
    for row in rows:
        multiple = _UNIT
        for entry in row:
            if not entry.bottom.is_one():
                factor = entry.bottom.right_shift(entry.delay)
                multiple *= factor // multiple.gcd(factor)
                _check_degree(multiple.degree())
        if additive:
            squares: Any = [coefficient**2 for coefficient in multiple.coeffs()]
            conjugate = _RING(squares)
            multiple *= conjugate // multiple.gcd(conjugate)
        multiple = (multiple * multiple.constant_coefficient().inverse()).left_shift(delay)
        entries = [entry.top * (multiple // entry.bottom) for entry in row]
        degree = max(entry.degree() for entry in entries)
        _check_degree(degree)
        symbols += len(row) * (degree + 1)
        if symbols > MAX_SYMBOLS:
            raise OverflowError(f"rows × columns × frames passes the limit of {MAX_SYMBOLS}")
        result.append(tuple(plane for entry in entries for plane in _planes(entry)))
    return result


def _lowest_terms(top: fq_default_poly, bottom: fq_default_poly) -> GF4Rational:
    if not bottom.is_one():
        common = top.gcd(bottom) * bottom.leading_coefficient()
        top, bottom = top // common, bottom // common
    _check_degree(max(top.degree(), bottom.degree()))
    return GF4Rational(top, bottom)


def _check_degree(degree: int) -> None:
    if degree > MAX_DEGREE:
        raise OverflowError(f"degree {degree} passes the limit of {MAX_DEGREE}")


def _low_zeros(poly: fq_default_poly) -> int:
    """The exponent of the highest power of D that divides a non-zero polynomial."""
    return next(t for t in range(len(poly)) if not poly[t].is_zero())


def _planes(poly: fq_default_poly) -> tuple[int, int]:
    """The binary polynomials a and b in a + w·b, as integers."""
    ones = ws = 0
    for t, coefficient in enumerate(poly.coeffs()):
        if not coefficient.is_zero():
            a, b = coefficient.to_list()
            ones, ws = ones | int(a) << t, ws | int(b) << t
    return ones, ws
