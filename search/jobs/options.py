"""How a job is run. Nothing here changes its result."""

import logging
import os
import threading
from dataclasses import dataclass
from typing import get_args

from ...core.errors import InputError
from ...core.system.cpu_count import available_cores
from .engines.protocol import EngineName
from .engines.ray_client import endpoint, is_supported, job_address, require_support

# Each is a process of its own, so a slip of the finger could exhaust the machine.
_MOST_WORKERS_PER_CORE = 16

_UNUSED_CLUSTER = (
    "note: RAY_ADDRESS is set, but only this machine is used; "
    "to join that cluster, give --address auto or --address HOST:PORT"
)

_log = logging.getLogger(__name__)


@dataclass(frozen=True, kw_only=True)
class RunOptions:
    """The engine, workers and time limit of some work. In a Ray job, `address` defaults to its cluster."""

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
        if self.address is None and self.engine != "inline":
            object.__setattr__(self, "address", job_address())
            if self.address is None and os.environ.get("RAY_ADDRESS"):
                _log.warning(_UNUSED_CLUSTER)
        if self.address is not None:
            endpoint(self.address)
            if self.engine == "inline":
                raise InputError(f"the inline engine cannot use the cluster at {self.address}. Drop one.")
        if self.address or self.engine == "ray":
            require_support(self.address)

    @property
    def local_workers(self) -> int:
        """The number of workers to use on this machine, if no cluster is given."""
        return 1 if self.engine == "inline" or not is_supported() else self.workers or available_cores()

    def check_fits_machine(self) -> None:
        """Raise InputError for far more workers than cores. A dry run, which may plan ahead, skips this."""
        cores = available_cores()
        if not self.address and self.local_workers > _MOST_WORKERS_PER_CORE * cores:
            raise InputError(
                f"{self.workers} workers are too many for the {cores} cores here. "
                "Ask for fewer, or give the address of a cluster."
            )
