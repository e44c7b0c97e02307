"""The set of matrices that an exploration climbs in, and a random neighbourhood for each climber."""

from dataclasses import dataclass
from random import Random

import numpy as np

from ...core.kernels.words import Ints
from ..walk.kernels.workspace import UNLIMITED
from .kernels.workspace import Neighbourhood
from .limits import MAX_ROW_DEGREE

# The letters Z and X as the kernels number them, and the generator X|Z, which needs half an ebit.
_Z, _X = 1, 2
_X_THEN_Z = _X | _Z << 2


@dataclass(frozen=True, kw_only=True)
class FeasibleSet:
    """The matrices that climbers may visit: `rows` rows on `n` qubits, of Gram `rank`, up to a `degree`.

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
        """Whether the rows span the code over GF(4)."""
        return self.among == "gf4"

    @property
    def ancillas(self) -> int:
        """The number of rows that commute with every row, and so need no ebit."""
        return self.rows - self.rank

    @property
    def least_degree(self) -> int:
        """The least degree of a matrix in the set: 1 if it needs half an ebit, and otherwise 0.

        Half an ebit needs a row that fails to commute with its own shift.
        """
        return 0 if self.linear else self.rank % 2


def random_neighbourhood(feasible: FeasibleSet, rng: Random) -> Neighbourhood:
    """A neighbourhood for one climber, with random row degrees, kinds of move, trials and patience."""
    ancillas, has_harmless = feasible.ancillas, feasible.harmless_from < UNLIMITED
    flat = _below(min(ancillas, feasible.rows - 1) + 1, rng) if has_harmless or _below(4, rng) == 0 else 0
    changes_rows = feasible.rank and not feasible.finite_depth and _below(4, rng) > 0
    # Telling stabilizers apart takes a fifth of the time, and seldom pays without a flat row.
    may_be_degenerate = flat or (ancillas and _below(3, rng) == 0)
    return Neighbourhood(
        linear=feasible.linear,
        css=feasible.among == "css",
        start=_start(feasible, rng),
        profile=_random_profile(feasible, flat, rng),
        flat=flat,
        pure=ancillas if changes_rows else flat,
        row_changes=(8 if ancillas else 12) if changes_rows else 0,
        harmless_from=feasible.harmless_from if may_be_degenerate else UNLIMITED,
        trials=16 << _below(5, rng),
        patience=16 << 2 * _below(4, rng),
    )


def _start(feasible: FeasibleSet, rng: Random) -> Ints:
    """The simplest matrix of the set, in which each ancilla and each ebit has qubits of its own."""
    start, ancillas = np.zeros((feasible.rows, feasible.n), np.int64), feasible.ancillas
    for row in range(feasible.rows):
        if feasible.linear:
            start[row, [2 * row, 2 * row + 1] if row < ancillas else row + ancillas] = 1
        elif row < ancillas:
            # The best CSS codes have about as many rows of X as of Z.
            start[row, row] = _X if (row + (_below(8, rng) == 0)) % 2 else _Z
        else:
            start[row, (row + ancillas) // 2] = _X if (row - ancillas) % 2 else _Z
    if feasible.least_degree:
        start[-1, ancillas + feasible.rank // 2] = _X_THEN_Z
    return start


def _random_profile(feasible: FeasibleSet, flat: int, rng: Random) -> Ints:
    """Random row degrees within the set's degree, with 0 for the first `flat`. Even ones are likeliest."""
    profile = [0] * feasible.rows
    profile[-1] = feasible.least_degree
    evenness = (0.0, 0.7, 1.0, 1.0)[_below(4, rng)]
    # A symmetric code of one degree less can be the best, and is easier to find among the fewer codes.
    for _ in range(feasible.degree - feasible.least_degree - (_below(10, rng) == 0)):
        rows = [row for row in range(flat, feasible.rows) if profile[row] < MAX_ROW_DEGREE]
        if rng.random() < evenness:
            rows = [row for row in rows if profile[row] == min(profile[flat:])]
        if rows:
            profile[rows[_below(len(rows), rng)]] += 1
    return np.array(profile, np.int64)


def _below(limit: int, rng: Random) -> int:
    """A random integer below the limit. It uses only `random`, whose stream is the same in every Python."""
    return int(rng.random() * limit)
