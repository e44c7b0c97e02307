"""The catalog of runs and codes, in SQLite, Postgres or a text file such as the atlas."""

from .catalog import Catalog
from .filters import Filters
from .merge import Merged
from .ranking.best import BestCode
from .ranking.blocks import BestBlock
from .ranking.limit import Limit
from .ranking.proof import Proof
from .run import Run

__all__ = ["BestBlock", "BestCode", "Catalog", "Filters", "Limit", "Merged", "Proof", "Run"]
