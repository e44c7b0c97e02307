"""Reducing a code at one expansion, with a record of the work."""

from collections.abc import Iterator
from dataclasses import dataclass

from ..algebra.minimal_basis import minimal_basic, minimal_degree, row_degree
from ..algebra.rational_matrix import Matrix, expand, expand_checks, inverse, multiply, row_basis
from ..code import Code
from .construction import construct
from .gram_schmidt import gram_schmidt
from .least_expansion import Obstruction
from .row_operations import Rows, Step
from .standard_form import StandardForm, apply_transform, is_valid, pauli_rows


@dataclass(frozen=True)
class Attempt:
    """The work at one expansion. `form` is None unless it reached the standard form.

    Where `obstruction` is set, nothing was tried. Otherwise `steps` act on the rows `checks`, whose
    products are `omega`. These are H_l and Ω_l, unless `rebased` says that the code's minimal basic rows
    were expanded in place of the given ones.
    """

    expansion: int
    obstruction: Obstruction | None = None
    checks: Matrix = ()
    omega: Matrix = ()
    steps: tuple[Step, ...] = ()
    rebased: bool = False
    form: StandardForm | None = None


def paper_attempt(code: Code, l: int) -> Attempt:
    """The paper's Gram-Schmidt on H_l."""
    return _checked(code, _attempt(code, l, gram_schmidt(expand(code.omega, l))))


def least_attempt(code: Code, l: int) -> Attempt:
    """The lightest of a few standard forms, at an expansion that has one."""
    finished = (attempt for attempt in _candidates(code, l) if attempt.form)
    return _checked(code, min(finished, key=_cost))


def _candidates(code: Code, l: int) -> Iterator[Attempt]:
    omega = expand(code.omega, l)
    yield _attempt(code, l, gram_schmidt(omega))
    yield _attempt(code, l, construct(omega))
    if minimal_degree(code.rows) < sum(map(row_degree, code.rows)):
        basic = Code(minimal_basic(code.rows))
        yield _attempt(code, l, construct(expand(basic.omega, l)), basic)


def _attempt(code: Code, l: int, rows: Rows, basic: Code | None = None) -> Attempt:
    start, transform = basic or code, rows.standard_transform()
    if basic:
        transform = multiply(transform, inverse(expand(_coordinates(code.checks, basic.checks), l)))
    return Attempt(
        expansion=l,
        checks=expand_checks(start.checks, l),
        omega=expand(start.omega, l),
        steps=tuple(rows.steps),
        rebased=basic is not None,
        form=None if rows.left else apply_transform(code, l, transform),
    )


def _coordinates(rows: Matrix, basis: Matrix) -> Matrix:
    """The C with rows = C · basis."""
    columns = row_basis(tuple(zip(*basis, strict=True)))
    left, right = (tuple(tuple(row[j] for j in columns) for row in matrix) for matrix in (rows, basis))
    return multiply(left, inverse(right))


def _cost(attempt: Attempt) -> tuple[bool, int, int]:
    """Fractions become infinite-depth gates, degrees become memory, and terms become gates."""
    assert attempt.form
    rows = pauli_rows(attempt.form.measured)
    fractions = not all(entry.is_laurent for row in attempt.form.generators for entry in row)
    return fractions, sum(map(row_degree, rows)), sum(entry.bit_count() for row in rows for entry in row)


def _checked(code: Code, attempt: Attempt) -> Attempt:
    if attempt.form and not is_valid(attempt.form):
        raise AssertionError(f"the standard form of {code} at expansion {attempt.expansion} failed its check")
    return attempt
