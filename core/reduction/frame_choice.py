"""The choice of the frame in which a code is reduced, and errors that offer another if that is too large."""

from dataclasses import dataclass
from typing import Literal, SupportsIndex

from ..code import MAX_COLUMNS, Code, check_memory, total_memory
from ..errors import InputError, JobError
from ..record import DEFAULT_MAX_FRAME, Frame
from .gram_schmidt_outcome import PaperProcedure
from .least_expansion import frame_at, least_frame, obstruction
from .nonconvergence import has_no_last_pair
from .paper_outcome import paper_result
from .tradeoff import Tradeoff, check_cap, tradeoff

Method = Literal["least", "paper"]

# A reduction of this many expanded rows already takes minutes.
MAX_ROWS = 512
# The limit on the expanded rows times `_memory`. The time grows about as the square of that product.
MAX_WORK = 1 << 14
# Each try at an added generator factors a polynomial of twice this degree, and a hundred may be needed.
MAX_MEMORY_TO_ADD = 256
# How far past the cap the paper's procedure is followed, to tell the user what cap would do.
_LOOK_AHEAD_ROWS = 192

USE_BLOCK = "use `eaqcc block` to treat it as a block code"


@dataclass(frozen=True, order=True)
class ExpansionLimit:
    """The largest expansion that a job accepts, whatever --max-frame is, and the reason in words."""

    expansion: int
    cause: str


def reduction_limit(code: Code) -> ExpansionLimit:
    """The largest expansion of this code that `reduce` accepts.

    The limits are on the number of rows, on the work, and on the width of a code that `parse` can read back.
    """
    rows, memory = len(code.rows), max(_memory(code), 1)
    return min(
        ExpansionLimit(MAX_ROWS // rows, f"a reduction takes at most {MAX_ROWS} generators"),
        ExpansionLimit(
            MAX_WORK // (rows * memory),
            f"at a memory of {memory} a reduction takes at most {MAX_WORK // memory} generators",
        ),
        ExpansionLimit(MAX_COLUMNS // code.n, f"the limit for a code is {MAX_COLUMNS} qubits"),
    )


def reduction_frame(code: Code, *, method: Method = "least", max_frame: int = DEFAULT_MAX_FRAME) -> Frame:
    """The frame in which `method` reaches the standard form with no generator added.

    Raises JobError if there is no such frame within `max_frame`.
    """
    least = least_frame_within(code, method, max_frame)
    if method == "least":
        return least
    paper = paper_result(code, max_frame)
    if paper.expansion is not None:
        _check_rows(code, paper.expansion, method, max_frame)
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


def least_frame_within(code: Code, method: Method, max_frame: int) -> Frame:
    """The code's least frame. Raises JobError if it passes `max_frame` or is too large to reduce."""
    check_request(code, method, max_frame)
    least = least_frame(code)
    if least.frame > max_frame:
        feasible = least.expansion * len(code.rows) <= MAX_ROWS
        more = " or more" if method == "paper" else ""
        remedy = f"give --max-frame {least.frame}{more}, or " if feasible else ""
        raise JobError(
            f"the code needs a frame of at least {least.frame} qubits (expansion {least.expansion}), past "
            f"the cap of {max_frame}; {remedy}{fallbacks(code, method, max_frame)}"
        )
    _check_rows(code, least.expansion, method, max_frame)
    return least


def chosen_frame(code: Code, l: int, max_frame: int, limit: ExpansionLimit) -> Tradeoff:
    """The frame at the expansion l that the user asked for.

    If that expansion cannot be used, the InputError names the nearest one that can.
    """
    if isinstance(l, bool) or not isinstance(l, SupportsIndex) or l < 1:
        raise InputError(f"the expansion is {l!r}; use a whole number, 1 or more")
    possible = {row.expansion: row for row in _possible_frames(code, limit.expansion)}
    fitting = [other for other, row in possible.items() if row.frame <= max_frame]
    if l in fitting:
        return possible[l]

    remedies, size = [], f"gives a frame of {int(l) * code.n} qubits"
    if l in possible:
        cause = f"{size}, past the cap of {max_frame}"
        remedies.append(f"give --max-frame {possible[l].frame}")
    elif l > limit.expansion:
        cause = f"{size}, and {limit.cause}"
    elif frame_at(code, l, added=obstruction(code.omega).generators_to_add(l)).information:
        cause = (
            f"needs added generators, for which the memories of the code's own may add up to "
            f"{MAX_MEMORY_TO_ADD} frames, not {total_memory(code)}"
        )
    else:
        cause = f"{size}, and leaves none of them for information"
    # Of two expansions that are equally near, the larger is better: it spreads the extra ebit more thinly.
    nearest = min(fitting or possible, key=lambda other: (abs(other - int(l)), -other), default=l)
    if nearest != l:
        cap = "" if fitting else f" --max-frame {possible[nearest].frame}"
        remedies.append(f"give --expansion {nearest}{cap}, the nearest that works")
    raise InputError(f"expansion {l} {cause}; {', or '.join(remedies) or USE_BLOCK}")


def best_frame(code: Code, max_frame: int) -> Tradeoff | None:
    """The frame of the highest rate that `reduce` accepts within `max_frame`, or None if there is none.

    Of several frames with that rate, the smallest is returned.
    """
    last = min(reduction_limit(code).expansion, max_frame // code.n)
    return max(_possible_frames(code, last), key=lambda row: row.rate, default=None)


def fallbacks(code: Code, method: Method, max_frame: int) -> str:
    """The advice in an error about too large a frame: use the best frame that fits, or a block code."""
    best = best_frame(code, max_frame)
    if best is None:
        return USE_BLOCK
    flags = f"{'--method least ' if method == 'paper' else ''}--expansion {best.expansion}"
    cost = f", for a rate of {best.rate} in place of {code.rate}" if best.added else ""
    return (
        f"give {flags} for the best frame that fits ({best.frame} qubits, {best.ebits} of them "
        f"{'an ebit' if best.ebits == 1 else 'ebits'}{cost}), or {USE_BLOCK}"
    )


def check_request(code: Code, method: Method, max_frame: int) -> None:
    """Refuse an unknown method, a bad cap, or a code that is too large at any expansion."""
    if method not in ("least", "paper"):
        raise InputError(f'the method is {method!r}; use "least" or "paper"')
    check_cap(max_frame)
    check_memory(code)


def check_work(code: Code, l: int, method: Method, max_frame: int) -> None:
    """Raise JobError if the reduction at expansion l would take too long."""
    rows, memory = l * len(code.rows), _memory(code)
    if rows * memory > MAX_WORK:
        raise JobError(
            f"the frame of {l * code.n} qubits has {rows} generators with a memory of {memory} in all, and a "
            f"reduction takes a product of at most {MAX_WORK}; {fallbacks(code, method, max_frame)}"
        )


def _check_rows(code: Code, l: int, method: Method, max_frame: int) -> None:
    """Raise JobError if the l-expansion has more generators than a reduction takes."""
    if (rows := l * len(code.rows)) > MAX_ROWS:
        raise JobError(
            f"the frame of {l * code.n} qubits has {rows} generators, and a reduction takes at most "
            f"{MAX_ROWS}; {fallbacks(code, method, max_frame)}"
        )


def _possible_frames(code: Code, last: int) -> list[Tradeoff]:
    """The frames up to expansion `last` that can be built.

    A frame is left out if its added generators leave no information qubit, or would take too long to find.
    """
    rows = tradeoff(code, max_frame=last * code.n) if last else ()
    can_add = total_memory(code) <= MAX_MEMORY_TO_ADD
    return [row for row in rows if not row.added or (row.information and can_add)]


def _memory(code: Code) -> int:
    """A bound on the powers of D in the minors of Ω_l, at any l."""
    return min(total_memory(code), PaperProcedure(code.omega).reach)
