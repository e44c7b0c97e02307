"""Generators with the commutation relations of ebits and ancillas, and what Bob measures."""

from dataclasses import asdict, dataclass

from .code import Code
from .least import frame_at
from .matrix import Matrix, Vector, expand_checks, multiply, rank, scale, symplectic_products
from .rational import ONE, ZERO, Rational, common_denominator


@dataclass(frozen=True)
class StandardForm:
    """A code's generators after expansion and row operations, with R Ω_l R̄ᵀ = J ⊕ … ⊕ J ⊕ 0.

    `transform` is R. `generators` is R·H_l: the ebit pairs, then the ancillas, each row its Z half and then
    its X half. `measured` holds the same rows with Bob's qubits first in each half, each cleared of its
    denominators and moved to start in frame 0. They commute and have finite weight.
    """

    expansion: int
    frame: int
    ebits: int
    ancillas: int
    information: int
    transform: Matrix
    generators: Matrix
    measured: Matrix


def standard_form(code: Code, l: int, transform: Matrix) -> StandardForm:
    """Apply R to H_l, and check the result."""
    frame = frame_at(code, l)
    generators = multiply(transform, expand_checks(code.checks, l))
    measured = tuple(_finite(_with_bob(row, index, frame.ebits)) for index, row in enumerate(generators))
    # Bob's columns add J ⊕ … ⊕ J to the products, so the rows commute only if Alice's are standard. That
    # makes the ebit rows independent of all others, and independent rows span H_l.
    commute = not any(map(any, symplectic_products(measured, measured)))
    if not commute or rank(measured[2 * frame.ebits :]) != frame.ancillas:
        raise AssertionError(f"the standard form of {code} at expansion {l} failed its check")
    return StandardForm(**asdict(frame), transform=transform, generators=generators, measured=measured)


def _with_bob(row: Vector, index: int, ebits: int) -> Vector:
    """The first row of a pair acts on Bob's half of its ebit as Z, and the second as X."""
    z_half, x_half = (tuple(ONE if index == 2 * i + side else ZERO for i in range(ebits)) for side in (0, 1))
    return z_half + row[: len(row) // 2] + x_half + row[len(row) // 2 :]


def _finite(row: Vector) -> Vector:
    start = min((entry.shift for entry in row if entry), default=0)
    return scale(common_denominator(row) * Rational.from_exponents([-start]), row)
