"""A family of codes, and what a search of it keeps."""

from dataclasses import dataclass
from typing import Literal

from ..core.record import DEFAULT_MAX_FRAME


@dataclass(frozen=True, kw_only=True)
class Family:
    """Everything that determines a run's result.

    A GF(4) family is named by `n`, `k` and `degree` (at most), and a Pauli family by `n`, `generators`
    and `memory` (at most). With `sample`, that many codes are drawn from `seed`.
    """

    alphabet: Literal["gf4", "pauli"] = "gf4"
    n: int
    k: int | None = None
    degree: int | None = None
    generators: int | None = None
    memory: int | None = None
    ebits: int | None = None
    keep: Literal["best", "all"] = "best"
    top: int = 10
    max_frame: int = DEFAULT_MAX_FRAME
    fit_only: bool = False
    min_distance: int | None = None
    sample: int | None = None
    seed: int = 0
