"""How a search or a simulation is run. Nothing here changes its result."""

import math
import os
import threading
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, get_args

from ...core.errors import InputError
from ..engines.ray_client import endpoint

EngineName = Literal["auto", "ray", "inline"]

# Each is a process of its own, so a slip of the finger could exhaust the machine.
_MOST_WORKERS_PER_CORE = 16


_CONTAINER_QUOTA = Path("/sys/fs/cgroup/cpu.max")


@dataclass(frozen=True, kw_only=True)
class RunOptions:
    engine: EngineName = "auto"
    workers: int | None = None
    address: str | None = None
    time_limit: float | None = None

    def __post_init__(self) -> None:
        if self.engine not in get_args(EngineName):
            raise InputError(f"there is no engine {self.engine!r}. Choose auto, ray or inline.")
        if self.workers is not None and (not isinstance(self.workers, int) or self.workers < 1):
            raise InputError(f"cannot work with {self.workers!r} workers. Give a whole number from 1 up.")
        if self.time_limit is not None and not 0 < self.time_limit < threading.TIMEOUT_MAX:
            raise InputError(
                f"cannot use a time limit of {self.time_limit:g} s. Give one such as 60, or none."
            )
        if self.address is not None:
            endpoint(self.address)
            if self.engine == "inline":
                raise InputError(f"the inline engine cannot use the cluster at {self.address}. Drop one.")

    @property
    def local_workers(self) -> int:
        """The workers, where no cluster is given."""
        return 1 if self.engine == "inline" else self.workers or available_cores()

    def check_fits_machine(self) -> None:
        """Not asked of a dry run, which may be planning for a larger machine."""
        cores = available_cores()
        if not self.address and self.local_workers > _MOST_WORKERS_PER_CORE * cores:
            raise InputError(
                f"{self.workers} workers are too many for the {cores} cores here. "
                "Ask for fewer, or give the address of a cluster."
            )


def available_cores() -> int:
    """The least of the CPU affinity, the Slurm allocation and a container's quota."""
    affinity = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min((limit for limit in (affinity, _slurm_cores(), _container_cores()) if limit), default=1)


def _slurm_cores() -> int | None:
    for name in ("SLURM_CPUS_PER_TASK", "SLURM_CPUS_ON_NODE"):
        if (value := os.environ.get(name, "")).isdecimal():
            return int(value)
    return None


def _container_cores() -> int | None:
    try:
        quota, period = map(int, _CONTAINER_QUOTA.read_text().split())
    except (OSError, ValueError):  # The quota reads "max" where there is none.
        return None
    return math.ceil(quota / period)
