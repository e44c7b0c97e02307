"""The conditions that a search sets on codes, and what it keeps of the codes that meet them."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from ...core.record import Rank

Keep = Literal["best", "all", "counts"]


@dataclass(frozen=True, kw_only=True)
class Wanted:
    """The conditions that a code must meet, and what is kept of the codes that do.

    `Family` describes the fields. `rankings` are the orders by which the top codes are kept, and they include
    "distance" only where that order can differ from the order by free distance.
    """

    ebits: Fraction | int | None
    finite_depth: bool
    min_distance: int | None
    max_frame: int
    fit_only: bool
    keep: Keep
    top: int
    rankings: tuple[Rank, ...]
