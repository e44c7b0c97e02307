"""The decorators that compile kernels with numba and keep the machine code on disk."""

import hashlib
import inspect
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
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

    compiled = numba.njit(nogil=True, error_model="numpy", **options)(function)
    # A cache named after every source in the folder cannot go stale, if kernels use only their own folder.
    folder = cache_folder() / _target() / _fingerprint(Path(inspect.getfile(function)).parent)
    compiled._cache = _CheckedCache(function, folder)
    return cast(Function, compiled)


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
def _target() -> str:
    """A name for what machine code depends on besides its source: the processor and the compiler."""
    import llvmlite
    import numba
    import numpy
    from numba.core.registry import cpu_target

    system, processor, features = cpu_target.target_context.codegen().magic_tuple()
    versions = (sys.implementation.cache_tag, llvmlite.__version__, numpy.__version__)
    settings = (system, features, versions, numba.config.BOUNDSCHECK, int(numba.config.OPT))
    digest = hashlib.sha256(repr(settings).encode()).hexdigest()[:8]
    return f"numba-{numba.__version__}-{processor or 'generic'}-{digest}"


class _CheckedCache:
    """Takes the place of numba's cache of one kernel, with a file for each signature, led by its checksum.

    numba's own numbers its files through an index, which two writers can leave pointing at each other's
    code, and it runs whatever a file holds. Here a file that is not whole is compiled again and replaced.
    """

    def __init__(self, function: Callable[..., Any], folder: Path) -> None:
        self.cache_path = folder
        self._function = function

    def load_overload(self, signature: object, context: Any) -> Any:
        from numba.core.compiler import CompileResult

        context.refresh()
        path = self._path(signature)
        try:
            checksum, _, content = path.read_bytes().partition(b"\n")
        except OSError:
            return None
        if checksum != self._checksum(path, content):
            return None
        # Two types can print alike.
        saved_signature, parts = pickle.loads(content)
        return CompileResult._rebuild(context, *parts) if saved_signature == signature else None

    def save_overload(self, signature: object, compiled: Any) -> None:
        from numba.core.serialize import dumps

        if compiled.library.has_dynamic_globals:  # It holds addresses that only this process can use.
            return
        path, content = self._path(signature), dumps((signature, compiled._reduce()))
        draft = path.with_suffix(f".{os.urandom(8).hex()}")
        # A cache that is full or read-only costs only the time to compile again.
        with suppress(OSError):
            path.parent.mkdir(parents=True, exist_ok=True)
            try:
                draft.write_bytes(self._checksum(path, content) + b"\n" + content)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)

    def _path(self, signature: object) -> Path:
        from numba.core.serialize import dumps

        function = self._function
        name = repr((function.__module__, function.__qualname__, function.__code__.co_firstlineno, signature))
        captured = dumps([cell.cell_contents for cell in function.__closure__ or ()])
        digest = hashlib.sha256(name.encode() + captured).hexdigest()[:16]
        return self.cache_path / f"{function.__name__.strip('<>')}-{digest}.kernel"

    @staticmethod
    def _checksum(path: Path, content: bytes) -> bytes:
        """It covers the file's name and folders too, so code that strays from another processor fails it."""
        return hashlib.sha256("/".join(path.parts[-3:]).encode() + content).hexdigest().encode()
