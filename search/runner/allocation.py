"""How many cores a local search may use. Ray would count the whole host's, even inside a batch job."""

import math
import os
from pathlib import Path

_CONTAINER_QUOTA = Path("/sys/fs/cgroup/cpu.max")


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
