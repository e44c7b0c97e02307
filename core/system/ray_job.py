"""The test of whether this process runs in a Ray job, which limits where it may work and write."""

import os


def is_in_ray_job() -> bool:
    """Whether `ray job submit` or KubeRay started this process, or one of its ancestors."""
    # A job also has RAY_ADDRESS, but that variable may be left over from other work.
    return "RAY_JOB_CONFIG_JSON_ENV_VAR" in os.environ
