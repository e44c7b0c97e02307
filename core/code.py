"""A code, with its Ω, rate pair and id, and the limit on its size.

A code is a set of independent Pauli generators, given as such or imported from a GF(4) check matrix.
"""

from __future__ import annotations

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property, lru_cache

from .algebra import gf4, minimal_basis
from .algebra.minimal_basis import Row, row_degree
from .algebra.packing import expand, first_bit, to_row
from .algebra.rational_matrix import Matrix
from .errors import InputError, JobError
from .frame_text import GF4_SYMBOLS, PAULI_SYMBOLS, gf4_text, pauli_text, rows_from_text
from .rational import Rational

# The most columns in a matrix that is read, and the highest power of D in one of its entries.
MAX_COLUMNS = 512
MAX_DEGREE = 1024
# The limit on `total_memory`. det Ω must be factored, and has up to twice this degree.
MAX_MEMORY = 4096
# The limit on `total_memory` times n, which is about the size in bits of a basis of the errors with no
# syndrome. The bounds on a distance that is not proved need that basis.
MAX_MEMORY_TIMES_N = 1 << 17

# The codes of a search share most of their entries.
_entry = lru_cache(maxsize=4096)(Rational.from_bits)


@dataclass(frozen=True, repr=False)
class Code:
    """The generators of an entanglement-assisted convolutional code, with their rows as given.

    Make one with `parse`, `from_galois` or a `from_…_rows` method. A polynomial is held as an integer, whose
    bit t is its coefficient of D^t.

    Attributes:
        rows: The binary check matrix [Z | X], with 2n polynomials in a row.
        gf4_rows: The classical check matrix H that gave the rows wH and WH, or None for general Pauli
            generators. Its entry a + w·b is held as the two polynomials a and b, side by side.
    """

    rows: tuple[Row, ...]
    gf4_rows: tuple[Row, ...] | None = None

    @classmethod
    def from_pauli_rows(cls, rows: Sequence[Row]) -> Code:
        """The code of these Pauli generators, without the zero and dependent ones.

        Args:
            rows: Rows [Z | X] of 2n integers. Bit t of an integer is its coefficient of D^t.
        """
        return cls(_from_frame_zero([rows[index] for index in minimal_basis.independent_rows(rows)]))

    @classmethod
    def from_gf4_rows(cls, rows: Sequence[Row], *, generator: bool = False) -> Code:
        """The quantum code imported from a classical code over GF(4). Zero and dependent rows are dropped.

        Args:
            rows: Rows (a_1, b_1, …, a_n, b_n), for the entries a_j + w·b_j. Bit t of an integer is its
                coefficient of D^t.
            generator: Whether the rows are a generator matrix, and not a check matrix.
        """
        checks = _from_frame_zero(gf4.independent(rows))
        if generator:
            checks = gf4.dual(checks)
            if not checks:
                raise InputError(
                    f"the generator matrix has full rank {len(rows[0]) // 2}, so the code has no checks; "
                    "give fewer rows than columns"
                )
        by_w = [gf4.times_w(row) for row in checks]
        return cls(tuple(map(gf4.to_pauli, by_w + [gf4.times_w(row) for row in by_w])), checks)

    @property
    def n(self) -> int:
        """Qubits per frame."""
        return len(self.rows[0]) // 2

    @property
    def k(self) -> int | None:
        """The dimension of the classical code, or None for general Pauli generators."""
        return None if self.gf4_rows is None else self.n - len(self.gf4_rows)

    @cached_property
    def degree(self) -> int:
        """The sum of the row degrees of a minimal basic check matrix, over GF(4) for an import."""
        total = minimal_basis.minimal_degree(self.rows)
        return total if self.gf4_rows is None else total // 2

    @property
    def state_bits(self) -> int:
        """The degree over GF(2). A decoder has 2 to this power states."""
        return self.degree if self.gf4_rows is None else 2 * self.degree

    @cached_property
    def css(self) -> bool:
        """Whether rows of X alone and rows of Z alone span the generators."""
        sides = [row[: self.n] for row in self.rows], [row[self.n :] for row in self.rows]
        return sum(len(minimal_basis.independent_rows(side)) for side in sides) == len(self.rows)

    @cached_property
    def checks(self) -> Matrix:
        """H = [Z | X] over GF(2)(D)."""
        return tuple(tuple(map(_entry, row)) for row in self.rows)

    @cached_property
    def omega(self) -> Matrix:
        """The shifted symplectic product matrix Ω = Z X̄ᵀ + X Z̄ᵀ."""
        return tuple(tuple(_entry(bits, -self._memory) for bits in row) for row in self._products)

    @cached_property
    def entanglement(self) -> Fraction:
        """Ebits per qubit sent: rank Ω / 2n, whatever the expansion."""
        return Fraction(len(minimal_basis.independent_rows(self._products)), 2 * self.n)

    @property
    def rate(self) -> Fraction:
        """Information qubits per qubit sent."""
        return 1 - Fraction(len(self.rows), self.n) + self.entanglement

    @property
    def pauli(self) -> str:
        """The generators as Pauli frames."""
        return pauli_text(self.rows)

    @property
    def id(self) -> str:
        """The code's key in a catalog: a hash of its printed matrix, so equivalent codes differ in it."""
        return code_id(str(self))

    def __str__(self) -> str:
        return self.pauli if self.gf4_rows is None else gf4_text(self.gf4_rows)

    def __repr__(self) -> str:
        return f"<Code {self}>"

    @cached_property
    def _products(self) -> list[Row]:
        """Ω times D^memory, which makes its entries polynomials."""
        return minimal_basis.shifted_products(self.rows, self._memory)

    @cached_property
    def _memory(self) -> int:
        return max(map(row_degree, self.rows))


def read_frames(text: str) -> Code:
    """The code that prints as `text`: the inverse of `str(code)`, for catalogs and kernels.

    It takes GF(4) symbols or Pauli letters, with `|` between frames and `; ` between rows, and raises
    InputError for anything else. Text that a person wrote goes through `parse`.

    >>> read_frames("1W10|1101").k, read_frames("XX|IX; ZZ|ZI").k
    (3, None)
    """
    frames = text.replace("; ", "|").split("|")
    if len(set(map(len, frames))) == 1 and (symbols := set("".join(frames))):
        if symbols.issubset(GF4_SYMBOLS):
            return Code.from_gf4_rows(rows_from_text(text, GF4_SYMBOLS))
        if symbols.issubset(PAULI_SYMBOLS):
            return Code.from_pauli_rows(list(map(gf4.to_pauli, rows_from_text(text, PAULI_SYMBOLS))))
    raise InputError(
        f"{text[:60]!r} is not a code as eaqcc prints one; "
        "write frames of equal width, such as '1W10|1101' or 'XX|IX; ZZ|ZI'"
    )


def code_id(text: str) -> str:
    """A hash of a printed matrix. Two of 10⁹ codes share its 80 bits with chance below 10⁻⁶."""
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def expanded(code: Code, l: int) -> Code:
    """The same code in frames of l·n qubits, with its rows by shift and then by generator.

    >>> from eaqcc.core import parse
    >>> print(expanded(parse("X|Z"), 2))
    XZ; IX|ZI
    """
    return Code(tuple(to_row(row, 2 * l * code.n) for row in expand(code.rows, l)))


def total_memory(code: Code) -> int:
    """The memories of the Pauli generators, added up, each counted from the code's first frame.

    >>> from eaqcc.core import parse
    >>> total_memory(parse("XX|ZZ|XI; II|ZX|XX"))
    4
    """
    return sum(map(row_degree, code.rows))


def check_memory(code: Code) -> None:
    """Raise JobError unless the code is small enough to work on."""
    memory, limit = total_memory(code), min(MAX_MEMORY, MAX_MEMORY_TIMES_N // code.n)
    if memory > limit:
        raise JobError(
            f"the memories of the Pauli generators add up to {memory} frames, and the limit for n = {code.n} "
            f"is {limit}; give fewer or shorter generators"
        )


def _from_frame_zero(rows: Sequence[Row]) -> tuple[Row, ...]:
    """The rows without the delay that all share. Their relative delays stay, since Ω depends on those."""
    if not rows:
        raise InputError("every row of the code is zero; give at least one non-zero row")
    delay = min(first_bit(entry) for row in rows for entry in row if entry)
    return tuple(tuple(entry >> delay for entry in row) for row in rows)
