"""The decorators that compile kernels with numba and keep the machine code on disk."""

import hashlib
import inspect
import os
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


def cache_folder() -> Path:
    """Where compiled kernels are kept: outside the install, which may be read-only."""
    if chosen := os.environ.get("EAQCC_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "eaqcc"  # noqa: PTH111


def kernel(function: Function) -> Function:
    """Compile a function that Python calls. It releases the interpreter lock while it runs."""
    return _cached(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that, like a `device` function, allocates nothing and counts no references."""
    return _cached(function, _nrt=False)


def _cached(function: Function, **options: bool) -> Function:
    import numba

    # numba notices a change to a kernel's own file, but not to a file whose functions it calls. A cache
    # named after every source in the folder cannot go stale, so kernels call only within their folder.
    folder = cache_folder() / _fingerprint(Path(inspect.getfile(function)).parent)
    users_setting, numba.config.CACHE_DIR = numba.config.CACHE_DIR, str(folder)
    try:
        compile_it = numba.njit(cache=_writable(folder), nogil=True, error_model="numpy", **options)
        return cast(Function, compile_it(function))
    finally:
        numba.config.CACHE_DIR = users_setting


def device(function: Function) -> Function:
    """Compile a function that allocates nothing, for kernels alone to call: a call from Python crashes.

    It does not count references to its arrays, which would cost more than a short function's own work.
    """
    return _internal(function)


def inlined(function: Function) -> Function:
    """A `device` function that is copied into its caller, which spares passing its many arrays."""
    return _internal(function, forceinline=True)


def _internal(function: Function, **options: bool) -> Function:
    import numba

    hidden = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    return cast(Function, numba.njit(_nrt=False, error_model="numpy", **hidden, **options)(function))


@cache
def _fingerprint(folder: Path) -> str:
    sources = [Path(__file__), *sorted(folder.glob("*.py"))]
    return hashlib.sha256(b"".join(source.read_bytes() for source in sources)).hexdigest()[:16]


@cache
def _writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK)
