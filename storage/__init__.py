"""The catalog of runs and codes, in SQLite, Postgres or a text file such as the atlas."""

from .best import BestCode
from .catalog import Catalog
from .filters import Filters
from .limit import Limit
from .merge import Merged
from .proof import Proof
from .run import Run

__all__ = ["BestCode", "Catalog", "Filters", "Limit", "Merged", "Proof", "Run"]
