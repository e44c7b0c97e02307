"""The relay: a process that talks to Ray on the driver's behalf.

Ray wants settings in the environment before it is imported, takes over signal handlers, writes to the
terminal, and ends its caller when the cluster dies. In a process of its own it does none of that to a
driver or a notebook. The relay also outlives a killed driver, for just long enough to clear up.

The driver sends (ticket, pickled task) pairs, and gets back the messages below.
"""

import hashlib
import os
import pickle
import queue
import shutil
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass
from functools import cache, partial
from importlib.metadata import version
from importlib.resources import files
from multiprocessing.connection import Connection
from pathlib import Path

from ....core.system.garbage import collect_rarely
from .protocol import Failed, perform

_OBJECT_STORE_BYTES = 256 * 2**20
_SECONDS_BETWEEN_COUNTS = 1.0
_OWN_NODE_DIED = "the driver's own node has died"


@dataclass(frozen=True)
class Cores:
    """The relay's message with the cluster's number of cores, sent when Ray is up and on any change."""

    count: int


@dataclass(frozen=True)
class Reply:
    """The relay's message with a finished task's ticket and its outcome, which is still pickled."""

    ticket: int
    outcome: bytes


@dataclass(frozen=True)
class Fatal:
    """The relay's message that the work cannot go on, with the reason to show the user."""

    message: str


Message = Cores | Reply | Fatal


def died(cause: str) -> str:
    """The message for a user whose Ray has stopped."""
    return f"Ray stopped unexpectedly ({cause}). Finished shards are kept: run the same command to go on."


def worker_sources() -> list[Path]:
    """Every source file that a worker may run."""
    folders = (Path(str(files(f"eaqcc.{name}"))) for name in ("core", "search"))
    return [source for folder in folders for source in sorted(folder.rglob("*.py"))]


@cache
def build() -> str:
    """The text that identifies this eaqcc: its version, and a digest of the source that workers run.

    The version alone would not do, since two commits can share one.
    """
    digest = hashlib.sha256("".join(source.read_text("utf-8") for source in worker_sources()).encode())
    return f"eaqcc {version('eaqcc')} (source {digest.hexdigest()[:8]})"


def serve(task: bytes) -> bytes:
    """Run a pickled task on a worker, and return its pickled outcome."""
    collect_rarely()
    return pickle.dumps(perform(pickle.loads(task)))


def end_session(leader: int) -> None:
    """Kill every other process in the session of the relay with process id `leader`, and wait for them.

    Ray's own shutdown takes seconds and can leave agents behind. Everything that it starts stays in the
    relay's session, even once orphaned, and holds nothing worth saving.
    """
    import psutil

    def is_running_member(pid: int) -> bool:
        try:
            return os.getsid(pid) == leader and psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except (OSError, psutil.Error):
            return False

    deadline = time.monotonic() + 10
    while time.monotonic() < deadline:
        members = [pid for pid in psutil.pids() if pid != os.getpid() and is_running_member(pid)]
        if not members:
            return
        for pid in members:
            with suppress(psutil.Error):
                psutil.Process(pid).kill()
        time.sleep(0.02)


def command(function: str, *arguments: object) -> list[str]:
    """The command line that calls a function of this module in a new interpreter."""
    program = f"import sys, {__name__} as relay; relay.{function}(*sys.argv[1:])"
    return [sys.executable, "-P", "-c", program, *map(str, arguments)]


def clear_up(folder: str) -> None:
    """End Ray's processes and remove its folder, in a relay whose driver has gone."""
    end_session(os.getpid())
    shutil.rmtree(folder, ignore_errors=True)


def main(descriptor: str, folder: str, address: str, cores: str) -> None:
    """Run the relay until the driver closes the pipe with this `descriptor`.

    It joins the cluster at `address` or, if that is empty, starts a local Ray with `cores` cores.
    """
    driver = Connection(int(descriptor))
    tasks: queue.SimpleQueue[tuple[int, bytes]] = queue.SimpleQueue()
    messages: queue.SimpleQueue[Message] = queue.SimpleQueue()
    threading.Thread(target=_receive, args=(driver, tasks, folder), daemon=True).start()
    threading.Thread(target=_send, args=(driver, messages), daemon=True).start()
    try:
        _connect(address, int(cores))
        threading.Thread(target=_watch_nodes, args=(messages,), daemon=True).start()
        # Local workers run the driver's own files, so only a cluster's workers have their version checked.
        _forward(tasks, messages, build() if address else None)
    except Exception as error:
        what = f"cannot use the Ray cluster at {address}" if address else "cannot run Ray on this machine"
        remedy = "Check the cluster with `ray status`" if address else "Use --engine inline to do without it"
        messages.put(Fatal(f"{what}: {str(error).strip().rstrip('.')}. {remedy}."))
        threading.Event().wait()


def _connect(address: str, cores: int) -> None:
    import ray

    if address:
        ray.init(address, log_to_driver=False)
    else:
        ray.init(
            "local",
            num_cpus=cores,
            num_gpus=0,
            object_store_memory=_OBJECT_STORE_BYTES,
            include_dashboard=False,
            log_to_driver=False,
        )


def _forward(
    tasks: queue.SimpleQueue[tuple[int, bytes]], messages: queue.SimpleQueue[Message], wanted: str | None
) -> None:
    """Submit each task to Ray, and queue its outcome. `wanted` is the `build` that workers must have."""
    import ray

    def reply(ticket: int, future: Future[bytes | str]) -> None:
        error = future.exception()
        if isinstance(error, ray.exceptions.LocalRayletDiedError):
            messages.put(Fatal(died(_OWN_NODE_DIED)))
        elif error:
            raised = isinstance(error, ray.exceptions.RayTaskError)
            cause = getattr(error, "cause", error)
            summary = str(cause).strip().partition("\n")[0]
            failure = Failed(f"{type(cause).__name__}: {summary}", lost=not raised)
            messages.put(Reply(ticket, pickle.dumps(failure)))
        else:
            result = future.result()
            messages.put(Reply(ticket, result) if isinstance(result, bytes) else Fatal(result))

    # The driver does the retrying, so that it can count the attempts and send the latest best codes.
    remote = ray.remote(num_cpus=1, max_retries=0)(_checked_worker(wanted))
    while True:
        ticket, task = tasks.get()
        remote.remote(task).future().add_done_callback(partial(reply, ticket))


def _checked_worker(wanted: str | None) -> Callable[[bytes], bytes | str]:
    """The function that Ray runs. It returns a pickled outcome, or a message if its eaqcc is not `wanted`.

    Ray sends a closure's code along with it, so the check runs even on a node that has no eaqcc.
    """
    module = __name__

    def eaqcc_shard(task: bytes) -> bytes | str:
        import importlib
        import socket

        try:
            relay = importlib.import_module(module)
            found = wanted and relay.build()
        except (ImportError, AttributeError) as error:
            found = f"no usable eaqcc ({error})"
        if found != wanted:
            return (
                f"the worker on {socket.gethostname()} has {found}, but this driver has "
                f"{wanted or 'one'}. Install the same version on every node, and run the same command."
            )
        return bytes(relay.serve(task))

    return eaqcc_shard


def _watch_nodes(messages: queue.SimpleQueue[Message]) -> None:
    """Tell the driver when the number of cores changes, or when its own node dies."""
    import ray

    known, own = None, ray.get_runtime_context().get_node_id()
    while True:
        # A head that is slow to answer is no reason to stop. If it has died, Ray ends this process.
        with suppress(Exception):
            nodes = ray.nodes()  # type: ignore[no-untyped-call]
            alive = {node["NodeID"]: node["Resources"] for node in nodes if node["Alive"]}
            if own not in alive:  # Tasks are sent through this node, and would wait for it for ever.
                messages.put(Fatal(died(_OWN_NODE_DIED)))
                return
            if (count := sum(int(resources.get("CPU", 0)) for resources in alive.values())) != known:
                messages.put(Cores(known := count))
        time.sleep(_SECONDS_BETWEEN_COUNTS)


def _send(driver: Connection, messages: queue.SimpleQueue[Message]) -> None:
    with suppress(OSError):
        while True:
            driver.send(messages.get())


def _receive(driver: Connection, tasks: queue.SimpleQueue[tuple[int, bytes]], folder: str) -> None:
    """Queue the tasks that the driver sends. Once the driver has gone, replace this process by `clear_up`."""
    with suppress(EOFError, OSError):
        while True:
            tasks.put(driver.recv())
    # The driver has gone. Another thread may still be starting Ray's processes, and exec ends that thread.
    os.execv(sys.executable, command("clear_up", folder))
