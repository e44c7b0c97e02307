"""Python programs, each in a process of its own that has numba imported already and nothing of eaqcc."""

import io
import multiprocessing
import os
import sys
from concurrent.futures import ProcessPoolExecutor
from contextlib import redirect_stdout

_FORKS = multiprocessing.get_context("forkserver")
# What numba imports when it first compiles, which takes longer than a toy kernel does.
_FORKS.set_forkserver_preload(["numba.np.arraymath", "numba.np.polynomial.polynomial_core", "scipy.linalg"])


def output_of(program, folder, cache):
    """What the program prints when it is run in `folder`, with this kernel cache."""
    with ProcessPoolExecutor(1, _FORKS) as process:
        return process.submit(_run, program, folder, cache).result()


def _run(program, folder, cache):
    assert "eaqcc.core" not in sys.modules
    os.chdir(folder)
    os.environ["EAQCC_CACHE"] = str(cache)
    sys.path.insert(0, str(folder))
    sys.dont_write_bytecode = True
    with redirect_stdout(io.StringIO()) as printed:
        exec(program, {"__name__": "__main__"})
    return printed.getvalue().strip()
