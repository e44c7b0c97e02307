"""The number of cores that this process may use."""

import math
import os
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

_OWN_GROUPS = Path("/proc/self/cgroup")
_GROUPS = Path("/sys/fs/cgroup")


def available_cores() -> int:
    """The number of cores that this process may use.

    It is the least of the CPU affinity, the Slurm allocation and the quotas of a container or service.
    """
    affinity = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min((limit for limit in (affinity, _slurm_cores(), *_quotas()) if limit), default=1)


def _slurm_cores() -> int | None:
    """The cores that Slurm gives this process, or None outside a job.

    A batch script may use all the job's cores on its node. A task that `srun` starts gets only its share.
    """
    on_node, per_task = _slurm("CPUS_ON_NODE"), _slurm("CPUS_PER_TASK")
    if not (tasks := _slurm("STEP_NUM_TASKS")):
        return on_node or per_task
    neighbours = math.ceil(tasks / (_slurm("STEP_NUM_NODES") or 1))
    return per_task or (on_node and max(1, on_node // neighbours))


def _slurm(name: str) -> int | None:
    """The value of the environment variable SLURM_<name>, or None unless it is a whole number."""
    value = os.environ.get(f"SLURM_{name}", "")
    return int(value) if value.isdecimal() else None


def _quotas() -> Iterator[int]:
    """The CPU quota of each control group that has one, rounded up to whole cores."""
    for folder in _control_groups():
        # Version 2 of cgroups has one file, and version 1 has two. No quota is written as max or -1.
        for names in (["cpu.max"], ["cpu.cfs_quota_us", "cpu.cfs_period_us"]):
            with suppress(OSError, ValueError):
                quota, period = (int(word) for name in names for word in (folder / name).read_text().split())
                if quota > 0:
                    yield math.ceil(quota / period)


def _control_groups() -> set[Path]:
    """The folders of this process's control groups and of their ancestors, whose quotas also apply.

    The top folder is always included: a container mounts its group there, whatever path /proc gives for it.
    """
    # Version 1 has a mount for each set of controllers, and /proc may list cpu,cpuacct in the other order.
    version_1 = {mount for mount in _GROUPS.glob("*cpu*") if "cpu" in mount.name.split(",")}
    folders = {_GROUPS, *version_1}
    with suppress(OSError, ValueError):
        for line in _OWN_GROUPS.read_text().splitlines():
            _, controllers, path = line.split(":", 2)
            if not controllers or "cpu" in controllers.split(","):
                group = Path(path.lstrip("/"))
                mounts = version_1 if controllers else {_GROUPS}
                folders |= {mount / each for mount in mounts for each in (group, *group.parents)}
    return folders
