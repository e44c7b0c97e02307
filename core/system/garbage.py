"""Python's garbage collector, in the processes that are eaqcc's own: the command and Ray's workers."""

import gc

_OBJECTS_BETWEEN_COLLECTIONS = 500_000


def collect_rarely() -> None:
    """Space out the collections. Imports make half a million lasting objects, and each would visit them."""
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
