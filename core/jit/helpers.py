"""Helper processes that compile kernels into the cache on spare cores, as numba compiles one at a time."""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar

from ..system.cpu_count import available_cores

# A small call that makes numba compile some kernel.
Example = Callable[[], object]

# What to do when a kernel turns out to need compiling.
_start: ContextVar[Callable[[], None] | None] = ContextVar("start", default=None)
_IN_HELPER = "EAQCC_COMPILE_HELPER"


@contextmanager
def compiling_ahead(examples: Sequence[Example]) -> Iterator[None]:
    """A context in which the first kernel that needs compiling also starts helper processes.

    The helpers run the examples on spare cores, and the context waits for the helpers when it ends.

    The examples are small calls of the kernels that will be needed next, and must pickle. A helper that fails
    costs only time: what it did not put in the cache is compiled on first use.
    """
    with ExitStack() as helpers:

        def start() -> None:
            count = min(_spare_cores(), len(examples))
            for first in range(count):
                with suppress(OSError):
                    helpers.enter_context(_helper(examples[first::count]))

        helpers.callback(_start.reset, _start.set(start))
        yield


def start_helpers() -> None:
    """Start the helper processes of the enclosing `compiling_ahead`, unless they have been started."""
    if start := _start.get():
        _start.set(None)
        start()


def serve() -> None:
    """Run the examples that arrive on stdin, as a helper process. Exit early if the parent closes stdin."""
    examples = pickle.load(sys.stdin.buffer)

    def end_with_parent() -> None:
        os.read(sys.stdin.fileno(), 1)
        os._exit(1)

    threading.Thread(target=end_with_parent, daemon=True).start()
    for example in examples:
        example()
    os._exit(0)


@contextmanager
def _helper(examples: Sequence[Example]) -> Iterator[None]:
    """A context that starts one helper process on the examples, and waits for that process at its end."""
    program = f"import gc; gc.disable(); from {__name__} import serve; serve()"
    with subprocess.Popen(
        [sys.executable, "-P", "-c", program],
        bufsize=0,
        stdin=subprocess.PIPE,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.DEVNULL,
        env=os.environ | {_IN_HELPER: "1"},
    ) as process:
        pickle.dump(examples, process.stdin)  # type: ignore[arg-type]
        yield
        process.wait()


def _spare_cores() -> int:
    """The number of cores left for helper processes. A helper starts no helpers of its own."""
    return 0 if _IN_HELPER in os.environ else available_cores() - 1
