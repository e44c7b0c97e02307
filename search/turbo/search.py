"""A search for turbo codes from start to end: the rounds, the choice among their pairs, and fresh shots."""

from __future__ import annotations

import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import accumulate, islice
from typing import cast

from ...core.decoding.error_rate import Settings
from ...core.errors import InputError
from ...core.link import Link, as_link
from ...core.noise import Noise
from ...core.turbo.code import TurboCode, read_pair, whole_number
from ...core.turbo.rate import STANDS, TurboPair, TurboRate, standings
from ...storage import Catalog
from ...storage.catalog import for_writing
from ...storage.tally import SELECTION
from ..jobs.driver import Runner
from ..jobs.ending import Ending, raise_if_cut_short
from ..jobs.engines.protocol import EngineName
from ..jobs.options import RunOptions
from ..progress import Progress, telling
from ..rounds import MAX_ROUNDS, RoundsJob
from ..simulation.simulate import plan_points
from ..simulation.simulation_job import ShotLimits
from .candidates import SeedPairSearch
from .experiment import TurboExperiment
from .ladder import LOWER, aimed, rung

# At most so many pairs of the rounds are compared, and so many of the best are then measured afresh. Each
# stage takes fewer pairs if one word of each would together take over so many seconds, by their rough times.
_COMPARED, _MEASURED = (5, 0.008), (2, 0.002)
_CHOOSING, _CHOOSING_FLOOR = ShotLimits(2000, 40), ShotLimits(1000, 4)
_SHOTS = 3000
# The fresh shots stop as soon as more than 1% of them have failed.
_FRESH = ShotLimits(_SHOTS, int(STANDS * _SHOTS) + 1)
_MOST_RUNGS = 8


def search_turbo(
    rate: Fraction | str,
    entanglement: Fraction | str,
    information: int,
    catalog: Catalog | str | os.PathLike[str],
    *,
    link: Link | Noise | None = None,
    explore: int = 20,
    max_states: int = 64,
    iterations: int = 30,
    seed: int = 0,
    engine: EngineName = "auto",
    workers: int | None = None,
    address: str | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], object] | None = None,
    on_end: Callable[[Ending], object] = raise_if_cut_short,
) -> tuple[TurboPair, ...]:
    """Find the pairs of seeds that stand most noise at a rate pair, or go on where an earlier call stopped.

    A pair qualifies if idle uses of the link bring it to the rate, with at most the entanglement. The result
    depends on `explore` and `seed`, and not on the workers or on any stop. It is no proof.

    Args:
        rate: The information qubits for each use of the link, as a Fraction or as text such as "1/4".
        entanglement: The most ebits for each use of the link.
        information: The number of information qubits in a word.
        catalog: Where the results are kept: a catalog open for writing, or its path or URL.
        link: A link or a noise that has the bias and the erasures. Its p is ignored. The default is
            depolarizing noise.
        explore: The effort: the rounds of the search, each about 5 s of one core.
        max_states: The most states of each seed, which is 4 to the power of its memory.
        iterations: The most iterations for a word.
        seed: Fixes the random choices, the interleaver and the shots.
        engine: "inline" for this process, "ray", or "auto" to choose by the size of the job.
        workers: How many shards run at once. The default is every core that may be used.
        address: The address of a running Ray cluster.
        time_limit: The seconds after which the pairs are returned that have been measured by then.
        progress: Called a few times a second with the state of the work.
        on_end: Called with an `Ending` once all is saved, as in `simulate`.

    Returns:
        The best pairs, the best first. Their rates come from shots that had no part in choosing them.
    """
    options = RunOptions(engine=engine, workers=workers, address=address, time_limit=time_limit)
    rounds = whole_number(explore, "explore", 1, MAX_ROUNDS)
    given = as_link(link or 0)
    search = SeedPairSearch(
        *read_rate_pair(rate, entanglement),
        information=whole_number(information, "the number of information qubits", 1, 10**6),
        link=Link(Noise(0, given.noise.bias), erasure=given.erasure, ebit_noise=given.ebit_noise),
        memory=(whole_number(max_states, "the number of states", 4, 1024).bit_length() - 1) // 2,
        iterations=iterations,
        seed=seed,
    )
    search.check()
    with Runner(options) as runner:
        stages = _Stages(search, runner, progress)
        stages.run(rounds, catalog)
    on_end(runner.ending)
    return tuple(standings(stages.fresh))


def read_rate_pair(rate: Fraction | str, entanglement: Fraction | str) -> tuple[Fraction, Fraction]:
    """The rate and the entanglement as fractions. Impossible ones are refused."""
    complaint = (
        f"the rate is {rate} and the entanglement {entanglement}; give fractions from 0 to 1, such as 1/4"
    )
    try:
        pair = Fraction(str(rate)[:99].replace("e", "?")), Fraction(str(entanglement)[:99].replace("e", "?"))
    except (ValueError, ZeroDivisionError):
        raise InputError(complaint) from None
    if not (0 < pair[0] < 1 and 0 <= pair[1] <= 1):
        raise InputError(complaint)
    return pair


@dataclass
class _Stages:
    """The stages of one search. `fresh` has the rates so far from shots that chose nothing."""

    search: SeedPairSearch
    runner: Runner
    progress: Callable[[Progress], object] | None
    fresh: list[TurboRate] = field(default_factory=list)

    def run(self, rounds: int, catalog: Catalog | str | os.PathLike[str]) -> None:
        self._catalog = self.runner.open(for_writing(catalog))
        self.runner.run([job := RoundsJob(self.search, rounds, self._catalog)], telling(self.progress))
        found = {
            self.search.code(*read_pair(each.data["pair"])): each.score
            for each in job.findings[: _COMPARED[0]]
        }
        noises = self._choose(self._affordable(found, *_COMPARED))
        for _ in range(_MOST_RUNGS):
            self.fresh += (rates := self._measure(noises, _FRESH))
            failing = (rate for rate in rates if not rate.stands)
            noises = {rate.turbo_code: min(_aimed(rate), 0.999 * rate.noise.p) for rate in failing}
        for share in LOWER, LOWER**2:
            lower = {pair.rate.turbo_code: share * pair.rate.noise.p for pair in standings(self.fresh)}
            self.fresh += self._measure(lower, _FRESH)

    def _choose(self, noises: Mapping[TurboCode, float]) -> dict[TurboCode, float]:
        """The best of these codes, each with the noise that it should stand. Error floors come last."""
        name = ((SELECTION, "turbo"),)
        noises = {rate.turbo_code: _aimed(rate) for rate in self._measure(noises, _CHOOSING, name)}
        lower = self._measure({code: LOWER * p for code, p in noises.items()}, _CHOOSING_FLOOR, name)
        floors = {rate.turbo_code: rate.errors > 1 for rate in lower}
        ranked = dict(sorted(noises.items(), key=lambda each: (floors[each[0]], -each[1])))
        return self._affordable(ranked, *_MEASURED)

    def _affordable(
        self, noises: Mapping[TurboCode, float], most: int, seconds: float
    ) -> dict[TurboCode, float]:
        """The first few entries, and at least one. No clock is read."""
        times = (TurboExperiment.of(code, self.search.link, 1, 0).block_seconds() for code in noises)
        count = sum(total <= seconds for total in accumulate(times))
        return dict(islice(noises.items(), max(1, min(most, count))))

    def _measure(
        self, noises: Mapping[TurboCode, float], limits: ShotLimits, name: Settings = ()
    ) -> list[TurboRate]:
        """Each code's rate at the rung below its noise, from this seed's shots up to the limits."""
        search = self.search
        experiments = [
            TurboExperiment.of(code, search.at(rung(p)), search.iterations, search.seed, name)
            for code, p in noises.items()
        ]
        jobs = [
            opener(self._catalog) for opener in self.runner.plan(lambda: plan_points(experiments, limits))
        ]
        self.runner.run(jobs, telling(self.progress))
        return [cast(TurboRate, job.own_rate) for job in jobs]


def _aimed(rate: TurboRate) -> float:
    return aimed(rate.noise.p, rate.turbo_code.n, rate.errors, rate.shots)
