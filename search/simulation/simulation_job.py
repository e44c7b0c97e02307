"""One point of a simulation as a job: a code in one experiment at one level of noise, from one seed.

Shards are counted strictly in the order of their shots, and the count ends on the very shot that reaches a
limit. So it depends neither on which shards come back first, nor on how long they are.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import SupportsIndex

from ...core.code import code_id
from ...core.decoding.error_rate import ErrorRate
from ...core.decoding.window import LANES
from ...core.errors import InputError
from ...storage import Catalog
from ...storage.tally import Series, Tally, add_up
from ..engines.protocol import Done
from ..runner.job import Job
from .experiment import Experiment
from .shots import Count, ShotsTask

MAX_SHOTS = 10**15

_SHARD_SECONDS = 2.0
# From benchmarks/bench_decoding.py. They size the shards and choose the engine, and bear on no count.
_SECONDS_TO_DRAW_A_QUBIT = 7e-9
_SECONDS_TO_DECODE_A_QUBIT = 8e-9
_SECONDS_PER_BRANCH = {"depolarizing": 4e-11, "uneven": 1e-10}
_TRIAL_SHARE, _TRIAL_ERRORS = 20, 10


@dataclass(frozen=True)
class Limits:
    """A series is followed until it has `shots` shots or `errors` errors."""

    shots: int
    errors: int | None

    def __post_init__(self) -> None:
        for name, value in vars(self).items():
            if value is not None and not (isinstance(value, SupportsIndex) and 1 <= int(value) <= MAX_SHOTS):
                raise InputError(f"the limit on {name} is {value!r}; give a whole number from 1 to 10^15")
            vars(self)[name] = value and int(value)

    def shots_left(self, tally: Tally) -> int:
        """A forecast, from the rate so far. It is 0 exactly when a limit is reached."""
        end = self.shots
        if self.errors is not None:
            # With no error yet, take it that half of one has been seen.
            needed = 2 * tally.shots * self.errors // (2 * tally.errors or 1)
            end = min(end, needed + (tally.errors < self.errors))
        return max(0, end - tally.shots)


class SimulationJob(Job):
    # A run that is stopped early then has something of every point.
    take_turns = True

    def __init__(
        self, series: Series, branches: int, max_megabytes: int, limits: Limits, catalog: Catalog
    ) -> None:
        super().__init__(f"{code_id(series.code)[:8]} at p = {series.noise.p:g}", "Ask for fewer shots.")
        self._series, self._limits, self._catalog = series, limits, catalog
        self._template = ShotsTask(series, 0, max_megabytes, range(0), None)
        experiment = Experiment.of(series)
        self._shot_seconds = _block_seconds(experiment, branches) / experiment.shots
        full_vector = LANES * experiment.shots
        self._shard_shots = full_vector * max(1, int(_SHARD_SECONDS / self._shot_seconds) // full_vector)
        # A catalog that cannot take counts says so now, and not after the first shard.
        catalog.extend(Tally(series))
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
    def shards_done(self) -> int:
        return -(-self._stored.shots // self._shard_shots)

    @property
    def shards_left(self) -> int:
        return -(-self._shots_left // self._shard_shots)

    @property
    def _shots_left(self) -> int:
        if self._stored.shots:
            return self._limits.shots_left(self._stored)
        if self._trial:
            return min(self._limits.shots, self._trial.shots + self._limits.shots_left(self._trial))
        return self._limits.shots

    def estimate_shard_seconds(self) -> float:
        """How many shots an error takes cannot be told without a trial. Its shots are not kept."""
        if self._limits.errors and not self._stored.shots and self._limits.shots > self._shard_shots:
            shots = range(max(1, self._shard_shots // _TRIAL_SHARE))
            count = replace(self._template, shots=shots, max_errors=_TRIAL_ERRORS).run()
            self._trial = Tally(self._series, count.shots, count.errors)
        return self._shots_left * self._shot_seconds / self.shards_left

    def refresh(self) -> None:
        found = self._catalog.tallies(code_id(self._series.code))
        self._stored = next((tally for tally in found if tally.series == self._series), Tally(self._series))
        self._others = [
            tally for tally in found if tally.series.point == self._series.point and tally is not self._stored
        ]

    def _next_index(self) -> int | None:
        """Shards go out only as far as the counts so far say that they will be needed."""
        wanted = self._stored.shots + self._limits.shots_left(self._stored)
        # No shard past one that was given up on could be counted.
        if self.failures or self._shots_of(self._shards_sent).start >= wanted:
            return None
        self._shards_sent += 1
        return self._shards_sent - 1

    def _shots_of(self, index: int) -> range:
        """Shards end at multiples of their length, so that after a resume too they hold whole blocks."""
        first = (self._start.shots // self._shard_shots + index) * self._shard_shots
        return range(max(first, self._start.shots), min(first + self._shard_shots, self._limits.shots))

    def _task(self, index: int) -> ShotsTask:
        return replace(self._template, index=index, shots=self._shots_of(index), max_errors=self._errors_left)

    @property
    def _errors_left(self) -> int | None:
        return self._limits.errors and self._limits.errors - self._counted.errors

    def _save(self, outcomes: Mapping[int, Done]) -> None:
        self._early.update(outcomes)
        while self._limits.shots_left(self._counted) and self._shards_counted in self._early:
            done, before = self._early.pop(self._shards_counted), self._counted
            count: Count = done.result.up_to(self._errors_left)
            shots, errors = before.shots + count.shots, before.errors + count.errors
            seconds, discards = round(before.seconds + done.seconds, 6), before.discards + count.discards
            self._counted = Tally(self._series, shots, errors, seconds, discards)
            self._shards_counted += 1
        if self._counted.shots > self._stored.shots:
            self._stored = self._catalog.extend(self._counted)


def _block_seconds(experiment: Experiment, branches: int) -> float:
    qubits, (noise, *others) = experiment.qubits, set(experiment.noises)
    per_branch = _SECONDS_PER_BRANCH["depolarizing" if noise.depolarizing and not others else "uneven"]
    struck = 1 - (1 - max(each.p for each in (noise, *others))) ** qubits
    decoding = qubits * _SECONDS_TO_DECODE_A_QUBIT + branches * per_branch
    return qubits * _SECONDS_TO_DRAW_A_QUBIT + struck * decoding
