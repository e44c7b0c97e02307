"""The convergence study as tables. Families are numbered once, and the later tables use the numbers."""

from collections.abc import Iterable, Sequence
from dataclasses import astuple
from math import ceil, floor

from ...search.convergence.results import CensusStudy
from ..output import print_table, wrapped

_KINDS = {
    "never_in_any_order": "Never converges, in any order of pairs",
    "never_in_row_order": "Never converges with pairs taken in row order",
    "paper_above_least": "Converges, but past the least expansion",
    "before_period": "One generator that converges before its period",
    "fails_at_period": "One generator that fails at its period",
}


def family_name(census: CensusStudy) -> str:
    return census.run.label.replace(" census", "")


def print_study(studies: Sequence[CensusStudy]) -> None:
    """Print every table of the convergence study."""
    numbered = list(enumerate(studies, 1))
    print("Families")
    print_table(
        ("#", "family", "coverage", "cap", "codes"),
        ((i, family_name(s), s.run.coverage, s.run.max_frame, s.codes) for i, s in numbered),
    )
    for i, census in numbered:
        if census.caveats:
            print(wrapped(f"Family {i}: {'; '.join(census.caveats)}."))
    if any(census.interval(0) for census in studies):
        print("A range in brackets is a sample's 95% confidence interval.")
    _section(
        "How the paper's procedure ends",
        ("#", "converged", "never", "any order", "cap", "no frame"),
        (
            (
                i,
                share_cell(s, s.converged),
                share_cell(s, s.never),
                s.never_in_any_order,
                share_cell(s, s.cap),
                s.least_past_cap,
            )
            for i, s in numbered
        ),
        "`never` takes the pairs in row order, and `any order` counts those of its codes that fail whichever "
        "pairs are chosen. `no frame` counts the codes at the cap that no method can fit within it.",
    )
    highest = max(census.run.max_frame for census in studies)
    caps = sorted({max(highest >> halvings, 1) for halvings in range(5)})
    _section(
        "Percent converged as the cap grows (and percent whose least frame fits)",
        ("#", *(f"≤ {cap}" for cap in caps)),
        ((i, *(_within(s, cap) for cap in caps)) for i, s in numbered),
    )
    _section(
        "The paper's expansion l, over the converged codes",
        ("#", "l is the least", "worst l/least", "l < period", "l = period", "l > period"),
        (
            (i, share_cell(s, s.paper_is_least, s.converged), _worst(s), *s.against_period)
            for i, s in numbered
        ),
        "The period is that of det Ω.",
    )
    if guesses := [(i, *astuple(s.period_guess)) for i, s in numbered if s.period_guess]:
        _section(
            "The guess that one generator needs l = the period of its self-product",
            ("#", "self-products", "finishes there", "fails there", "untested", "finishes earlier"),
            guesses,
        )
    _section(
        "The formula rank(Ω)/2 against the ebits found, over the converged codes",
        ("#", "ebits = l·rank/2", "differs", "rank/2 is a fraction"),
        ((i, *astuple(s.ebit_formula)) for i, s in numbered),
    )
    _print_counterexamples(numbered)


def _print_counterexamples(numbered: Sequence[tuple[int, CensusStudy]]) -> None:
    for kind, title in _KINDS.items():
        if found := [
            (i, codes[0]) for i, census in numbered if (codes := getattr(census.counterexamples, kind))
        ]:
            print(f"\n{title}: the smallest in each family")
            for i, code in found:
                print(f'  eaqcc analyze "{code}"  # {i}')


def _section(title: str, headers: Sequence[str], rows: Iterable[Sequence[object]], legend: str = "") -> None:
    print(f"\n{title}")
    print_table(headers, rows)
    if legend:
        print(wrapped(legend))


def share_cell(census: CensusStudy, count: int, total: int | None = None) -> str | None:
    """A table cell with `count` and its percentage of `total`, and for a sample the 95% interval.

    `total` is all the codes of the census by default.
    """
    total = census.codes if total is None else total
    if not total:
        return None
    text = f"{count} ({_percent(count, total)}%)"
    if interval := census.interval(count, total):
        # Rounded outward, so that it never looks narrower than it is.
        text += f"\n[{floor(1000 * interval[0]) / 10}, {ceil(1000 * interval[1]) / 10}]"
    return text


def _percent(count: int, total: int) -> str:
    """count/total as a percentage to one decimal. Only an exact 0 or 100 is shown as such."""
    text = f"{100 * count / total:.1f}"
    return {"0.0": "<0.1", "100.0": ">99.9"}.get(text, text) if 0 < count < total else text.removesuffix(".0")


def _within(census: CensusStudy, cap: int) -> str | None:
    """The cell with the percentages of codes that converge within `cap`, and whose least frame fits it."""
    if cap > census.run.max_frame:
        return None
    paper, least = max(
        ((point.paper, point.least) for point in census.by_cap if point.frame <= cap), default=(0, 0)
    )
    return f"{_percent(paper, census.codes)} ({_percent(least, census.codes)})"


def _worst(census: CensusStudy) -> str | None:
    """The greatest ratio of the paper's expansion to the least expansion, as text such as "4/2"."""
    worst = max(census.expansions, key=lambda group: group.paper / group.least, default=None)
    return f"{worst.paper}/{worst.least}" if worst else None
