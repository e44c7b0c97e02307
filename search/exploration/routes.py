"""Random routes for climbers: which matrices each moves among, and how it climbs."""

from dataclasses import dataclass
from random import Random

import numpy as np

from ...core.kernels.words import Ints
from ..walk.kernels.workspace import UNLIMITED
from .kernels.workspace import Route
from .limits import MAX_ROW_DEGREE

# The letters as the kernels number them, and the one polynomial that needs half an ebit.
_Z, _X = 1, 2
_X_THEN_Z = _X | _Z << 2


@dataclass(frozen=True, kw_only=True)
class Terrain:
    """The matrices of `rows` rows on `n` qubits whose Gram matrix has this `rank`, up to a `degree`.

    Attributes:
        among: The kind of code, as `Space.among` names it. Rows, rank and degree are over its field.
        finite_depth: Whether the climbers keep to codes with a finite-depth encoder.
        harmless_from: The least weight of a stabilizer that does not count against a code.
    """

    among: str
    n: int
    rows: int
    rank: int
    degree: int
    finite_depth: bool
    harmless_from: int

    @property
    def linear(self) -> bool:
        return self.among == "gf4"

    @property
    def ancillas(self) -> int:
        return self.rows - self.rank

    @property
    def least_degree(self) -> int:
        """Half an ebit needs a row that fails to commute with its own shift."""
        return 0 if self.linear else self.rank % 2


def random_route(terrain: Terrain, rng: Random) -> Route:
    ancillas, has_harmless = terrain.ancillas, terrain.harmless_from < UNLIMITED
    flat = _below(min(ancillas, terrain.rows - 1) + 1, rng) if has_harmless or _below(4, rng) == 0 else 0
    changes_rows = terrain.rank and not terrain.finite_depth and _below(4, rng) > 0
    # Telling stabilizers apart takes a fifth of the time, and seldom pays without a flat row.
    may_be_degenerate = flat or (ancillas and _below(3, rng) == 0)
    return Route(
        linear=terrain.linear,
        css=terrain.among == "css",
        start=_start(terrain, rng),
        profile=_random_profile(terrain, flat, rng),
        flat=flat,
        pure=ancillas if changes_rows else flat,
        row_changes=(8 if ancillas else 12) if changes_rows else 0,
        harmless_from=terrain.harmless_from if may_be_degenerate else UNLIMITED,
        trials=16 << _below(5, rng),
        patience=16 << 2 * _below(4, rng),
    )


def _start(terrain: Terrain, rng: Random) -> Ints:
    """The simplest matrix of the terrain: each ancilla and each ebit has qubits of its own."""
    start, ancillas = np.zeros((terrain.rows, terrain.n), np.int64), terrain.ancillas
    for row in range(terrain.rows):
        if terrain.linear:
            start[row, [2 * row, 2 * row + 1] if row < ancillas else row + ancillas] = 1
        elif row < ancillas:
            # The best CSS codes have about as many rows of X as of Z.
            start[row, row] = _X if (row + (_below(8, rng) == 0)) % 2 else _Z
        else:
            start[row, (row + ancillas) // 2] = _X if (row - ancillas) % 2 else _Z
    if terrain.least_degree:
        start[-1, ancillas + terrain.rank // 2] = _X_THEN_Z
    return start


def _random_profile(terrain: Terrain, flat: int, rng: Random) -> Ints:
    """Row degrees within the terrain's degree, with 0 for the flat rows. Even shares are the most likely."""
    profile = [0] * terrain.rows
    profile[-1] = terrain.least_degree
    evenness = (0.0, 0.7, 1.0, 1.0)[_below(4, rng)]
    # A symmetric code of one degree less can be the best, and is easier to find among the fewer codes.
    for _ in range(terrain.degree - terrain.least_degree - (_below(10, rng) == 0)):
        rows = [row for row in range(flat, terrain.rows) if profile[row] < MAX_ROW_DEGREE]
        if rng.random() < evenness:
            rows = [row for row in rows if profile[row] == min(profile[flat:])]
        if rows:
            profile[rows[_below(len(rows), rng)]] += 1
    return np.array(profile, np.int64)


def _below(limit: int, rng: Random) -> int:
    """A random number below the limit. Python promises the same stream in all versions for `random` alone."""
    return int(rng.random() * limit)
