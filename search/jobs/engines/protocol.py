"""What a task is, what comes back from a worker, and what an engine must do."""

import socket
import time
import traceback
from collections.abc import Hashable
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal, Protocol

EngineName = Literal["auto", "ray", "inline"]

# The subjects whose kernels this process has loaded.
_warm: set[Hashable] = set()


class Task(Protocol):
    """All that a worker needs to run one shard. It travels as a pickle, and so does its result."""

    @property
    def subject(self) -> Hashable:
        """What the job works on, such as a family. A worker warms up once for each."""

    @property
    def index(self) -> int:
        """The shard's number in its job."""

    def warm_up(self) -> None:
        """Compile or load the kernels."""

    def run(self) -> object: ...


@dataclass(frozen=True)
class Done:
    """What a task returned, and the seconds that a worker spent on it."""

    result: Any
    seconds: float


@dataclass(frozen=True)
class Failed:
    """Why a shard gave no result. It is `lost` if its worker died, which is seldom the shard's fault."""

    cause: str
    lost: bool = False


class Engine(Protocol):
    """Runs tasks, and gives back one outcome for each."""

    @property
    def name(self) -> EngineName: ...

    @property
    def workers(self) -> int:
        """How many tasks can run at this moment."""

    @property
    def window(self) -> int:
        """How many tasks should be in flight at this moment."""

    def submit(self, ticket: int, task: Task) -> None: ...

    def collect(self, timeout: float) -> list[tuple[int, Done | Failed]]:
        """The outcomes so far with their tickets, after waiting up to `timeout` seconds for the first."""

    def close(self) -> None:
        """Abandon the tasks in flight."""


def perform(task: Task) -> Done | Failed:
    """Run a shard in this process."""
    try:
        if task.subject not in _warm:
            task.warm_up()
            _warm.add(task.subject)
        start = time.perf_counter()
        result = task.run()
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{Path(place.filename).name}:{place.lineno} on {socket.gethostname()}"
        return Failed(f"{type(error).__name__}: {error} ({where})")
    return Done(result, time.perf_counter() - start)
