"""Reducing a code to the standard form: at the least expansion, at the paper's, or at one that is given.

frame_choice.py settles the frame. Here the form is found in that frame, recorded step by step, and checked.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from ..algebra.minimal_basis import minimal_basic, minimal_degree, row_degree
from ..algebra.rational_matrix import Matrix, expand, expand_checks, inverse, multiply, row_basis
from ..as_code import as_code
from ..code import Code
from ..errors import JobError
from ..record import DEFAULT_MAX_FRAME
from .completion import complete
from .construction import construct
from .frame_choice import (
    MAX_ROWS,
    Method,
    check_request,
    check_work,
    chosen_frame,
    least_frame_within,
    reduction_frame,
    reduction_limit,
)
from .gram_schmidt import gram_schmidt
from .least_expansion import Obstruction, obstruction
from .row_operations import RowReduction, Step
from .standard_form import StandardForm, apply_transform, is_valid, pauli_rows


@dataclass(frozen=True)
class Attempt:
    """The record of a reduction at one expansion: its row operations, and any standard form reached.

    Attributes:
        expansion: l, the number of the code's frames that make one frame here.
        obstruction: Why no standard form exists at this expansion. Where it is set, nothing was tried.
        checks: The rows on which the steps act: H_l, followed by any added generators.
        omega: The shifted symplectic products of those rows.
        steps: The row operations, in order.
        rebased: Whether the code's minimal basic rows were expanded in place of the given ones.
        form: The standard form, or None if it was not reached.
        added: The number of generators that the expansion needed beside the code's own.

    >>> first, second = reduction_steps("X|Z")
    >>> print(first.obstruction)
    Ω has odd rank
    >>> second.expansion, second.form.ebits
    (2, 1)
    """

    expansion: int
    obstruction: Obstruction | None = None
    checks: Matrix = ()
    omega: Matrix = ()
    steps: tuple[Step, ...] = ()
    rebased: bool = False
    form: StandardForm | None = None
    added: int = 0


def reduce(
    code: Code | str,
    *,
    method: Method = "least",
    max_frame: int = DEFAULT_MAX_FRAME,
    expansion: int | None = None,
) -> StandardForm:
    """The standard form of a code, in a frame of at most `max_frame` qubits.

    The code is expanded l times, and row operations R over GF(2)(D) are found with R Ω_l R̄ᵀ = J ⊕ … ⊕ J ⊕ 0.
    Here R̄ is R(1/D) and J is [[0, 1], [1, 0]]. Each J is an ebit, and each zero row an ancilla. The result
    is checked before it is returned.

    Args:
        code: The code, or text that `parse` reads.
        method: "least" for the smallest frame that has a standard form, or "paper" for the frame in which the
            paper's procedure finds one.
        max_frame: The largest frame to accept, in qubits.
        expansion: If given, the number of the code's frames to merge into one, whatever the method would
            choose. Up to two generators are added where the code's own have no standard form there.

    Raises:
        JobError: The frame is past `max_frame`, or the paper's procedure never converges.

    >>> reduce("1W10|1101").frame, reduce("1W10|1101", method="paper").frame
    (4, 8)
    >>> form = reduce("WW|0w", expansion=4)
    >>> form.frame, form.added, form.ebits
    (8, 2, 5)
    """
    code = as_code(code)
    if expansion is None:
        l = reduction_frame(code, method=method, max_frame=max_frame).expansion
        if form := _attempt(code, l, method, max_frame).form:
            return form
        raise AssertionError(f"Gram-Schmidt and its kernel disagree on {code} at expansion {l}")
    if form := _chosen_attempt(code, expansion, method, max_frame).form:
        return form
    raise JobError(f"the paper's procedure does not finish at expansion {expansion}; use --method least")


def reduction_steps(
    code: Code | str,
    *,
    method: Method = "least",
    max_frame: int = DEFAULT_MAX_FRAME,
    expansion: int | None = None,
) -> Iterator[Attempt]:
    """Yield the `Attempt` to reduce a code at each expansion l = 1, 2, … in turn.

    The attempts end when one reaches the standard form that `reduce` defines, or when the frame passes
    `max_frame`.

    Args:
        code: The code, or text that `parse` reads.
        method: "least" to stop at the first expansion that has a standard form, or "paper" to follow the
            paper's procedure.
        max_frame: The largest frame to try, in qubits.
        expansion: If given, the only expansion to try. Generators are added as in `reduce`.

    >>> [(attempt.expansion, bool(attempt.form)) for attempt in reduction_steps("X|Z", method="paper")]
    [(1, False), (2, True)]
    """
    code = as_code(code)
    if expansion is not None:
        yield _chosen_attempt(code, expansion, method, max_frame)
        return
    least_frame_within(code, method, max_frame)
    blocked = obstruction(code.omega)
    for l in range(1, min(max_frame // code.n, MAX_ROWS // len(code.rows)) + 1):
        if left := blocked.expanded(l):
            yield Attempt(l, obstruction=left)
            continue
        attempt = _attempt(code, l, method, max_frame)
        yield attempt
        if attempt.form:
            return


def _attempt(code: Code, l: int, method: Method, max_frame: int) -> Attempt:
    """The attempt by `method` at expansion l. Raises JobError if it would take too long."""
    check_work(code, l, method, max_frame)
    return _ATTEMPTS[method](code, l)


def _chosen_attempt(code: Code, expansion: int, method: Method, max_frame: int) -> Attempt:
    """The attempt at an expansion that the user asked for, with generators added if it needs them."""
    check_request(code, method, max_frame)
    frame = chosen_frame(code, expansion, max_frame, reduction_limit(code))
    l, added = frame.expansion, frame.added
    if not added:
        return _ATTEMPTS[method](code, l)
    attempt = _ATTEMPTS[method](complete(code, l), 1)
    form = attempt.form and replace(attempt.form, expansion=l, added=added)
    return replace(attempt, expansion=l, added=added, form=form)


def _paper_attempt(code: Code, l: int) -> Attempt:
    """The checked attempt of the paper's Gram-Schmidt procedure on the l-expansion."""
    return _checked(code, _recorded(code, l, gram_schmidt(expand(code.omega, l))))


def _least_attempt(code: Code, l: int) -> Attempt:
    """The checked attempt with the cheapest standard form, at an expansion that has a standard form."""
    finished = (attempt for attempt in _candidates(code, l) if attempt.form)
    return _checked(code, min(finished, key=_cost))


_ATTEMPTS = {"least": _least_attempt, "paper": _paper_attempt}


def _candidates(code: Code, l: int) -> Iterator[Attempt]:
    """Yield up to three attempts at expansion l, for `_least_attempt` to choose from.

    They are the paper's procedure, `construct`, and `construct` on minimal basic rows if those are shorter.
    """
    omega = expand(code.omega, l)
    yield _recorded(code, l, gram_schmidt(omega))
    yield _recorded(code, l, construct(omega))
    if minimal_degree(code.rows) < sum(map(row_degree, code.rows)):
        basic = Code(minimal_basic(code.rows))
        yield _recorded(code, l, construct(expand(basic.omega, l)), basic)


def _recorded(code: Code, l: int, rows: RowReduction, basic: Code | None = None) -> Attempt:
    """The `Attempt` for these row operations, which act on `basic` if it is given, or else on the code."""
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
    """The matrix C with rows = C · basis."""
    columns = row_basis(tuple(zip(*basis, strict=True)))
    left, right = (tuple(tuple(row[j] for j in columns) for row in matrix) for matrix in (rows, basis))
    return multiply(left, inverse(right))


def _cost(attempt: Attempt) -> tuple[bool, int, int]:
    """The sort key that puts first the attempt whose standard form promises the cheapest circuit.

    Fractions need gates of infinite depth, high degrees need memory, and each term needs an ordinary gate.
    """
    assert attempt.form
    rows = pauli_rows(attempt.form.measured)
    fractions = not all(entry.is_laurent for row in attempt.form.generators for entry in row)
    return fractions, sum(map(row_degree, rows)), sum(entry.bit_count() for row in rows for entry in row)


def _checked(code: Code, attempt: Attempt) -> Attempt:
    """The attempt itself, once its standard form, if it has one, has passed `is_valid`."""
    if attempt.form and not is_valid(attempt.form):
        raise AssertionError(f"the standard form of {code} at expansion {attempt.expansion} failed its check")
    return attempt
