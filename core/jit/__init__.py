"""The decorators that compile kernels with numba. None of it is imported until a kernel is."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile a function that Python calls, and keep it on disk. It runs without the interpreter lock."""
    return _cached(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that, like a `device` function, allocates nothing and counts no references."""
    return _cached(function, _nrt=False)


def device(function: Function) -> Function:
    """Compile a function that allocates nothing, for kernels alone to call: a call from Python crashes.

    It does not count references to its arrays, which would cost more than a short function's own work.
    """
    return _internal(function, _nrt=False)


def inlined(function: Function) -> Function:
    """A `device` function that is copied into its caller, which spares passing its many arrays."""
    return _internal(function, _nrt=False, forceinline=True)


def linked(compiled: Function) -> Function:
    """A `kernel` in the form in which another can call it. The cache keeps nothing that could be linked."""
    function: Function = cast(Any, compiled).py_func
    return _internal(function)


def _cached(function: Function, **options: bool) -> Function:
    from .cache import CheckedCache
    from .compiler import KernelCompiler

    compiled = _compiled(function, pipeline_class=KernelCompiler, nogil=True, **options)
    compiled._cache = CheckedCache(function)
    return cast(Function, compiled)


def _internal(function: Function, **options: bool) -> Function:
    from .cache import sources_of
    from .compiler import DeviceCompiler

    sources_of(function)  # The kernels that call it may be imported much later.
    return cast(
        Function, _compiled(function, pipeline_class=DeviceCompiler, no_cpython_wrapper=True, **options)
    )


def _compiled(function: Function, **options: object) -> Any:
    import numba

    return numba.njit(error_model="numpy", no_cfunc_wrapper=True, **options)(function)
