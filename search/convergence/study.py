"""The convergence study: how the paper's procedure fares on a catalog's censuses."""

import json
from bisect import insort
from collections import Counter, defaultdict
from collections.abc import Iterable
from functools import lru_cache

from ...core.algebra.periods import period
from ...core.algebra.rational_matrix import Matrix
from ...core.rational import Rational
from ...core.record import Record
from ...core.reduction.gram_schmidt_outcome import PaperProcedure
from ...core.reduction.least_expansion import determinant_and_rank
from ...core.reduction.nonconvergence import has_no_last_pair
from ...storage import Catalog, Run
from .results import CapPoint, CensusStudy, Counterexamples, EbitFormula, Expansions, PeriodGuess

OmegaText = tuple[tuple[str, ...], ...]

_EXAMPLES = 3
_LONGEST_TESTED_PERIOD = 512


def study(catalog: Catalog) -> list[CensusStudy]:
    """One study for each census that holds codes. Best-only runs are a biased sample, and are left out."""
    # Releases that cut shards differently make separate runs of one family; the fullest stands for it.
    runs = sorted(
        (run for run in catalog.runs() if run.census and run.codes), key=lambda run: (run.finished, run.codes)
    )
    fullest = {json.dumps(dict(run.config), sort_keys=True): run for run in runs}
    return [_study(run, catalog.run_records(run.id)) for run in sorted(fullest.values(), key=_place)]


def _place(run: Run) -> tuple[object, ...]:
    config = run.config
    rows = config.get("generators") or config["n"] - config["k"]
    return (
        "k" in config,
        rows,
        config["n"],
        config.get("memory", config.get("degree")),
        run.label,
        run.max_frame,
    )


def _study(run: Run, records: Iterable[Record]) -> CensusStudy:
    tally = _Tally(run.max_frame)
    for record in records:
        tally.add(record)
    counts, guesses = tally.counts, list(tally.guesses.values())
    by_cap, paper, least = [], 0, 0
    for frame in sorted({*tally.paper_frames, *tally.least_frames, run.max_frame}):
        paper, least = paper + tally.paper_frames[frame], least + tally.least_frames[frame]
        by_cap.append(CapPoint(frame, paper, least))
    results = Counter(result for result, _ in guesses)
    guess = PeriodGuess(
        len(guesses), results[True], results[False], results[None], sum(early for _, early in guesses)
    )
    return CensusStudy(
        run=run,
        codes=counts["converged"] + counts["never"] + counts["cap"],
        converged=counts["converged"],
        never=counts["never"],
        cap=counts["cap"],
        never_in_any_order=counts["never_in_any_order"],
        least_past_cap=counts["least_past_cap"],
        stopped_short=counts["stopped_short"],
        by_cap=tuple(by_cap),
        expansions=tuple(Expansions(*key, codes) for key, codes in sorted(tally.expansions.items())),
        period_guess=guess if run.config.get("generators") == 1 else None,
        ebit_formula=EbitFormula(counts["agrees"], counts["differs"], counts["fractional"]),
        counterexamples=Counterexamples(
            **{kind: tuple(code for *_, code in found) for kind, found in tally.smallest.items()}
        ),
    )


class _Tally:
    """Counts over a stream of records, in memory that does not grow with their number."""

    def __init__(self, max_frame: int) -> None:
        self.max_frame = max_frame
        self.counts: Counter[str] = Counter()
        self.paper_frames: Counter[int] = Counter()
        self.least_frames: Counter[int] = Counter()
        self.expansions: Counter[tuple[int, int, int]] = Counter()
        self.guesses: dict[OmegaText, tuple[bool | None, bool]] = {}
        self.smallest: dict[str, list[tuple[int, int, str]]] = defaultdict(list)

    def add(self, record: Record) -> None:
        paper, fits = record.paper, record.least.frame <= self.max_frame
        self.counts[paper.outcome] += 1
        if fits:
            self.least_frames[record.least.frame] += 1
        if paper.expansion and paper.frame:
            delta_period, rank = _period_and_rank(record.omega)
            self.paper_frames[paper.frame] += 1
            self.expansions[paper.expansion, record.least.expansion, delta_period] += 1
            self.counts["agrees" if paper.ebits == paper.expansion * rank / 2 else "differs"] += 1
            self.counts["fractional"] += rank % 2
            if paper.expansion > record.least.expansion:
                self._note("paper_above_least", record)
        elif paper.outcome == "never":
            self._note("never_in_any_order" if _in_any_order(record.omega) else "never_in_row_order", record)
        elif not fits:
            self.counts["least_past_cap"] += 1
        elif paper.max_frame < self.max_frame:
            self.counts["stopped_short"] += 1
        if len(record.omega) == 1 and record.omega != (("0",),):
            self._try_guess(record)

    def _try_guess(self, record: Record) -> None:
        if record.omega not in self.guesses:
            self.guesses[record.omega] = _at_period(record.omega)
        finishes, earlier = self.guesses[record.omega]
        if finishes is False:
            self._note("fails_at_period", record)
        if earlier:
            self._note("before_period", record)

    def _note(self, kind: str, record: Record) -> None:
        """Count the code, and keep it if it is among the shortest and then the lightest."""
        self.counts[kind] += 1
        insort(self.smallest[kind], (len(record.code), -record.pauli.count("I"), record.code))
        del self.smallest[kind][_EXAMPLES:]


def _at_period(omega: OmegaText) -> tuple[bool | None, bool]:
    """Whether the procedure finishes at the period (None if that is too long to try), and before it."""
    l, _ = _period_and_rank(omega)
    if l > _LONGEST_TESTED_PERIOD:
        return None, False
    procedure = PaperProcedure(_matrix(omega))
    return procedure.finish_at(l) is not None, procedure.first_to_finish(1, l - 1) is not None


@lru_cache(maxsize=1 << 16)
def _period_and_rank(omega: OmegaText) -> tuple[int, int]:
    delta, rank = determinant_and_rank(_matrix(omega))
    return period(delta.numerator), rank


@lru_cache(maxsize=1 << 16)
def _in_any_order(omega: OmegaText) -> bool:
    return has_no_last_pair(_matrix(omega))


def _matrix(omega: OmegaText) -> Matrix:
    return tuple(tuple(map(_laurent, row)) for row in omega)


@lru_cache(maxsize=1 << 12)
def _laurent(text: str) -> Rational:
    terms = text.split("+") if text != "0" else []
    return Rational.from_exponents(0 if term == "1" else int(term[2:] or 1) for term in terms)
