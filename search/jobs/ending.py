"""How a long piece of work ended."""

import signal
from collections.abc import Sequence
from dataclasses import dataclass

from ...core.errors import JobError
from .engines.protocol import EngineName
from .job import MOST_FAILED_SHARDS, Job
from .stopping import SIGNALS, Reason


@dataclass(frozen=True, kw_only=True)
class Ending:
    """How a search, a simulation or any other long piece of work ended.

    Attributes:
        stopped: "interrupted", "terminated" or "time limit" if the work was stopped, and otherwise None.
        engine: "inline" or "ray", or None if nothing was left to do.
        workers: The most workers that were at hand at one time.
        seconds: The time on the clock from start to end.
        failure_message: What to tell the user about shards that kept failing, or None if none did.

    >>> from eaqcc.search import simulate
    >>> endings = []
    >>> rates = simulate("111|1wW", "eaqcc.db", noise=0.1, max_shots=100, on_end=endings.append)
    >>> endings[0].stopped, endings[0].engine
    (None, 'inline')
    """

    stopped: Reason | None
    engine: EngineName | None
    workers: int
    seconds: float
    failure_message: str | None


def raise_if_cut_short(ending: Ending) -> None:
    """Let a signal that stopped the work have its usual effect, and raise JobError for failed shards."""
    if ending.stopped in SIGNALS:
        signal.raise_signal(SIGNALS[ending.stopped])
    if ending.failure_message:
        raise JobError(ending.failure_message)


def failure_message(jobs: Sequence[Job]) -> str | None:
    """The message that names the shards that were given up on, or None if there are none."""
    lines = []
    for job in jobs:
        failures = [] if job.finished else job.failures
        lines += [
            f"  {job.label}, shard {failure.shard}, tried {failure.attempts} times: {failure.cause}"
            for failure in failures[:3]
        ]
        if len(failures) > 3:
            rest = "; the other shards were not tried" if len(failures) >= MOST_FAILED_SHARDS else ""
            lines.append(f"  and {len(failures) - 3} more shards of {job.label}{rest}")
    if not lines:
        return None
    remedy = "Finished shards are kept. Mend the cause, and run the same command to retry the rest."
    return "\n".join(["the work is incomplete, because shards kept failing:", *lines, remedy])
