"""The convergence study: how the paper's procedure fares on a catalog's censuses."""

import json
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache

from ...core.algebra.rational_matrix import Matrix
from ...core.census_counts import CensusCounts, ExampleCode
from ...core.errors import JobError
from ...core.rational import Rational
from ...core.record import PaperResult, Record
from ...storage import Catalog, Run
from .findings import Contribution, counts_of, finding
from .results import CapPoint, CensusStudy, Counterexamples, EbitFormula, Expansions, PeriodGuess

OmegaText = tuple[tuple[str, ...], ...]


def study(catalog: Catalog) -> list[CensusStudy]:
    """A `CensusStudy` of the paper's procedure for each census in the catalog that has any codes.

    A census is a run with keep = "all" or "counts". A run that keeps only the best codes is a biased sample,
    and is left out.

    Args:
        catalog: The catalog that holds the censuses.

    >>> from eaqcc.search import Family, search
    >>> with Catalog("census.db", write=True) as catalog:
    ...     _ = search(Family(n=2, generators=1, memory=1, keep="all"), catalog, engine="inline")
    ...     [(census.codes, census.converged) for census in study(catalog)]
    [(9, 9)]
    """
    # Releases that cut shards differently make separate runs of one family; the fullest stands for it.
    runs = sorted(
        (run for run in catalog.runs() if run.counted or (run.census and run.codes)),
        key=lambda run: (run.finished, run.codes, run.counted),
    )
    fullest = {json.dumps(dict(run.config), sort_keys=True): run for run in runs}
    return [
        _study(
            run,
            catalog.counts(run.id) if run.counts_only else _count(catalog.run_records(run.id), run.max_frame),
        )
        for run in sorted(fullest.values(), key=_place)
    ]


def _place(run: Run) -> tuple[object, ...]:
    """The sort key of a census: additive before linear, then by rows, n, and memory or degree."""
    config = run.config
    rows = config.get("generators") or config["n"] - config.get("k", 0)
    size = config.get("memory", config.get("degree", 0))
    return "k" in config, rows, config["n"], size, run.label, run.max_frame


def _study(run: Run, counts: CensusCounts) -> CensusStudy:
    """The study of one census, from the counts over its codes."""
    totals = Counter(counts.totals)
    if totals["converged"] + totals["never"] + totals["cap"] != counts.codes:
        raise JobError(
            f"the outcomes of {run.label} do not add up to its codes; search again into a new catalog"
        )
    paper_frames, least_frames = (_numbered(totals, name) for name in ("paper_frame", "least_frame"))
    by_cap, paper, least = [], 0, 0
    for frame in sorted({*paper_frames, *least_frames, (run.max_frame,)}):
        paper, least = paper + paper_frames[frame], least + least_frames[frame]
        by_cap.append(CapPoint(frame[0], paper, least))
    guesses = [counts.sets.get(name, 0).bit_count() for name in ("finishes", "fails", "untested", "earlier")]
    expansions = sorted(_numbered(totals, "expansions").items())
    return CensusStudy(
        run=run,
        codes=counts.codes,
        converged=totals["converged"],
        never=totals["never"],
        cap=totals["cap"],
        never_in_any_order=totals["never_in_any_order"],
        least_past_cap=totals["least_past_cap"],
        stopped_short=totals["stopped_short"],
        by_cap=tuple(by_cap),
        expansions=tuple(Expansions(*(*numbers, codes)) for numbers, codes in expansions),
        period_guess=PeriodGuess(sum(guesses[:3]), *guesses) if run.config.get("generators") == 1 else None,
        ebit_formula=EbitFormula(totals["agrees"], totals["differs"], totals["fractional"]),
        counterexamples=Counterexamples(
            **{kind: tuple(example.code for example in found) for kind, found in counts.smallest.items()}
        ),
    )


def _numbered(totals: Counter[str], wanted: str) -> Counter[tuple[int, ...]]:
    """The totals whose names start with the word `wanted`, keyed by the numbers after that word.

    For example, "paper_frame 8" has the key (8,).
    """
    named = ((name.split(), count) for name, count in totals.items())
    return Counter({tuple(map(int, numbers)): count for (word, *numbers), count in named if word == wanted})


def _count(records: Iterable[Record], max_frame: int) -> CensusCounts:
    """The study's counts over a stream of records, in memory that does not grow with their number."""
    codes: Counter[Contribution] = Counter()
    examples = CensusCounts()
    for record in records:
        found = _finding(record.omega, record.paper, record.n, record.least.expansion, max_frame)
        codes[found] += 1
        if found.kinds:
            examples += CensusCounts(
                smallest=dict.fromkeys(found.kinds, (ExampleCode.of(record.code, record.pauli),))
            )
    return counts_of(codes) + examples


@lru_cache(maxsize=1 << 16)
def _finding(
    omega: OmegaText, paper: PaperResult, n: int, least_expansion: int, max_frame: int
) -> Contribution:
    return finding(_matrix(omega), paper, n, least_expansion, max_frame)


def _matrix(omega: OmegaText) -> Matrix:
    return tuple(tuple(map(_laurent, row)) for row in omega)


@lru_cache(maxsize=1 << 12)
def _laurent(text: str) -> Rational:
    """The Laurent polynomial that a record spells as text such as "D^-1+1+D"."""
    terms = text.split("+") if text != "0" else []
    return Rational.from_exponents(0 if term == "1" else int(term[2:] or 1) for term in terms)
