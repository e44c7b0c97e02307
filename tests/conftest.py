import gc
import os

from postgres import postgres, postgres_server  # noqa: F401 (one server for all tests)

# As in `cli.app.main`: imports make a million objects that stay, and NumPy's threads have no work here.
gc.set_threshold(500_000)
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")


def pytest_collection_modifyitems(items):
    """The folders of quick tests go last, so that no worker is left to finish a long file alone."""
    items.sort(key=lambda item: item.nodeid.startswith(("tests/cli", "tests/core", "tests/storage")))
