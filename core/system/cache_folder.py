"""The folder in which compiled kernels are kept."""

import os
from pathlib import Path


def cache_folder() -> Path:
    """The folder of the compiled kernels. It lies outside the install, which may be read-only."""
    if chosen := os.environ.get("EAQCC_CACHE"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")) / "eaqcc"  # noqa: PTH111
