"""Machine code on disk."""

import hashlib
import inspect
import logging
import os
import pickle
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from .helpers import start_helpers

_log = logging.getLogger(__name__)


def cache_folder() -> Path:
    """Where compiled kernels are kept: outside the install, which may be read-only."""
    if chosen := os.environ.get("EAQCC_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "eaqcc"  # noqa: PTH111


class Sources:
    """All the files that a folder's kernels are compiled from, since kernels use only their own folder."""

    def __init__(self, folder: Path) -> None:
        self._files = [*sorted(Path(__file__).parent.glob("*.py")), *sorted(folder.rglob("*.py"))]
        self._first_times = self._times()
        self.fingerprint = hashlib.sha256(b"".join(map(Path.read_bytes, self._files))).hexdigest()[:16]

    def are_unchanged(self) -> bool:
        """After a checkout or an upgrade, a module that is imported late may not match the fingerprint."""
        try:
            return self._times() == self._first_times
        except OSError:
            return False

    def _times(self) -> list[int]:
        return [file.stat().st_mtime_ns for file in self._files]


_sources_in = cache(Sources)


def sources_of(function: Callable[..., Any]) -> Sources:
    """Those of the `kernels` folder that it lies under, or else of its own, as they were when first asked."""
    folders = Path(inspect.getfile(function)).parents
    return _sources_in(next((folder for folder in folders if folder.name == "kernels"), folders[0]))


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


def _parts(compiled: Any) -> list[Any]:
    """What `CompileResult._rebuild` takes, less two things that are slow to load and serve only the compiler.

    One is the bitcode, of which numba needs just the entry point's name. The other is the Python
    environments of the functions that were linked in.
    """
    from llvmlite.binding import parse_assembly

    (name, kind, (machine_code, _)), *rest, _ = compiled._reduce()
    outline = parse_assembly(f'define void @"{compiled.fndesc.llvm_cpython_wrapper_name}"() {{ ret void }}')
    return [(name, kind, (machine_code, outline.as_bitcode())), *rest]


@cache
def _link_runtime() -> None:
    """Name numba's C functions to LLVM. numba would also import all that it can compile, SciPy included."""
    from llvmlite.binding import add_symbol
    from numba.core.runtime import _nrt_python

    for name, address in _nrt_python.c_helpers.items():
        add_symbol(name if name.startswith("_") else f"NRT_{name}", address)


def _is_writable(folder: Path) -> bool:
    with suppress(OSError):
        folder.mkdir(parents=True, exist_ok=True)
    return os.access(folder, os.W_OK)


@cache
def _announce(can_save: bool) -> None:
    if can_save:
        _log.warning("note: compiling the kernels that this job needs; they are kept for later runs")
    else:
        remedy = "Set EAQCC_CACHE to a folder that can"
        _log.warning(
            "note: every run compiles its kernels, as %s cannot be written. %s.", cache_folder(), remedy
        )


class CheckedCache:
    """Takes the place of numba's cache of one kernel, with a file for each signature, led by its checksum.

    numba's own numbers its files through an index, which two writers can leave pointing at each other's
    code, and it runs whatever a file holds. Here a file that is not whole is compiled again and replaced.
    """

    def __init__(self, function: Callable[..., Any]) -> None:
        self._function, self._sources = function, sources_of(function)
        self.cache_path = cache_folder() / _target() / self._sources.fingerprint

    def load_overload(self, signature: object, context: Any) -> Any:
        from numba.core.compiler import CompileResult

        if not self._sources.are_unchanged():
            return None
        if parts := self._read(signature):
            _link_runtime()
            return CompileResult._rebuild(context, *parts, referenced_envs=())
        can_save = _is_writable(self.cache_path)
        _announce(can_save)
        if can_save:
            start_helpers()
        return None

    def save_overload(self, signature: object, compiled: Any) -> None:
        from numba.core.serialize import dumps

        # Dynamic globals are addresses that only this process can use.
        if compiled.library.has_dynamic_globals or not self._sources.are_unchanged():
            return
        path, content = self._path(signature), dumps((signature, _parts(compiled)))
        draft = path.with_suffix(f".{os.urandom(8).hex()}")
        # A cache that is full or read-only costs only the time to compile again.
        with suppress(OSError):
            try:
                draft.write_bytes(self._checksum(path, content) + b"\n" + content)
                draft.replace(path)
            finally:
                draft.unlink(missing_ok=True)

    def _read(self, signature: object) -> Any:
        path = self._path(signature)
        try:
            checksum, _, content = path.read_bytes().partition(b"\n")
        except OSError:
            return None
        if checksum != self._checksum(path, content):
            return None
        # Two types can print alike.
        saved_signature, parts = pickle.loads(content)
        return parts if saved_signature == signature else None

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
