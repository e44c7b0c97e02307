"""What the convergence study counts for one code. It follows from Ω, so codes with one Ω share the work."""

from collections import Counter
from collections.abc import Mapping
from typing import NamedTuple

from ...core.algebra.periods import period
from ...core.algebra.rational_matrix import Matrix
from ...core.census_counts import CensusCounts
from ...core.record import PaperResult
from ...core.reduction.gram_schmidt_outcome import PaperProcedure
from ...core.reduction.least_expansion import determinant_and_rank
from ...core.reduction.nonconvergence import has_no_last_pair

_LONGEST_TESTED_PERIOD = 512


class Contribution(NamedTuple):
    """What one code adds to the `CensusCounts` of the convergence study.

    Attributes:
        totals: The names of the counts that the code raises by one. A name may end with numbers, as in
            "paper_frame 8".
        kinds: The fields of `Counterexamples` for which the code is a candidate.
        sets: The fields of `PeriodGuess` in which the self-product of the code's one generator counts.
        self_product: That self-product as an integer, whose bit t is the coefficient of D^(t+1).
    """

    totals: tuple[str, ...]
    kinds: tuple[str, ...]
    sets: tuple[str, ...] = ()
    self_product: int = 0


def finding(omega: Matrix, paper: PaperResult, n: int, least_expansion: int, max_frame: int) -> Contribution:
    """What a code with the products `omega` adds to the study's counts.

    `paper` is the outcome of the paper's procedure on the code, under the cap `max_frame`.
    """
    totals: list[str] = [paper.outcome]
    kinds: list[str] = []
    fits = n * least_expansion <= max_frame
    if fits:
        totals.append(f"least_frame {n * least_expansion}")
    if paper.expansion:
        delta_period, rank = _period_and_rank(omega)
        totals += [
            f"paper_frame {paper.frame}",
            f"expansions {paper.expansion} {least_expansion} {delta_period}",
        ]
        totals.append("agrees" if paper.ebits == paper.expansion * rank / 2 else "differs")
        if rank % 2:
            totals.append("fractional")
        if paper.expansion > least_expansion:
            kinds.append("paper_above_least")
    elif paper.outcome == "never":
        kinds.append("never_in_any_order" if has_no_last_pair(omega) else "never_in_row_order")
    elif not fits:
        totals.append("least_past_cap")
    elif paper.max_frame < max_frame:
        totals.append("stopped_short")
    if len(omega) > 1 or not omega[0][0]:
        return Contribution((*totals, *kinds), tuple(kinds))
    sets = _period_guess(omega)
    kinds += [
        kind for name, kind in (("fails", "fails_at_period"), ("earlier", "before_period")) if name in sets
    ]
    number = sum(1 << power - 1 for power in omega[0][0].exponents() if power > 0)
    return Contribution((*totals, *kinds), tuple(kinds), sets, number)


def counts_of(codes: Mapping[Contribution, int]) -> CensusCounts:
    """The `CensusCounts`, without example codes, given the number of codes that have each finding."""
    totals: Counter[str] = Counter()
    sets: Counter[str] = Counter()
    for found, count in codes.items():
        for name in found.totals:
            totals[name] += count
        for name in found.sets:
            sets[name] |= 1 << found.self_product
    return CensusCounts(sum(codes.values()), dict(totals), dict(sets))


def _period_guess(omega: Matrix) -> tuple[str, ...]:
    """The fields of `PeriodGuess` in which a code of one generator counts.

    They say whether the paper's procedure finishes when the expansion is the period of the self-product, and
    whether it finishes earlier.
    """
    l, _ = _period_and_rank(omega)
    if l > _LONGEST_TESTED_PERIOD:
        return ("untested",)
    procedure = PaperProcedure(omega)
    at_period = "finishes" if procedure.finish_at(l) else "fails"
    return (at_period, "earlier") if procedure.first_to_finish(1, l - 1) else (at_period,)


def _period_and_rank(omega: Matrix) -> tuple[int, int]:
    """The period of det Ω, and the rank of Ω."""
    delta, rank = determinant_and_rank(omega)
    return period(delta.numerator), rank
