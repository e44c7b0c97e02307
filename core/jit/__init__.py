"""The decorators that compile kernels with numba. numba is imported only when a kernel is."""

import time
from collections.abc import Callable
from typing import Any, TypeVar, cast

from ..errors import InputError

Function = TypeVar("Function", bound=Callable[..., Any])

# A source file that has changed since this moment may differ from the module in memory.
IMPORTED_AT_NS = time.time_ns()


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk. It runs without the interpreter lock."""
    return _cached(function)


def lean_kernel(function: Function) -> Function:
    """Compile and cache a function as `kernel` does, but with no allocation and no reference counting."""
    return _cached(function, _nrt=False)


def device(function: Function) -> Function:
    """Compile a function that only other compiled functions may call: a call from Python crashes.

    The function cannot allocate. It does not count references to its arrays either, since counting would cost
    more than a short function's own work.
    """
    return _internal(function, _nrt=False)


def inlined(function: Function) -> Function:
    """Compile a `device` function that is copied into its caller, so that its arrays need not be passed."""
    return _internal(function, _nrt=False, forceinline=True)


def _cached(function: Function, **options: bool) -> Function:
    """The function compiled with these options as a kernel, whose machine code is kept on disk."""
    from .cache import CheckedCache
    from .compiler import KernelCompiler

    compiled = _compiled(function, pipeline_class=KernelCompiler, nogil=True, **options)
    compiled._cache = CheckedCache(compiled)
    compiled.compile = compiled._cache.compile
    return cast(Function, compiled)


def _internal(function: Function, **options: bool) -> Function:
    """The function compiled with these options for use inside kernels, with no wrapper for Python."""
    from .compiler import DeviceCompiler

    return cast(
        Function, _compiled(function, pipeline_class=DeviceCompiler, no_cpython_wrapper=True, **options)
    )


def _compiled(function: Function, **options: object) -> Any:
    import numba

    if numba.config.DISABLE_JIT:
        raise InputError(
            "NUMBA_DISABLE_JIT is set, but eaqcc's kernels use machine instructions and cannot run as plain "
            "Python; unset it"
        )
    return numba.njit(error_model="numpy", no_cfunc_wrapper=True, **options)(function)
