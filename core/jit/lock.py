"""The lock that lets one process on a host compile a kernel while the others wait for its result."""

import logging
import socket
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

_log = logging.getLogger(__name__)

# Longer than any one kernel takes to compile on a free core.
LONGEST_WAIT_SECONDS = 30.0


@contextmanager
def compile_lock(folder: Path, name: str) -> Iterator[None]:
    """A context that holds the lock on compiling the kernel `name`. The lock's file is in `folder`.

    If the lock cannot be had in time, the context is entered without it.

    The lock only saves work: two processes that compile the same kernel do each other no harm.
    """
    from filelock import FileLock, Timeout

    with ExitStack() as held:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            # A soft lock is a mere file, which could outlive a killed process.
            lock = FileLock(folder / f"{name}.{socket.gethostname()}.lock", fallback_to_soft=False)
            held.enter_context(lock.acquire(timeout=LONGEST_WAIT_SECONDS))
        except Timeout:
            _log.warning(
                "note: waited %g s for another eaqcc, which may be suspended, to compile a kernel; "
                "compiling it here instead",
                LONGEST_WAIT_SECONDS,
            )
        except OSError:
            pass  # The file system has no locks.
        yield
