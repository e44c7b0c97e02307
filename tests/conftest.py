import gc
import os

from postgres import postgres, postgres_server  # noqa: F401 (one server for all tests)

from eaqcc.core.jit.helpers import _IN_HELPER

# As in `cli.app.main`: imports make a million objects that stay, and NumPy's threads have no work here.
gc.set_threshold(500_000)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
# The workers leave no core spare for compiling ahead, so they act as helpers do, and start no others.
os.environ[_IN_HELPER] = "1"

# Kernels share much code, which a process compiles only once. So one worker starts with the tests that need
# nearly all of them, and the others with tests that need few. Short files go last, so that all end together.
ORDER = [
    "tests/search/exploration/test_exploring.py",
    "tests/core/jit",
    "tests/core/notation",
    "tests/core",
    "tests/storage",
    "tests/search",
    "tests/test_",
    "",
]


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: [item.nodeid.startswith(start) for start in ORDER].index(True))
