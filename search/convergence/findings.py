"""What the study learns from one code. All of it depends on Ω alone, so codes with one Ω share it."""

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


class Finding(NamedTuple):
    """Where a code goes in `CensusCounts`.

    totals        the counts that it raises. A name may end with numbers, as in "paper_frame 8"
    kinds         the fields of `Counterexamples` that it is a candidate for
    sets          the fields of `PeriodGuess` that its self-product counts for
    self_product  that product's number: bit t is its coefficient of D^(t+1)
    """

    totals: tuple[str, ...]
    kinds: tuple[str, ...]
    sets: tuple[str, ...] = ()
    self_product: int = 0


def finding(omega: Matrix, paper: PaperResult, n: int, least_expansion: int, max_frame: int) -> Finding:
    """`paper` is the procedure's outcome under the cap `max_frame`."""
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
        return Finding((*totals, *kinds), tuple(kinds))
    sets = _period_guess(omega)
    kinds += [
        kind for name, kind in (("fails", "fails_at_period"), ("earlier", "before_period")) if name in sets
    ]
    number = sum(1 << power - 1 for power in omega[0][0].exponents() if power > 0)
    return Finding((*totals, *kinds), tuple(kinds), sets, number)


def counts_of(codes: Mapping[Finding, int]) -> CensusCounts:
    """The counts, without examples, of so many codes with each finding."""
    totals: Counter[str] = Counter()
    sets: Counter[str] = Counter()
    for found, count in codes.items():
        for name in found.totals:
            totals[name] += count
        for name in found.sets:
            sets[name] |= 1 << found.self_product
    return CensusCounts(sum(codes.values()), dict(totals), dict(sets))


def _period_guess(omega: Matrix) -> tuple[str, ...]:
    """How the procedure does on one generator at the period of its self-product, and before it."""
    l, _ = _period_and_rank(omega)
    if l > _LONGEST_TESTED_PERIOD:
        return ("untested",)
    procedure = PaperProcedure(omega)
    at_period = "finishes" if procedure.finish_at(l) else "fails"
    return (at_period, "earlier") if procedure.first_to_finish(1, l - 1) else (at_period,)


def _period_and_rank(omega: Matrix) -> tuple[int, int]:
    delta, rank = determinant_and_rank(omega)
    return period(delta.numerator), rank
