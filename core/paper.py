"""How the paper's procedure ends: converged, never, or at the cap."""

from collections.abc import Callable
from dataclasses import asdict
from functools import lru_cache

from .code import Code
from .divergence import never_converges
from .gram_schmidt import gram_schmidt
from .least import frame_at
from .matrix import Matrix, expand
from .obstruction import obstruction
from .record import Outcome, PaperResult


def paper_result(code: Code, max_frame: int) -> PaperResult:
    """The outcome of the paper's procedure on the rows as given, in frames of up to `max_frame` qubits."""
    outcome, l = _outcome(code.omega, max_frame // code.n)
    if l is None:
        return PaperResult(outcome, max_frame)
    return PaperResult(outcome, max_frame, **asdict(frame_at(code, l)))


@lru_cache(maxsize=4096)
def _outcome(omega: Matrix, max_expansion: int) -> tuple[Outcome, int | None]:
    if not any(map(any, omega)):
        return ("converged", 1) if max_expansion else ("cap", None)
    blocked = obstruction(omega)
    finishes = finishing_test(omega)
    for l in range(1, max_expansion + 1):
        if blocked.allows(l) and finishes(l):
            return "converged", l
    return "never" if never_converges(omega) else "cap", None


def finishing_test(omega: Matrix) -> Callable[[int], bool]:
    terms = [
        (i, j, e) for i, row in enumerate(omega) for j, entry in enumerate(row) for e in entry.exponents()
    ]
    reach = sum(max([0] + [e for i, _, e in terms if i == row]) for row in range(len(omega)))
    if reach >= 32:
        return lambda l: not gram_schmidt(expand(omega, l)).left
    import numpy as np

    from .kernels.gram_schmidt import finishes

    packed = np.array(terms, np.int64).reshape(-1, 3)
    return lambda l: finishes(packed, len(omega), l, reach)
