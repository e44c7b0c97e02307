"""A tailoring from start to end: the shortlist, the rounds, the race, and the fresh shots."""

from __future__ import annotations

import logging
import math
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import TYPE_CHECKING, SupportsIndex

from ...core.analysis import analyze
from ...core.as_code import as_code
from ...core.circuits import build_circuit
from ...core.code import Code, read_frames
from ...core.decoding.error_rate import ErrorRate
from ...core.errors import InputError, JobError
from ...core.link import Link, as_link
from ...core.noise import Noise
from ...storage import Catalog, Filters
from ...storage.catalog import for_writing
from ...storage.finding import Finding
from ..jobs.driver import Runner
from ..jobs.ending import Ending, raise_if_cut_short
from ..jobs.engines.protocol import EngineName
from ..jobs.options import RunOptions
from ..progress import Progress, telling
from ..rounds import MAX_ROUNDS, RoundsJob
from ..simulation.experiment import Experiment
from ..simulation.request import Request
from ..simulation.simulate import plan_points
from ..simulation.simulation_job import ShotLimits, SimulationJob
from .finalist import FINALISTS, Finalist, gates_of
from .race import race, shots_in
from .shortlist import check_size, shortlist, within_limits

if TYPE_CHECKING:
    from .columns import Scored

USUAL_ROUNDS = 16
# So many codes of lowest score race, and so many of the first are then measured, beside the code by distance.
_RACERS, _MEASURED = 10, 3
# The rough seconds of the race and of the fresh shots, for each round of effort.
_RACE_SECONDS, _FRESH_SECONDS = 1.2, 0.6
_FRESH_ERRORS = 1000

_log = logging.getLogger(__name__)


def tailor(
    codes: Filters | Code | str,
    catalog: Catalog | str | os.PathLike[str],
    *,
    link: Link | Noise | float,
    source: Catalog | None = None,
    explore: int = USUAL_ROUNDS,
    seed: int = 0,
    engine: EngineName = "auto",
    workers: int | None = None,
    address: str | None = None,
    time_limit: float | None = None,
    progress: Callable[[Progress], object] | None = None,
    on_end: Callable[[Ending], object] = raise_if_cut_short,
) -> tuple[Finalist, ...]:
    """Find the codes that fail least on a link, or go on where an earlier call stopped.

    The result depends on `explore` and `seed`, and not on the workers or on any stop. It is no proof.

    Args:
        codes: `Filters`, to search among all the codes that pass them, with n up to 8. They allow 256 states
            unless they say otherwise, and 4,096 at most. Or one code, to rank its variants under single-qubit
            Clifford gates.
        catalog: Where the results are kept: a catalog open for writing, or its path or URL.
        link: The link. A `Noise` or a bare p is a link with no erasures and perfect ebits.
        source: The catalog whose best codes the search starts from, such as `Catalog.atlas()`. By default it
            is `catalog`.
        explore: The effort: the rounds of the search, each about 3 s of one core with its share of the shots.
        seed: Fixes the random choices and the shots.
        engine: "inline" for this process, "ray", or "auto" to choose by the size of the job.
        workers: How many shards run at once. The default is every core that may be used.
        address: The address of a running Ray cluster.
        time_limit: The seconds after which the finalists are returned as they stand.
        progress: Called a few times a second with the state of the work.
        on_end: Called with an `Ending` once all is saved, as in `simulate`.

    Returns:
        The finalists, the best first. The code by distance, or the code as given, is always among them.

    >>> link = Link(Noise(0.05, bias=100))
    >>> with Catalog.atlas() as atlas:
    ...     wanted = Filters(n=3, min_rate="2/3", max_states=4)
    ...     first, *_, last = tailor(wanted, "eaqcc.db", link=link, source=atlas, explore=1)
    >>> last.by_distance, first.rate.per_frame < last.rate.per_frame / 2
    (True, True)
    """
    options = RunOptions(engine=engine, workers=workers, address=address, time_limit=time_limit)
    if not isinstance(explore, SupportsIndex) or not 1 <= int(explore) <= MAX_ROUNDS:
        raise InputError(f"explore is {explore!r}; give a whole number of rounds from 1 to {MAX_ROUNDS:,}")
    if isinstance(codes, Filters):
        texts = _shortlist(filters := within_limits(codes), source or catalog)
    else:
        texts, filters = (_checked(codes),), None
    request = Request(codes=(read_frames(texts[0]),), links=(_checked_link(link),), seed=seed)
    with Runner(options) as runner:
        stages = _Stages(runner, request, int(explore), progress)
        stages.run(texts, filters, catalog)
    finalists = stages.finalists()
    on_end(runner.ending)
    return finalists


def _checked_link(given: Link | Noise | float) -> Link:
    """The link, unless it has no noise or leaves nothing of a qubit."""
    link = as_link(given)
    if not (link.noise.p or link.erasure):
        raise InputError(
            "the link has no noise and no erasures, so no code fails on it; give --noise or --erasure"
        )
    if link.erasure == 1 or len(set(link.noise.probabilities)) == 1:
        raise InputError(
            "the link mixes every qubit fully, so every code fails on it; give less noise or erasure"
        )
    return link


def _checked(given: Code | str) -> str:
    """The text of a code whose variants can be ranked."""
    code = as_code(given)
    check_size(code.n, 2**code.state_bits)
    if not code.rate:
        raise InputError(f"{code} has the rate 0, so it never fails; give a code with information qubits")
    return str(code)


def _shortlist(filters: Filters, source: Catalog | str | os.PathLike[str]) -> tuple[str, ...]:
    if isinstance(source, Catalog):
        return tuple(record.code for record in shortlist(source, filters))
    with Catalog(source) as opened:
        return _shortlist(filters, opened)


@dataclass
class _Stages:
    """The stages of one tailoring, and their results so far. `request` has the code by distance."""

    runner: Runner
    request: Request
    effort: int
    progress: Callable[[Progress], object] | None

    def __post_init__(self) -> None:
        self._rounds: RoundsJob | None = None
        self._by_distance: Scored | None = None
        self._winners: list[Scored] | None = None
        self._jobs: dict[Code, SimulationJob] = {}
        self._streams: dict[Scored, Experiment | None] = {}
        self._is_measured = False

    def run(
        self, texts: tuple[str, ...], filters: Filters | None, catalog: Catalog | str | os.PathLike[str]
    ) -> None:
        from .candidates import Tailoring
        from .columns import best_written, link_to_score_on, scored

        [given], runner, first = self.request.links, self.runner, read_frames(texts[0])
        if (link := runner.plan(partial(link_to_score_on, first, given))) != given:
            factor = (link.noise.p + link.erasure) / (given.noise.p + given.erasure)
            _log.warning(
                "note: scores are too low to resolve on this link, and are for %g times its noise", factor
            )
        self._by_distance = runner.plan(partial(scored, first, link))
        self._catalog = runner.open(for_writing(catalog))
        search = Tailoring(given, link, texts, filters, int(self.request.seed))
        self._rounds = RoundsJob(search, self.effort if filters else 1, self._catalog)
        runner.run([self._rounds], telling(self.progress))

        experiments = runner.plan(lambda: self._experiments(self._racers()))
        scores, seconds = [each.score for each in experiments], _RACE_SECONDS * self.effort
        order, self._is_measured = race(list(experiments.values()), scores, seconds, self._race_heat)
        self._winners = [list(experiments)[i] for i in order]
        if filters:
            first_few = self._winners[:_MEASURED]
            self._winners = runner.plan(
                lambda: [best_written(each, link, search.state_bits) for each in first_few]
            )
        config = {**search.config, "job": FINALISTS, "effort": self.effort}
        label = f"finalists of a {search.label}"
        kept = self._catalog.start_run(
            config, label=label, shard_layout=search.version, shard_count=1, claim=None
        )
        self._catalog.commit_findings(kept.id, {0: search.findings(leaders := self._leaders(self._winners))})
        experiments = runner.plan(lambda: self._experiments(leaders))
        seconds = _FRESH_SECONDS * self.effort / max(1, len(experiments))
        jobs = self._enter(
            [(each, ShotLimits(shots_in(each, seconds), _FRESH_ERRORS)) for each in experiments.values()]
        )
        self._jobs = {each.code: job for each, job in zip(experiments, jobs, strict=True)}
        runner.run(jobs, telling(self.progress))

    def finalists(self) -> tuple[Finalist, ...]:
        """The finalists as they stand, which is by score until the race has ended."""
        if not self._by_distance:
            return ()
        return tuple(
            Finalist(
                record=analyze(each.code),
                rate=self._jobs[each.code].rate if each.code in self._jobs else None,
                score=each.score if each.score < math.inf else None,
                by_distance=each == self._by_distance,
                ordered_by="race" if self._is_measured else "score",
                bob_gates=each.gates,
            )
            for each in self._leaders(self._winners or self._racers())
        )

    def _racers(self) -> list[Scored]:
        """The codes of lowest score and the code by distance, by score. Equivalent codes have one score."""
        from .columns import Scored

        assert self._by_distance
        found: Sequence[Finding] = self._rounds.findings if self._rounds else ()
        racers = [self._by_distance]
        for finding in found:
            score = math.exp(-finding.score)
            if len(racers) <= _RACERS and not any(
                math.isclose(score, each.score, rel_tol=1e-4) for each in racers
            ):
                racers.append(Scored(score, read_frames(finding.data["code"]), gates_of(finding)))
        return sorted(racers, key=lambda each: each.score)

    def _leaders(self, ranked: list[Scored]) -> list[Scored]:
        assert self._by_distance
        return list(dict.fromkeys([*ranked[:_MEASURED], self._by_distance]))

    def _experiments(self, racers: Sequence[Scored]) -> dict[Scored, Experiment]:
        """The stream of each racer on the link. One that cannot be simulated is left out, with a note."""
        for racer in (each for each in racers if each not in self._streams):
            self._streams[racer] = None
            try:
                code = build_circuit(racer.code, bob_gates=racer.gates) if racer.gates else racer.code
                [experiment] = replace(self.request, codes=(code,)).experiments()
                # This refuses a decoder that would take too much memory.
                replace(experiment).block_seconds()
                self._streams[racer] = experiment
            except (InputError, JobError) as error:
                _log.warning("note: %s has no rate, as %s", racer.code.id[:8], error)
        return {each: stream for each in racers if (stream := self._streams[each])}

    def _enter(self, entries: Sequence[tuple[Experiment, ShotLimits]]) -> list[SimulationJob]:
        openers = self.runner.plan(lambda: [plan_points([each], limits)[0] for each, limits in entries])
        return [opener(self._catalog) for opener in openers]

    def _race_heat(self, entries: Sequence[tuple[Experiment, ShotLimits]]) -> list[ErrorRate]:
        self.runner.run(jobs := self._enter(entries), telling(self.progress))
        return [job.own_rate for job in jobs]
