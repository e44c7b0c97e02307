"""One point of a simulation as a job: a code in one experiment at one level of noise, from one seed.

Shards are counted strictly in the order of their shots, and the count ends on the very shot that reaches a
limit. So it depends neither on which shards come back first, nor on how long they are.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import SupportsIndex

from ...core.code import code_id
from ...core.decoding.error_rate import ErrorRate
from ...core.decoding.kernels import LANES
from ...core.errors import InputError
from ...storage import Catalog
from ...storage.tally import Tally, add_up
from ..jobs.engines.protocol import Done
from ..jobs.job import Advice, Job
from .experiment import Experiment
from .shots import Count, ShotsTask

MAX_SHOTS = 10**15

_SHARD_SECONDS = 2.0
_USUAL_ERRORS = 1000
# Some points never fail, so a limit on errors alone would not end them. They get this many times the usual.
_MORE_SHOTS_BESIDE_ERRORS = 100
_TRIAL_SHARE, _TRIAL_ERRORS = 20, 10


@dataclass(frozen=True)
class ShotLimits:
    """A series is followed until it has `shots` shots or `errors` errors. None leaves a limit open."""

    shots: int | None = None
    errors: int | None = None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None and not (isinstance(value, SupportsIndex) and 1 <= int(value) <= MAX_SHOTS):
                raise InputError(f"the limit on {name} is {value!r}; give a whole number from 1 to 10^15")
            vars(self)[name] = value and int(value)


class SimulationJob(Job):
    """The job of one experiment, a block of which takes about `block_seconds`.

    `empty` is the tally of no shots, which says what is known of the experiment beforehand.
    """

    # A run that is stopped early then has something of every point.
    take_turns = True

    def __init__(
        self, experiment: Experiment, block_seconds: float, empty: Tally, limits: ShotLimits, catalog: Catalog
    ) -> None:
        self._series = series = experiment.series
        super().__init__(
            f"{code_id(series.code)[:8]} at p = {series.noise.p:g}", Advice("Ask for fewer shots.")
        )
        usual = experiment.usual_shots * (_MORE_SHOTS_BESIDE_ERRORS if limits.errors else 1)
        self._max_shots = limits.shots or usual
        self._max_errors = limits.errors if limits.shots else limits.errors or _USUAL_ERRORS
        self._catalog = catalog
        self._template = ShotsTask(experiment, 0, range(0), None)
        self._shot_seconds = block_seconds / experiment.shots
        self._empty = empty
        full_vector = LANES * experiment.shots
        self._shard_shots = full_vector * max(1, int(_SHARD_SECONDS / self._shot_seconds) // full_vector)
        # A catalog that cannot take counts says so now, and not after the first shard.
        catalog.extend(empty)
        self.refresh()
        # The stored tally runs ahead of this driver's own if another works on the same series.
        self._counted = self._start = self._stored
        self._trial: Tally | None = None
        self._early: dict[int, Done] = {}
        self._shards_sent = self._shards_counted = 0

    @property
    def rate(self) -> ErrorRate:
        """All that the catalog knows of this point, from every seed."""
        (total,) = add_up([self._stored, *self._others])
        return replace(total, finished=self.finished)

    @property
    def own_rate(self) -> ErrorRate:
        """The rate of this job's seed alone."""
        return add_up([self._stored])[0]

    @property
    def shards_done(self) -> int:
        return -(-self._stored.shots // self._shard_shots)

    @property
    def shards_left(self) -> int:
        return -(-self._shots_left // self._shard_shots)

    @property
    def _shots_left(self) -> int:
        if self._stored.shots:
            return self._shots_after(self._stored)
        if self._trial:
            return min(self._max_shots, self._trial.shots + self._shots_after(self._trial))
        return self._max_shots

    def _shots_after(self, tally: Tally) -> int:
        """A forecast of the shots to go, from the tally's rate. It is 0 exactly when a limit is reached."""
        end = self._max_shots
        if self._max_errors is not None:
            # With no error yet, take it that half of one has been seen.
            needed = 2 * tally.shots * self._max_errors // (2 * tally.errors or 1)
            end = min(end, needed + (tally.errors < self._max_errors))
        return max(0, end - tally.shots)

    def estimate_shard_seconds(self) -> float:
        """The seconds of a shard. A short trial, whose shots are not kept, tells how soon the errors come."""
        if self._max_errors and not self._stored.shots and self._max_shots > self._shard_shots:
            shots = range(max(1, self._shard_shots // _TRIAL_SHARE))
            count = replace(self._template, shots=shots, max_errors=_TRIAL_ERRORS).run()
            self._trial = Tally(self._series, count.shots, count.errors)
        return self._shots_left * self._shot_seconds / self.shards_left

    def refresh(self) -> None:
        found = self._catalog.tallies(code_id(self._series.code))
        self._stored = next((tally for tally in found if tally.series == self._series), self._empty)
        self._others = [
            tally for tally in found if tally.series.point == self._series.point and tally is not self._stored
        ]

    def _next_index(self) -> int | None:
        """The next shard, or None if the counts so far say that it will not be needed."""
        wanted = self._stored.shots + self._shots_after(self._stored)
        # No shard past one that was given up on could be counted.
        if self.failures or self._shots_of(self._shards_sent).start >= wanted:
            return None
        self._shards_sent += 1
        return self._shards_sent - 1

    def _shots_of(self, index: int) -> range:
        """The shots of a shard. It ends at a multiple of the shards' length, so it holds whole blocks."""
        first = (self._start.shots // self._shard_shots + index) * self._shard_shots
        return range(max(first, self._start.shots), min(first + self._shard_shots, self._max_shots))

    def _task(self, index: int) -> ShotsTask:
        return replace(self._template, index=index, shots=self._shots_of(index), max_errors=self._errors_left)

    @property
    def _errors_left(self) -> int | None:
        return self._max_errors and self._max_errors - self._counted.errors

    def _save(self, outcomes: Mapping[int, Done]) -> None:
        self._early.update(outcomes)
        while self._shots_after(self._counted) and self._shards_counted in self._early:
            done, before = self._early.pop(self._shards_counted), self._counted
            count: Count = done.result.up_to(self._errors_left)
            shots, errors = before.shots + count.shots, before.errors + count.errors
            seconds, discards = round(before.seconds + done.seconds, 6), before.discards + count.discards
            wrong = before.wrong_qubits + count.wrong_qubits
            self._counted = replace(
                self._empty,
                shots=shots,
                errors=errors,
                seconds=seconds,
                discards=discards,
                wrong_qubits=wrong,
            )
            self._shards_counted += 1
        if self._counted.shots > self._stored.shots:
            self._stored = self._catalog.extend(self._counted)
