"""The environment variables of Ray's processes, with the settings that keep a local Ray on this machine.

Left to itself, Ray finds its address by way of a public resolver, listens on every interface, asks three
cloud metadata services where it is, and reports its usage.
"""

import os
import site
import tempfile
from pathlib import Path

from ....core.system.cache_folder import cache_folder

# A socket's path may have 107 bytes, and Ray adds about 70 to its temporary folder.
_LONGEST_TEMPORARY_ROOT = 16

# Under `uv run`, Ray would upload the working folder, catalog included, and build an environment from it.
_NO_UPLOAD = {"RAY_ENABLE_UV_RUN_RUNTIME_ENV": "0"}


def private_folder() -> Path:
    """A new folder, readable by this user alone, with a path short enough for Ray's sockets."""
    root = tempfile.gettempdir()
    if len(os.fsencode(root)) > _LONGEST_TEMPORARY_ROOT:
        root = "/tmp"
    return Path(tempfile.mkdtemp(prefix="eaqcc-", dir=root))


def cluster_environment() -> dict[str, str]:
    """The environment for a process that joins the user's cluster, where the user's own settings win."""
    return _NO_UPLOAD | os.environ


def loopback_environment(home: Path) -> dict[str, str]:
    """The environment for a process that will start a local Ray, confined to the loopback interface.

    `home` is a folder from `private_folder`.

    Ray reads some of the variables when it is imported, so they must be set before the process starts.
    """
    # No setting turns the metadata requests off, but Ray skips them where this file exists.
    (home / "ray_bootstrap_config.yaml").write_text("{}\n")
    # What the user has set for a cluster of their own, its address above all, does not apply to this Ray.
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("RAY_")}
    return inherited | {
        "HOME": str(home),
        # Ray makes the sub-folder `ray` here and lets everyone write to it, but only the user can reach it.
        "RAY_TMPDIR": str(home),
        "RAY_AUTH_MODE": "token",
        "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",
        "RAY_USAGE_STATS_ENABLED": "0",
        "RAY_USAGE_STATS_REPORT_URL": "disabled",
        **_NO_UPLOAD,
        # The kernel cache and the user's own packages would otherwise move with HOME.
        "EAQCC_CACHE": str(_usable_cache(home)),
        "PYTHONUSERBASE": site.getuserbase(),
    }


def _usable_cache(home: Path) -> Path:
    """The user's kernel cache or, if that cannot be written, one that this run's workers can share."""
    cache = cache_folder().absolute()
    nearest = next(folder for folder in (cache, *cache.parents) if os.access(folder, os.F_OK))
    return cache if nearest.is_dir() and os.access(nearest, os.W_OK) else home / "kernels"
