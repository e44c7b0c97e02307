"""One shard's trip to a worker and back, and what an engine must do to carry it."""

import fcntl
import socket
import time
import traceback
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from functools import lru_cache
from pathlib import Path
from typing import Protocol

from ...core.jit import cache_folder
from ...core.record import Record, Standing
from ..family import Family


@dataclass(frozen=True)
class Task:
    family: Family
    index: int
    incumbents: tuple[Standing, ...] = ()


@dataclass(frozen=True)
class Done:
    """A shard's codes, and the seconds that a worker spent on them."""

    records: tuple[Record, ...]
    seconds: float


@dataclass(frozen=True)
class Failed:
    """Why a shard gave no result. It is `lost` if its worker died, which is seldom the shard's fault."""

    cause: str
    lost: bool = False


class Engine(Protocol):
    """Runs tasks, and gives back one outcome for each."""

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
    from ..enumeration import run_shard

    try:
        _load_kernels(task.family)
        start = time.perf_counter()
        records = run_shard.run_shard(task.family, task.index, task.incumbents)
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        where = f"{Path(place.filename).name}:{place.lineno} on {socket.gethostname()}"
        return Failed(f"{type(error).__name__}: {error} ({where})")
    return Done(records, time.perf_counter() - start)


@lru_cache(maxsize=16)
def _load_kernels(family: Family) -> None:
    """The first worker on a node compiles the kernels. The others wait, and then load them side by side."""
    from ..enumeration import run_shard

    with ExitStack() as held:
        # With no cache to write to, or no locks on its file system, each worker compiles for itself.
        with suppress(OSError):
            cache_folder().mkdir(parents=True, exist_ok=True)
            lock = held.enter_context((cache_folder() / f"{socket.gethostname()}.lock").open("a+"))
            try:
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                fcntl.flock(lock, fcntl.LOCK_SH)
                fcntl.flock(lock, fcntl.LOCK_UN)
        run_shard.warm_up(family)
