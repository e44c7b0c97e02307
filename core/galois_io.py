"""The conversion of codes from and to matrices of `galois.Poly`.

galois is slow to load, so it is imported on first use.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, get_args

from .algebra import gf4
from .algebra.minimal_basis import Row
from .algebra.packing import pack
from .algebra.rational_matrix import Matrix
from .as_code import as_code
from .code import MAX_DEGREE, Code
from .errors import InputError
from .rational import poly_to_bits

if TYPE_CHECKING:
    from galois import Poly

Form = Literal["check", "minimal_check", "generator", "binary"]


def from_galois(matrix: Iterable[Iterable[Any]], *, form: Form = "check") -> Code:
    """The code of a matrix of `galois.Poly`, or of a `galois.FieldArray` for a block code.

    Args:
        matrix: The rows. Zero and dependent ones are dropped.
        form: What the matrix is: a "check" or "generator" matrix over GF(4) or GF(2), or the "binary" check
            matrix [Z | X] over GF(2). "minimal_check" is read as "check".

    >>> import galois
    >>> from_galois([[galois.Poly([1, 1]), galois.Poly([1, 0, 0])]])
    <Code 10|10|01>
    """
    _check_form(form)
    try:
        entries = [list(row) for row in matrix]
    except TypeError:
        raise InputError("the matrix is not a list of rows; write one row as [[f, g, …]]") from None
    widths = sorted({len(row) for row in entries})
    if len(widths) != 1 or not widths[0] or (form == "binary" and widths[0] % 2):
        wanted = "one even length, Z and then X" if form == "binary" else "one length"
        raise InputError(f"the matrix has rows of lengths {widths}; give rows of {wanted}")
    rows = [_gf4_row(row, index, form == "binary") for index, row in enumerate(entries)]
    if form == "binary":
        return Code.from_pauli_rows([row[::2] for row in rows])
    return Code.from_gf4_rows(rows, generator=form == "generator")


def to_galois(code: Code | str, *, form: Form = "check") -> list[list[Poly]]:
    """A code's check matrix, generator matrix or binary matrix, as rows of `galois.Poly`.

    Args:
        code: The code, or its text.
        form: Which matrix. "check" is the GF(4) check matrix as given. "minimal_check" and "generator" are
            minimal basic, with G(D)·H(1/D)ᵀ = 0. "binary" is [Z | X] over GF(2), the only form that general
            Pauli generators have.

    >>> from eaqcc.core import parse
    >>> [str(entry) for entry in to_galois(parse("XX|ZX"), form="binary")[0]]
    ['x', '0', '1', 'x + 1']
    """
    import galois

    _check_form(form)
    code = as_code(code)
    if form == "binary":
        return [[_poly(entry) for entry in row] for row in code.rows]
    if code.gf4_rows is None:
        raise InputError(f'general Pauli generators have no "{form}" matrix over GF(4); use form="binary"')
    rows = code.gf4_rows
    if form != "check":
        rows = gf4.dual(rows) if form == "generator" else gf4.minimal_basic(rows)
    field = galois.GF(4)
    # Packing a and b of an entry a + w·b gives the entry's coefficients as digits in base 4.
    return [[_poly(pack(row[j : j + 2]), field) for j in range(0, len(row), 2)] for row in rows]


def galois_fractions(matrix: Matrix) -> list[list[tuple[Poly, Poly]]]:
    """A matrix over GF(2)(D) with each entry as a pair of `galois.Poly`.

    Each entry is (numerator, denominator) in lowest terms. galois has no negative powers, so D⁻¹+D is
    (x² + 1, x).

    Args:
        matrix: Rows of rational functions, such as `code.omega` or a standard form's `transform`.

    >>> from eaqcc.core import parse
    >>> [[(numerator, denominator)]] = galois_fractions(parse("X|Z").omega)
    >>> str(numerator), str(denominator)
    ('x^2 + 1', 'x')
    """
    return [
        [
            (
                _poly(poly_to_bits(entry.numerator) << max(entry.shift, 0)),
                _poly(poly_to_bits(entry.denominator) << max(-entry.shift, 0)),
            )
            for entry in row
        ]
        for row in matrix
    ]


def _poly(digits: int, field: Any = None) -> Poly:
    """The polynomial whose coefficients are the digits of an integer, over GF(2) unless a field is given."""
    from galois import Poly

    # This is Poly.Int in galois 0.4, and Poly itself from 0.5 on.
    poly: Poly = getattr(Poly, "Int", Poly)(digits, field)
    return poly


def _check_form(form: str) -> None:
    if form not in get_args(Form):
        raise InputError(f"form is {form!r}; use one of {', '.join(get_args(Form))}")


def _gf4_row(entries: Sequence[Any], index: int, binary: bool) -> Row:
    """Row number `index` of a galois matrix as a GF(4) row. Raises InputError for an unusable entry."""
    import galois

    row: list[int] = []
    for column, entry in enumerate(entries):
        place = f"entry [{index}][{column}]"
        if isinstance(entry, galois.FieldArray) and entry.ndim == 0:
            entry = galois.Poly(entry.reshape(1))
        if not isinstance(entry, galois.Poly):
            raise InputError(f"{place} is of type {type(entry).__name__}; give a galois.Poly")
        if entry.field.order not in ((2,) if binary else (2, 4)):
            raise InputError(f"{place} is over {entry.field.name}; use GF(2){'' if binary else ' or GF(4)'}")
        if entry.degree > MAX_DEGREE:
            raise InputError(f"{place} has degree {entry.degree}, which passes the limit of {MAX_DEGREE}")
        row += gf4.from_symbols([[symbol] for symbol in entry.coeffs.tolist()[::-1]])
    return tuple(row)
