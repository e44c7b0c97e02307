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

# `Rational.from_bits` with a cache, since the codes of a search share most of their entries.
_entry = lru_cache(maxsize=4096)(Rational.from_bits)


@dataclass(frozen=True, repr=False)
class Code:
    """An entanglement-assisted quantum convolutional code, given by its Pauli generators.

    The generators are independent, and need not commute. Each stands for all its shifts by whole frames of n
    qubits. The rows are kept as they were given.

    Make one with `parse`, `from_galois` or a `from_…_rows` method. A polynomial is held as an integer, whose
    bit t is its coefficient of D^t.

    Attributes:
        rows: The binary check matrix [Z | X], with 2n polynomials in a row.
        gf4_rows: The classical check matrix H that gave the rows wH and WH, or None for general Pauli
            generators. Its entry a + w·b is held as the two polynomials a and b, side by side.

    >>> from eaqcc.core import parse
    >>> code = parse("1W10|1101")
    >>> code.n, code.k, code.degree, code.pauli
    (4, 3, 1, 'XYXI|XXIX; ZXZI|ZZIZ')
    >>> print(code.rate, code.entanglement)
    3/4 1/4
    """

    rows: tuple[Row, ...]
    gf4_rows: tuple[Row, ...] | None = None

    @classmethod
    def from_pauli_rows(cls, rows: Sequence[Row]) -> Code:
        """The code of these Pauli generators, without the zero and dependent ones.

        Args:
            rows: Rows [Z | X] of 2n integers. Bit t of an integer is its coefficient of D^t.

        >>> Code.from_pauli_rows([(0b10, 0b00, 0b01, 0b11)])
        <Code XX|ZX>
        """
        return cls(_from_frame_zero([rows[index] for index in minimal_basis.independent_rows(rows)]))

    @classmethod
    def from_gf4_rows(cls, rows: Sequence[Row], *, generator: bool = False) -> Code:
        """The quantum code imported from a classical code over GF(4). Zero and dependent rows are dropped.

        Args:
            rows: Rows (a_1, b_1, …, a_n, b_n), for the entries a_j + w·b_j. Bit t of an integer is its
                coefficient of D^t.
            generator: Whether the rows are a generator matrix, and not a check matrix.

        >>> Code.from_gf4_rows([(0b11, 0b00, 0b01, 0b10)])
        <Code 11|1w>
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
        """The number of qubits in a frame."""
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
        """The code's degree over GF(2). A decoder's trellis has 2^state_bits states between frames."""
        return self.degree if self.gf4_rows is None else 2 * self.degree

    @cached_property
    def css(self) -> bool:
        """Whether the code is a CSS code: one that has a basis of rows of X alone and rows of Z alone."""
        sides = [row[: self.n] for row in self.rows], [row[self.n :] for row in self.rows]
        return sum(len(minimal_basis.independent_rows(side)) for side in sides) == len(self.rows)

    @cached_property
    def checks(self) -> Matrix:
        """The check matrix H = [Z | X], with entries in GF(2)(D)."""
        return tuple(tuple(map(_entry, row)) for row in self.rows)

    @cached_property
    def omega(self) -> Matrix:
        """The matrix of the generators' shifted symplectic products, Ω(D) = Z(D) X(1/D)ᵀ + X(D) Z(1/D)ᵀ.

        >>> print(read_frames("X|Z").omega[0][0])
        D^-1+D
        """
        return tuple(tuple(_entry(bits, -self._memory) for bits in row) for row in self._products)

    @cached_property
    def entanglement(self) -> Fraction:
        """The ebits used for each qubit sent, rank Ω / 2n. Expansion does not change it."""
        return Fraction(len(minimal_basis.independent_rows(self._products)), 2 * self.n)

    @property
    def rate(self) -> Fraction:
        """The information qubits for each qubit sent: 1 − m/n + `entanglement`, for m generators."""
        return 1 - Fraction(len(self.rows), self.n) + self.entanglement

    @property
    def pauli(self) -> str:
        """The generators as text in Pauli letters, with `|` between frames and `; ` between generators."""
        return pauli_text(self.rows)

    @property
    def id(self) -> str:
        """The code's key in a catalog.

        It is a hash of the printed matrix, so equivalent codes have other ids.
        """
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
    """The id of a code's printed matrix: 80 bits of its hash, in hexadecimal.

    Among 10⁹ codes, the chance that two share an id is below 10⁻⁶.
    """
    return hashlib.sha256(text.encode()).hexdigest()[:20]


def expanded(code: Code, l: int) -> Code:
    """The l-expansion of a code: the same code in frames of l·n qubits.

    Its rows are ordered by shift and then by generator.

    >>> from eaqcc.core import parse
    >>> print(expanded(parse("X|Z"), 2))
    XZ; IX|ZI
    """
    return Code(tuple(to_row(row, 2 * l * code.n) for row in expand(code.rows, l)))


def total_memory(code: Code) -> int:
    """The sum of the degrees of the Pauli generators, each counted from the code's first frame.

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
    """The rows, moved earlier together so that the earliest starts in frame 0.

    The rows keep their relative delays, since Ω depends on those.
    """
    if not rows:
        raise InputError("every row of the code is zero; give at least one non-zero row")
    delay = min(first_bit(entry) for row in rows for entry in row if entry)
    return tuple(tuple(entry >> delay for entry in row) for row in rows)
