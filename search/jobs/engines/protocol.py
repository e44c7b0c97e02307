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
    """One shard of a job, with all that a worker needs to run it. The task and its result are pickled."""

    @property
    def subject(self) -> Hashable:
        """What the job works on, such as a family. A worker warms up once for each."""

    @property
    def index(self) -> int:
        """The shard's number in its job."""

    def warm_up(self) -> None:
        """Compile or load the kernels."""

    def run(self) -> object:
        """Do the shard's work, and return its result."""


@dataclass(frozen=True)
class Done:
    """The outcome of a task that succeeded: its result, and the seconds that a worker spent on it."""

    result: Any
    seconds: float


@dataclass(frozen=True)
class Failed:
    """The outcome of a task that gave no result, with the cause. `lost` means that its worker died."""

    cause: str
    lost: bool = False


class Engine(Protocol):
    """What runs tasks for the driver, inline or on Ray, and gives back one outcome for each."""

    @property
    def name(self) -> EngineName: ...

    @property
    def workers(self) -> int:
        """How many tasks can run at this moment."""

    @property
    def window(self) -> int:
        """How many tasks the driver should keep submitted and unfinished at this moment."""

    def submit(self, ticket: int, task: Task) -> None:
        """Start or queue a task. `collect` gives back its outcome with the number `ticket`."""

    def collect(self, timeout: float) -> list[tuple[int, Done | Failed]]:
        """The tickets and outcomes of newly finished tasks, after up to `timeout` seconds' wait for one."""

    def close(self) -> None:
        """Abandon the unfinished tasks, and release the workers."""


def perform(task: Task) -> Done | Failed:
    """Run a task in this process, and return its outcome. An exception is returned as `Failed`."""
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
