"""The engine that runs shards as Ray tasks, on this machine or on a cluster."""

import os
import pickle
import shutil
import socket
import subprocess
import sys
from contextlib import suppress
from importlib.util import find_spec
from multiprocessing import Pipe
from typing import Final
from urllib.parse import urlsplit

from ....core.errors import InputError, JobError
from ....core.system.ray_job import is_in_ray_job
from .protocol import Done, Failed, Task
from .ray_loopback import cluster_environment, loopback_environment, private_folder
from .ray_process import Cores, Fatal, Reply, command, died, end_session

# Only the driver opens the catalog, so Ray's processes and logs need never see its password.
_SECRETS = ("EAQCC_DB", "PGPASSWORD")
_SECONDS_TO_CONNECT = 10


class RayEngine:
    """The `Engine` that runs tasks on Ray.

    It starts a local Ray with `workers` cores, or joins the cluster at `address` and uses at most that many.

    Ray itself runs behind a relay process (ray_process.py), so the engine takes tasks while Ray is starting.
    """

    name: Final = "ray"

    def __init__(self, workers: int | None, address: str | None = None) -> None:
        if address:
            _check_reachable(address)
        self._limit = workers if address else None
        self._cores = 0
        self._folder = private_folder()
        environment = cluster_environment() if address else loopback_environment(self._folder)
        self._connection, theirs = Pipe()
        with theirs, (self._folder / "relay.log").open("wb") as log:
            self._relay = subprocess.Popen(
                command("main", theirs.fileno(), self._folder, address or "", workers or 1),
                stdin=subprocess.DEVNULL,
                stdout=log,
                stderr=log,
                # Ray puts this folder on the workers' import path, where a user's file could hide a module.
                cwd=None if address else self._folder,
                env={name: value for name, value in environment.items() if name not in _SECRETS},
                pass_fds=[theirs.fileno()],
                start_new_session=True,
            )

    @property
    def workers(self) -> int:
        return min(self._cores, self._limit or self._cores)

    @property
    def window(self) -> int:
        # A short queue keeps workers busy during a commit, and shows an autoscaler that there is more to do.
        # A long queue would do harm: each task prunes by the best codes known when it was submitted.
        window = self._cores + (max(2, self._cores // 4) if self._cores > 1 else 1)
        return min(window, self._limit or window)

    def submit(self, ticket: int, task: Task) -> None:
        with suppress(OSError):  # If the relay has died, `collect` says why.
            self._connection.send((ticket, pickle.dumps(task)))

    def collect(self, timeout: float) -> list[tuple[int, Done | Failed]]:
        outcomes: list[tuple[int, Done | Failed]] = []
        while self._connection.poll(0 if outcomes else timeout):
            try:
                message = self._connection.recv()
            except (EOFError, OSError):
                if outcomes:
                    break
                raise JobError(died(self._last_message())) from None
            match message:
                case Reply(ticket, outcome):
                    outcomes.append((ticket, pickle.loads(outcome)))
                case Cores(count):
                    self._cores = count
                    break
                case Fatal(reason):
                    raise JobError(reason)
        return outcomes

    def close(self) -> None:
        end_session(self._relay.pid)
        self._relay.wait()
        self._connection.close()
        shutil.rmtree(self._folder, ignore_errors=True)

    def _last_message(self) -> str:
        """A phrase with the last line of the relay's log, to explain why the relay died."""
        lines = []
        with suppress(OSError):
            lines = (self._folder / "relay.log").read_text(errors="replace").strip().splitlines()
        return f"its last message: {lines[-1][:400]}" if lines else "it left no message"


def is_supported() -> bool:
    """Whether the Ray engine works on this platform. Windows lacks the descriptors and sessions it needs."""
    return sys.platform != "win32"


def require_support(address: str | None) -> None:
    """Raise InputError if this installation cannot use Ray, or cannot reach this kind of `address`."""
    if not is_supported():
        raise InputError("eaqcc cannot use Ray on Windows. Use --engine inline, or run it under WSL.")
    meant = os.environ.get("RAY_ADDRESS") if address == "auto" else address
    if meant and meant.startswith("ray://") and not find_spec("grpc"):
        raise InputError(
            "a ray:// address needs Ray Client, which is not installed. Run eaqcc on a node of the cluster "
            "with --address HOST:PORT (the head's port, usually 6379), or run: pip install 'ray[client]'"
        )


def job_address() -> str | None:
    """The cluster's address, if this process belongs to a job from `ray job submit` or KubeRay."""
    return (os.environ.get("RAY_ADDRESS") or "auto") if is_in_ray_job() else None


def endpoint(address: str) -> tuple[str, int] | None:
    """The host and port of a cluster's address, or None for "auto", which Ray looks up by itself.

    >>> endpoint("head:6379")
    ('head', 6379)
    """
    if address == "auto":
        return None
    with suppress(ValueError):
        parts = urlsplit(address if "://" in address else f"//{address}")
        if parts.scheme in ("", "ray") and parts.hostname and parts.port and not parts.username:
            return parts.hostname, parts.port
    shown = address.rpartition("@")[2]
    raise InputError(f"{shown!r} is not the address of a Ray cluster. Give the head's HOST:PORT, or auto.")


def _check_reachable(address: str) -> None:
    """Raise JobError if nothing listens at the address. Ray would take minutes to give up."""
    try:
        if place := endpoint(address):
            socket.create_connection(place, _SECONDS_TO_CONNECT).close()
    except OSError as error:
        raise JobError(
            f"no Ray cluster answers at {address}: {error.strerror or error}. "
            "Start one with `ray start --head`, or leave out the address to work on this machine."
        ) from None
