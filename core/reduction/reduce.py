"""Reducing a code to the standard form, at its least expansion or by the paper's procedure."""

from collections.abc import Iterator
from typing import Literal

from ..code import Code
from ..errors import InputError, JobError
from ..notation import parse
from ..record import DEFAULT_MAX_FRAME, Frame
from ..size import check_memory, total_memory
from .attempts import Attempt, least_attempt, paper_attempt
from .gram_schmidt_outcome import Trials
from .least import frame_at, least_frame
from .least_expansion import obstruction
from .nonconvergence import has_no_last_pair
from .paper_outcome import paper_result
from .standard_form import StandardForm

Method = Literal["least", "paper"]

# A reduction of this many expanded rows already takes minutes.
MAX_ROWS = 512
# The time grows about as the square of the expanded rows times the memory behind their products.
MAX_WORK = 1 << 14
# How far past the cap the paper's procedure is followed, to tell the user what cap would do.
_LOOK_AHEAD_ROWS = 192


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
    trials = Trials(code.omega)
    further = _LOOK_AHEAD_ROWS // len(code.rows) if trials.compiled else 0
    if found := trials.first_to_finish(max_frame // code.n + 1, further):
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
    rows, memory = l * len(code.rows), min(total_memory(code), Trials(code.omega).reach)
    if rows * memory > MAX_WORK:
        raise JobError(
            f"the frame of {l * code.n} qubits has {rows} generators with a memory of {memory} in all, and a "
            f"reduction takes a product of at most {MAX_WORK}; use `eaqcc block` to treat the code as a "
            "block code"
        )
    return (least_attempt if method == "least" else paper_attempt)(code, l)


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
        remedy = (
            f"give --max-frame {least.frame}{' or more' * (method == 'paper')}, or use" if feasible else "use"
        )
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
