"""The outcome of the paper's procedure on a code: it converges, it never does, or it reaches the cap."""

from dataclasses import asdict
from functools import lru_cache

from ..algebra.rational_matrix import Matrix
from ..code import Code
from ..record import Outcome, PaperResult
from .gram_schmidt_outcome import Convergence, PaperProcedure
from .least_expansion import frame_at
from .nonconvergence import has_no_last_pair, periodicity_bound, worth_proving

# Most codes finish within this many expanded rows. Trying that first costs less than looking for a proof.
_EARLY_ROWS = 32


def paper_result(code: Code, max_frame: int) -> PaperResult:
    """The outcome of the paper's procedure on the rows as given, in frames of up to `max_frame` qubits.

    `never` is proved, and does not depend on the cap. If the cap is too high to try, the result holds the
    cap that was tried.

    >>> from eaqcc.core import parse
    >>> paper_result(parse("1W10|1101"), 64).frame, paper_result(parse("YX|XX; ZZ|ZI"), 64).outcome
    (8, 'never')
    """
    end, settled = _end(code.omega, max_frame // code.n)
    if isinstance(end, Convergence):
        return PaperResult("converged", max_frame, **asdict(frame_at(code, end.expansion, ebits=end.ebits)))
    return PaperResult(end, min(max_frame, (settled + 1) * code.n - 1))


@lru_cache(maxsize=8192)
def _end(omega: Matrix, max_expansion: int) -> tuple[Convergence | Outcome, int]:
    """The outcome of the paper's procedure on Ω, and the expansion up to which that outcome is known."""
    procedure = PaperProcedure(omega)
    end = _run(procedure, min(max_expansion, procedure.limit))
    if end == "cap":
        return end, min(max_expansion, max(procedure.limit, procedure.obstruction.least_expansion - 1))
    return end, max_expansion


def _run(procedure: PaperProcedure, max_expansion: int) -> Convergence | Outcome:
    """The procedure's first convergence up to `max_expansion`, or "never" if that is proved, or "cap"."""
    omega = procedure.omega
    early = min(max_expansion, _EARLY_ROWS // len(omega))
    if finish := procedure.first_to_finish(1, early):
        return finish
    last = None
    if worth_proving(procedure):
        if has_no_last_pair(omega):
            return "never"
        last = periodicity_bound(procedure)
    if finish := procedure.first_to_finish(early + 1, last or max_expansion):
        return finish if finish.expansion <= max_expansion else "cap"
    return "never" if last else "cap"
