"""A faster variant of numba's compiler, which skips the work that kernels do not need.

numba optimizes every function together with all that it calls, and turns it into machine code, so one that
is five calls deep is compiled six times. Here only a kernel is optimized and turned into machine code, with
its device functions linked into it.
"""

import gc
from types import SimpleNamespace
from typing import Any

from llvmlite.binding import Linkage
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.core.typed_passes import NopythonRewrites
from numba.core.untyped_passes import InlineClosureLikes

# These passes are for closures, comprehensions and arithmetic on whole arrays.
_UNUSED_PASSES = (InlineClosureLikes, NopythonRewrites)


class _KernelLibrary(JITCodeLibrary):  # type: ignore[misc]
    """A kernel's LLVM code, in which the functions that were linked in are made private."""

    def _optimize_final_module(self) -> None:
        # LLVM may drop a function's unused arguments only if no other module can call it. The linkage must
        # be private: an internal function keeps its symbol, to which the JIT would bind later modules' calls.
        for function in self._final_module.functions:
            if function.linkage == Linkage.linkonce_odr:
                function.linkage = Linkage.private
        super()._optimize_final_module()


class _DeviceLibrary(JITCodeLibrary):  # type: ignore[misc]
    """A device function's LLVM code, which is left unoptimized until it is linked into a kernel."""

    # numba writes the address of a function's Python environment into its machine code. Here there is none.
    codegen = SimpleNamespace(set_env=lambda name, environment: None)

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class KernelCompiler(Compiler):  # type: ignore[misc]
    """numba's compiler without the passes that kernels do not use, and without garbage collection."""

    library_class: type[Any] = _KernelLibrary

    def compile_extra(self, function: Any) -> Any:
        # Compiling makes millions of objects and frees few, so collecting would take a tenth of its time.
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(function)
        finally:
            if was_collecting:
                gc.enable()

    # CPython keeps frames in blocks of 16 kB, and maps and unmaps a block whenever a call crosses the end of
    # one, which numba's deep calls do all the time. A frame this large gets a block with room for them all.
    compile_extra.__code__ = compile_extra.__code__.replace(co_stacksize=1 << 16)

    def define_pipelines(self) -> list[Any]:
        state = self.state
        state.library = self.library_class(state.targetctx.codegen(), state.func_id.func_qualname)
        state.library.enable_object_caching()
        (pipeline,) = super().define_pipelines()
        pipeline.passes = [step for step in pipeline.passes if step[0] not in _UNUSED_PASSES]
        pipeline.finalize()
        return [pipeline]


class DeviceCompiler(KernelCompiler):
    """The compiler for device functions, which stops before optimizing and before making machine code."""

    library_class = _DeviceLibrary
