"""The standard form: generators that commute as ebits and ancillas do, and what Bob measures."""

from dataclasses import asdict, dataclass
from typing import Any

from ..algebra.packing import Row, finite_row
from ..algebra.rational_matrix import (
    Matrix,
    Vector,
    expand_checks,
    multiply,
    rank,
    symplectic_products,
    to_text,
)
from ..code import Code, expanded
from ..rational import ONE, ZERO, Rational, poly_to_bits
from .least_expansion import frame_at


@dataclass(frozen=True)
class StandardForm:
    """A code's generators in standard form, as `reduce` returns them.

    After expansion and the row operations R, the generators' products are R Ω_l R̄ᵀ = J ⊕ … ⊕ J ⊕ 0. Each
    block J = [[0, 1], [1, 0]] is the pair of generators of an ebit, and each zero row is an ancilla.

    Attributes:
        expansion: l, the number of the code's frames that make one frame here.
        frame: The qubits that Alice sends in a frame, l·n.
        ebits: How many of those are halves of ebits.
        ancillas: How many are ancillas.
        information: How many carry information.
        transform: R, the matrix of the row operations.
        generators: R·H_l, where H_l is the expanded matrix [Z | X]. The ebit pairs precede the ancillas.
        measured: The same rows with Bob's qubits first in Z and in X, each cleared of its denominators
            and moved to start in frame 0. They commute and have finite weight.
        added: The number of generators that the expansion needed beside the code's own. They count as the
            last rows of H_l.
        completed: H_l as a code of `frame` qubits. `reduce` never leaves it None.

    >>> from eaqcc.core import reduce
    >>> form = reduce("X|Z")
    >>> form.expansion, form.ebits, form.information, form.completed
    (2, 1, 1, <Code XZ; IX|ZI>)
    """

    expansion: int
    frame: int
    ebits: int
    ancillas: int
    information: int
    transform: Matrix
    generators: Matrix
    measured: Matrix
    added: int = 0
    completed: Code | None = None

    def to_json(self) -> dict[str, Any]:
        """The form as the dictionary that `eaqcc reduce --json` prints."""
        return {
            name: [list(row) for row in to_text(value)] if isinstance(value, tuple) else value
            for name, value in vars(self).items()
        } | {"completed": self.completed and self.completed.pauli}


def apply_transform(code: Code, l: int, transform: Matrix) -> StandardForm:
    """The standard form that the row operations `transform` make of the l-expansion."""
    frame = frame_at(code, l)
    generators = multiply(transform, expand_checks(code.checks, l))
    finite = (finite_row(_with_bob(row, index, frame.ebits)) for index, row in enumerate(generators))
    measured = tuple(tuple(map(Rational.from_bits, row)) for row in finite)
    return StandardForm(
        **asdict(frame),
        transform=transform,
        generators=generators,
        measured=measured,
        completed=expanded(code, l),
    )


def is_valid(form: StandardForm) -> bool:
    """Whether the generators have the standard products and are independent, so that they span H_l.

    Bob's columns add J ⊕ … ⊕ J to the products, so the measured rows commute just when Alice's parts are
    standard. The ebit rows are then independent of all others, which leaves the ancillas to check.
    """
    return (
        len(form.measured) == 2 * form.ebits + form.ancillas
        and not any(map(any, symplectic_products(form.measured, form.measured)))
        and rank(form.measured[2 * form.ebits :]) == form.ancillas
    )


def pauli_rows(measured: Matrix) -> list[Row]:
    """Finite-weight rows that start in frame 0 or later, as the integers that `Code` holds."""
    return [tuple(poly_to_bits(entry.numerator) << entry.shift for entry in row) for row in measured]


def _with_bob(row: Vector, index: int, ebits: int) -> Vector:
    """Row number `index` of a standard form, with Bob's qubits put before Alice's.

    The first row of an ebit's pair acts on Bob's half of that ebit as Z, and the second row as X.
    """
    z_part, x_part = (tuple(ONE if index == 2 * i + side else ZERO for i in range(ebits)) for side in (0, 1))
    return z_part + row[: len(row) // 2] + x_part + row[len(row) // 2 :]
