import gc
import os

from postgres import postgres, postgres_server  # noqa: F401 (one server for all tests)
from xdist.scheduler import LoadFileScheduling

from eaqcc.core.jit.helpers import _IN_HELPER

# As in `cli.app.main`: imports make a million objects that stay, and NumPy's threads have no work here.
gc.set_threshold(500_000)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# The workers leave no core spare for compiling ahead, so they act as helpers do, and start no others.
os.environ[_IN_HELPER] = "1"

# The search's kernels share much code, which a process compiles only once. So one worker starts with the
# tests that between them need them all, and the others with tests that need few.
COMPILING = (
    "tests/search/exploration/test_exploring.py",
    "tests/search/spaces/additive/test_additive_search.py",
    "tests/search/spaces/css/test_css_search.py",
    "tests/search/spaces/gf4/kernels",
)
# Short files go last, so that all workers end together.
ORDER = [
    COMPILING,
    "tests/core/jit",
    "tests/core/notation",
    "tests/core",
    "tests/storage",
    "tests/search",
    "tests/test_",
    "",
]


class _Scheduling(LoadFileScheduling):
    """Hands out whole files, and those of COMPILING as one."""

    def _split_scope(self, nodeid):
        return "compiling" if nodeid.startswith(COMPILING) else super()._split_scope(nodeid)


def pytest_xdist_make_scheduler(config, log):
    return _Scheduling(config, log)


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: [item.nodeid.startswith(start) for start in ORDER].index(True))
