import gc
import os

from postgres import postgres, postgres_server  # noqa: F401 (one server for all tests)

# As in `cli.app.main`: imports make a million objects that stay, and NumPy's threads have no work here.
gc.set_threshold(500_000)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# While the cluster's test compiles the search's kernels, the other workers have tests that do not need them.
# The folders of quick tests go last, so that no worker is left to finish a long file alone.
ORDER = [
    "tests/search/engines/test_cluster.py",
    "tests/core/jit",
    "tests/core/decoding",
    "tests/core/notation",
    "tests/search",
    "tests/test_",
    "tests/cli",
    "",
]


def pytest_collection_modifyitems(items):
    items.sort(key=lambda item: [item.nodeid.startswith(start) for start in ORDER].index(True))
