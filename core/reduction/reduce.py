"""Reducing a code to the standard form, at its least expansion or by the paper's procedure."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from ..algebra.minimal_basis import minimal_basic, minimal_degree, row_degree
from ..algebra.rational_matrix import Matrix, expand, expand_checks, inverse, multiply, row_basis
from ..code import Code, check_memory, total_memory
from ..errors import InputError, JobError
from ..notation import parse
from ..record import DEFAULT_MAX_FRAME, Frame
from .construction import construct
from .gram_schmidt import gram_schmidt
from .gram_schmidt_outcome import PaperProcedure
from .least_expansion import Obstruction, frame_at, least_frame, obstruction
from .nonconvergence import has_no_last_pair
from .paper_outcome import paper_result
from .row_operations import Rows, Step
from .standard_form import StandardForm, apply_transform, is_valid, pauli_rows

Method = Literal["least", "paper"]

# A reduction of this many expanded rows already takes minutes.
MAX_ROWS = 512
# The time grows about as the square of the expanded rows times the memory behind their products.
MAX_WORK = 1 << 14
# How far past the cap the paper's procedure is followed, to tell the user what cap would do.
_LOOK_AHEAD_ROWS = 192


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


def reduce(code: Code | str, *, method: Method = "least", max_frame: int = DEFAULT_MAX_FRAME) -> StandardForm:
    """The code's standard form, checked, in a frame of at most `max_frame` qubits.

    `least` finds it in the smallest frame that has one, and `paper` where the paper's procedure does.
    Raises JobError if that frame is past the cap, or if the procedure never converges.

    >>> reduce("1W10|1101").frame, reduce("1W10|1101", method="paper").frame
    (4, 8)
    """
    code = parse(code) if isinstance(code, str) else code
    l = reduction_frame(code, method=method, max_frame=max_frame).expansion
    form = _attempt(code, method, l).form
    if form is None:
        raise AssertionError(f"Gram-Schmidt and its kernel disagree on {code} at expansion {l}")
    return form


def reduction_steps(
    code: Code | str, *, method: Method = "least", max_frame: int = DEFAULT_MAX_FRAME
) -> Iterator[Attempt]:
    """Expand until the standard form is reached, or the frame passes the cap, and give the work at each l.

    >>> [(attempt.expansion, bool(attempt.form)) for attempt in reduction_steps("X|Z", method="paper")]
    [(1, False), (2, True)]
    """
    code = parse(code) if isinstance(code, str) else code
    _refuse_at_once(code, method, max_frame)
    blocked = obstruction(code.omega)
    for l in range(1, min(max_frame // code.n, MAX_ROWS // len(code.rows)) + 1):
        if left := blocked.expanded(l):
            yield Attempt(l, obstruction=left)
            continue
        attempt = _attempt(code, method, l)
        yield attempt
        if attempt.form:
            return


def reduction_frame(code: Code, *, method: Method = "least", max_frame: int = DEFAULT_MAX_FRAME) -> Frame:
    """The frame that `reduce` would give, with its refusals of that frame and none of its work."""
    least = _refuse_at_once(code, method, max_frame)
    if method == "least":
        return least
    paper = paper_result(code, max_frame)
    if paper.expansion is not None:
        _check_size(code, paper.expansion)
        return frame_at(code, paper.expansion)
    other = f"use --method least, which needs {least.frame} qubits"
    if paper.outcome == "never":
        order = "in any order of pairs" if has_no_last_pair(code.omega) else "with pairs taken in row order"
        raise JobError(f"the paper's procedure never converges on this code, {order}; {other}")
    procedure = PaperProcedure(code.omega)
    further = _LOOK_AHEAD_ROWS // len(code.rows) if procedure.compiled else 0
    if found := procedure.first_to_finish(max_frame // code.n + 1, further):
        l = found.expansion
        raise JobError(
            f"the paper's procedure needs a frame of {l * code.n} qubits (expansion {l}), past the cap of "
            f"{max_frame}; give --max-frame {l * code.n}, or {other}"
        )
    raise JobError(
        f"the paper's procedure has not converged within the cap of {paper.max_frame} qubits; "
        f"raise --max-frame, or {other}"
    )


def _attempt(code: Code, method: Method, l: int) -> Attempt:
    rows, memory = l * len(code.rows), min(total_memory(code), PaperProcedure(code.omega).reach)
    if rows * memory > MAX_WORK:
        raise JobError(
            f"the frame of {l * code.n} qubits has {rows} generators with a memory of {memory} in all, and a "
            f"reduction takes a product of at most {MAX_WORK}; use `eaqcc block` to treat the code as a "
            "block code"
        )
    return (_least_attempt if method == "least" else _paper_attempt)(code, l)


def _refuse_at_once(code: Code, method: Method, max_frame: int) -> Frame:
    """The least frame, unless it already shows that no method can succeed."""
    if method not in ("least", "paper"):
        raise InputError(f'the method is {method!r}; use "least" or "paper"')
    if type(max_frame) is not int or max_frame < 1:
        raise InputError(f"max_frame is {max_frame!r}; use a whole number of qubits, 1 or more")
    check_memory(code)
    least = least_frame(code)
    if least.frame > max_frame:
        feasible = least.expansion * len(code.rows) <= MAX_ROWS
        more = " or more" if method == "paper" else ""
        remedy = f"give --max-frame {least.frame}{more}, or use" if feasible else "use"
        raise JobError(
            f"the code needs a frame of at least {least.frame} qubits (expansion {least.expansion}), past "
            f"the cap of {max_frame}; {remedy} `eaqcc block` to treat it as a block code"
        )
    _check_size(code, least.expansion)
    return least


def _check_size(code: Code, l: int) -> None:
    if (rows := l * len(code.rows)) > MAX_ROWS:
        raise JobError(
            f"the frame of {l * code.n} qubits has {rows} generators, and a reduction takes at most "
            f"{MAX_ROWS}; use `eaqcc block` to treat the code as a block code"
        )


def _paper_attempt(code: Code, l: int) -> Attempt:
    """The paper's Gram-Schmidt on H_l."""
    return _checked(code, _recorded(code, l, gram_schmidt(expand(code.omega, l))))


def _least_attempt(code: Code, l: int) -> Attempt:
    """The lightest of a few standard forms, at an expansion that has one."""
    finished = (attempt for attempt in _candidates(code, l) if attempt.form)
    return _checked(code, min(finished, key=_cost))


def _candidates(code: Code, l: int) -> Iterator[Attempt]:
    omega = expand(code.omega, l)
    yield _recorded(code, l, gram_schmidt(omega))
    yield _recorded(code, l, construct(omega))
    if minimal_degree(code.rows) < sum(map(row_degree, code.rows)):
        basic = Code(minimal_basic(code.rows))
        yield _recorded(code, l, construct(expand(basic.omega, l)), basic)


def _recorded(code: Code, l: int, rows: Rows, basic: Code | None = None) -> Attempt:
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
