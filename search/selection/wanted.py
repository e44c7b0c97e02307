"""Which of a space's codes a search wants."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ...core.record import Rank

Keep = Literal["best", "all", "counts"]


@dataclass(frozen=True, kw_only=True)
class Wanted:
    """The conditions that a code must meet, and what is kept of those that do. `Family` describes the keys.

    `rankings` are the orders in which a top is kept. It has "distance" only where that order can differ.
    """

    ebits: Fraction | int | None
    finite_depth: bool
    min_distance: int | None
    max_frame: int
    fit_only: bool
    keep: Keep
    top: int
    rankings: tuple[Rank, ...]
