"""What the convergence study finds in one census."""

from dataclasses import asdict, dataclass
from math import sqrt
from statistics import NormalDist
from typing import Any

from ...storage import Run

CONFIDENCE = 0.95
_SHARES = ("converged", "never", "cap")


@dataclass(frozen=True)
class CapPoint:
    """How many codes fit a cap of `frame` qubits, by the paper's procedure and at their least expansion."""

    frame: int
    paper: int
    least: int


@dataclass(frozen=True)
class Expansions:
    """How many converged codes have this paper's expansion, least expansion and period of det Ω."""

    paper: int
    least: int
    period: int
    codes: int


@dataclass(frozen=True)
class PeriodGuess:
    """The test of the guess that one generator needs an expansion equal to its self-product's period.

    Each distinct non-zero self-product counts once.

    `finishes`, `fails` and `untested` count self-products by how the procedure does at the period itself,
    whatever the cap. `earlier` counts those on which it finishes at a smaller l too.
    """

    self_products: int
    finishes: int
    fails: int
    untested: int
    earlier: int


@dataclass(frozen=True)
class EbitFormula:
    """How often the paper's procedure finds the rank(Ω)/2 ebits for each n qubits that the formula gives.

    The counts are of converged codes. A code `agrees` if it has l·rank(Ω)/2 ebits at expansion l, and
    otherwise `differs`. It also counts as `fractional` if the rank is odd, so that the formula can only be a
    rate.
    """

    agrees: int
    differs: int
    fractional: int


@dataclass(frozen=True)
class Counterexamples:
    """The smallest codes on which the paper's procedure falls short in each way, as text for `analyze`."""

    never_in_any_order: tuple[str, ...] = ()
    never_in_row_order: tuple[str, ...] = ()
    paper_above_least: tuple[str, ...] = ()
    before_period: tuple[str, ...] = ()
    fails_at_period: tuple[str, ...] = ()


@dataclass(frozen=True, kw_only=True)
class CensusStudy:
    """How the paper's procedure fares on the codes of one census, under that run's cap on the frame.

    Attributes:
        run: The census.
        codes: How many codes were studied.
        converged: How many of them the procedure reduces to a standard form within the cap.
        never: How many are proved never to converge when pairs of rows are taken in row order.
        cap: How many were neither reduced within the cap nor proved never to converge.
        never_in_any_order: How many of the `never` codes are proved to fail whichever pairs are chosen.
        least_past_cap: How many of the `cap` codes have no standard form within the cap, by any method.
        stopped_short: How many of the `cap` codes grew too large to follow all the way to the cap.
        by_cap: How many codes fit each smaller cap.
        expansions: The converged codes, counted by paper's expansion, least expansion and period of det Ω.
        period_guess: The test of the period as the expansion. It is None unless the codes have one generator.
        ebit_formula: How often the ebits found agree with rank(Ω)/2.
        counterexamples: The smallest codes on which the procedure falls short.

    >>> from eaqcc.search import Family, search, study
    >>> from eaqcc.storage import Catalog
    >>> with Catalog("census.db", write=True) as catalog:
    ...     _ = search(Family(n=2, generators=1, memory=1, keep="all"), catalog, engine="inline")
    ...     [census] = study(catalog)
    >>> census.by_cap[0], census.paper_is_least
    (CapPoint(frame=2, paper=6, least=6), 9)
    """

    run: Run
    codes: int
    converged: int
    never: int
    cap: int
    never_in_any_order: int
    least_past_cap: int
    stopped_short: int
    by_cap: tuple[CapPoint, ...]
    expansions: tuple[Expansions, ...]
    period_guess: PeriodGuess | None
    ebit_formula: EbitFormula
    counterexamples: Counterexamples

    @property
    def paper_is_least(self) -> int:
        """The number of codes that the paper's procedure reduces at their least expansion."""
        return sum(group.codes for group in self.expansions if group.paper == group.least)

    @property
    def against_period(self) -> tuple[int, int, int]:
        """The numbers of codes that converge below, at and above the period of det Ω."""
        below = sum(group.codes for group in self.expansions if group.paper < group.period)
        above = sum(group.codes for group in self.expansions if group.paper > group.period)
        return below, self.converged - below - above, above

    @property
    def _is_random_sample(self) -> bool:
        """Whether the codes so far are a random sample, for which confidence intervals hold.

        A sample by degree draws for one set of row degrees after another, so it is biased until it is
        finished.
        """
        return self.run.sampled and (self.run.finished or "memory" in self.run.config)

    @property
    def caveats(self) -> tuple[str, ...]:
        """A phrase for each way in which the studied codes differ from the whole family."""
        run, found = self.run, []
        if not run.finished:
            bias = "" if self._is_random_sample else ", and they are not a random sample"
            found.append(f"unfinished: {run.shards_done} of {run.shard_count} shards are in{bias}")
        if run.sampled and "memory" not in run.config:
            found.append("drawn as check matrices, so shares and intervals favour large classes")
        if run.sampled:
            found.append(
                "a code counts as often as it was drawn" if run.counts_only else "a repeat counts once"
            )
        if self.stopped_short:
            found.append(f"{self.stopped_short} `cap` codes grew too large to follow as far as the cap")
        if run.config.get("fit_only"):
            found.append(f"only codes whose least frame is within {run.max_frame}")
        if run.config.get("finite_depth"):
            found.append("only codes with a finite-depth encoder")
        if "min_distance" in run.config:
            found.append(f"only codes with min_distance {run.config['min_distance']}")
        if "ebits" in run.config:
            found.append(f"only codes with ebits = {run.config['ebits']}")
        return tuple(found)

    def interval(self, count: int, total: int | None = None) -> tuple[float, float] | None:
        """Wilson's 95% confidence interval for the share count/total, or None unless the run is a sample.

        It is also None if `total` is 0, or if the sample is unfinished and so far biased.

        Args:
            count: How many codes have some property.
            total: How many codes they are among. By default, all the codes of the census.
        """
        total = self.codes if total is None else total
        if not self._is_random_sample or not total:
            return None
        z = NormalDist().inv_cdf((1 + CONFIDENCE) / 2)
        middle = (count + z * z / 2) / (total + z * z)
        radius = z * sqrt(count * (total - count) / total + z * z / 4) / (total + z * z)
        return middle - radius if count else 0.0, middle + radius if count < total else 1.0

    def to_json(self) -> dict[str, Any]:
        """The study as `eaqcc study --json` prints it."""
        intervals = {name: self.interval(getattr(self, name)) for name in _SHARES}
        intervals["paper_is_least"] = self.interval(self.paper_is_least, self.converged)
        return {
            "family": self.run.label,
            "config": dict(self.run.config),
            "coverage": self.run.coverage,
            "caveats": self.caveats,
            "max_frame": self.run.max_frame,
            **asdict(self),
            "run": self.run.id,
            "paper_is_least": self.paper_is_least,
            "against_period": dict(zip(("below", "equal", "above"), self.against_period, strict=True)),
            "intervals": intervals if self.run.sampled else None,
        }
