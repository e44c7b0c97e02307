"""The cache on disk that holds the kernels' machine code.

A file's name holds the kernel's fingerprint, so an edit leads to a new file and replaces none. Installs at
any paths, and of any versions, can therefore share one folder.
"""

import hashlib
import logging
import os
import pickle
import sys
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any

from ..system.cache_folder import cache_folder
from .helpers import start_helpers
from .lock import compile_lock

_log = logging.getLogger(__name__)


@cache
def _target() -> str:
    """The name of the cache's subfolder for this processor and this compiler, with its settings."""
    import llvmlite
    import numba
    import numpy
    from numba.core.registry import cpu_target

    system, processor, features = cpu_target.target_context.codegen().magic_tuple()
    versions = (sys.implementation.cache_tag, llvmlite.__version__, numpy.__version__)
    settings = (system, features, versions, numba.config.BOUNDSCHECK, int(numba.config.OPT))
    digest = hashlib.sha256(repr(settings).encode()).hexdigest()[:8]
    return f"numba-{numba.__version__}-{processor or 'generic'}-{digest}"


def _parts(compiled: Any) -> list[Any]:
    """The parts of a compiled kernel that are saved, as the arguments of `CompileResult._rebuild`.

    Two things are left out, since they are slow to load and serve only the compiler. One is the bitcode, of
    which numba needs just the entry point's name. The other is the Python environments of the functions that
    were linked in.
    """
    from llvmlite.binding import parse_assembly

    (name, kind, (machine_code, _)), *rest, _ = compiled._reduce()
    outline = parse_assembly(f'define void @"{compiled.fndesc.llvm_cpython_wrapper_name}"() {{ ret void }}')
    return [(name, kind, (machine_code, outline.as_bitcode())), *rest]


@cache
def _link_runtime() -> None:
    """Tell LLVM the addresses of numba's C functions, which loaded machine code calls.

    numba's own way to do this also imports all that it can compile, SciPy included.
    """
    from llvmlite.binding import add_symbol
    from numba.core.runtime import _nrt_python

    for name, address in _nrt_python.c_helpers.items():
        add_symbol(name if name.startswith("_") else f"NRT_{name}", address)


def _is_writable(folder: Path) -> bool:
    """Whether files can be written in the folder, which is first created if possible."""
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return os.access(folder, os.W_OK)


@cache
def _note_once(message: str) -> None:
    _log.warning("note: %s", message)


class CheckedCache:
    """The disk cache of one kernel, in place of numba's. Each signature has a file with a checksum.

    numba's cache numbers its files through an index, which two writers can leave pointing at each other's
    code, and it runs whatever a file holds. Here a damaged file is compiled again and replaced.
    """

    def __init__(self, kernel: Any) -> None:
        self._kernel, self._compile = kernel, kernel.compile
        self._locks = ExitStack()
        self.cache_path: Path = cache_folder() / _target() / kernel.py_func.__module__

    def compile(self, signature: object) -> Any:
        """Compile or load the kernel for a signature, and afterwards release any lock that was taken.

        numba's own `compile` does the work, and calls `load_overload` and `save_overload`.
        """
        from numba.core.compiler_lock import global_compiler_lock

        with global_compiler_lock, self._locks:
            return self._compile(signature)

    def load_overload(self, signature: object, context: Any) -> Any:
        """The kernel loaded from its file, or None if numba must compile it.

        The lock for compiling is taken only if the file is missing or damaged.
        """
        from numba.core.compiler import CompileResult

        if not (path := self._path(signature)):
            return None
        if not (parts := _read(path, signature) or self._wait_for(path, signature)):
            return None
        _link_runtime()
        return CompileResult._rebuild(context, *parts, referenced_envs=())

    def save_overload(self, signature: object, compiled: Any) -> None:
        """Write the file of a kernel that numba has just compiled."""
        from numba.core.serialize import dumps

        # Dynamic globals are addresses that only this process can use.
        if compiled.library.has_dynamic_globals or not (path := self._path(signature)):
            return
        content = dumps((signature, _parts(compiled)))
        draft = path.with_suffix(f".{os.urandom(8).hex()}")
        # A cache that is full or read-only costs only the time to compile again.
        with suppress(OSError):
            try:
                draft.write_bytes(_checksum(path, content) + b"\n" + content)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)

    def _wait_for(self, path: Path, signature: object) -> Any:
        """Take the kernel's lock, and return the kernel's parts if another process has saved them meanwhile.

        The result is None if this process has to compile the kernel.
        """
        if not _is_writable(self.cache_path):
            _note_once(
                f"every run compiles its kernels, as {cache_folder()} cannot be written. "
                "Set EAQCC_CACHE to a folder that can."
            )
            return None
        _note_once("compiling the kernels that this job needs; they are kept for later runs")
        self._locks.enter_context(compile_lock(self.cache_path.parents[1] / "locks", path.stem))
        if not (parts := _read(path, signature)):
            start_helpers()
        return parts

    def _path(self, signature: object) -> Path | None:
        """The kernel's file, or None if the kernel has no fingerprint."""
        from .fingerprint import NoFingerprintError, fingerprint

        try:
            # This class is among the roots because it sets the format of the file.
            digest = fingerprint(self._kernel, signature, CheckedCache)
        except NoFingerprintError as error:
            _note_once(f"compiling a kernel for this run alone, as {error}")
            return None
        return self.cache_path / f"{self._kernel.__name__.strip('<>')}-{digest}.kernel"


def _read(path: Path, signature: object) -> Any:
    """The parts of a compiled kernel, or None if its file is missing or damaged."""
    try:
        checksum, _, content = path.read_bytes().partition(b"\n")
    except OSError:
        return None
    if checksum != _checksum(path, content):
        return None
    # Two classes can have the same name and fields, and numba still tells them apart.
    saved_signature, parts = pickle.loads(content)
    return parts if saved_signature == signature else None


def _checksum(path: Path, content: bytes) -> bytes:
    """A hash of a file's content, name and folders, so that a copy from another processor's folder fails."""
    return hashlib.sha256("/".join(path.parts[-3:]).encode() + content).hexdigest().encode()
