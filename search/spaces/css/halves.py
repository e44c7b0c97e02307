"""Listing the binary codes that are good enough to be the X half or the Z half of a wanted CSS code."""

from functools import cached_property, lru_cache

import numpy as np

from ....core.errors import JobError
from ....core.kernels.words import Ints
from ...walk.clock import SILENT
from ...walk.column_space import ColumnSpace, column_space
from ...walk.dimensions import Profile
from ...walk.kernels import rules as flags
from ...walk.kernels.column_tables import REVERSE, map_columns
from ...walk.kernels.workspace import SYNDROME_SYMBOLS, Goal, MatrixShape, new_minors, thread_memory
from ...walk.kind import ColumnKind
from ...walk.range_search import PruningRules
from .kernels.half import COUNTS, BinaryShape, keep_by_half, with_delays

# A list of halves is made in chunks of CHUNK classes, of which a process caches REMEMBERED_CHUNKS.
CHUNK, REMEMBERED_CHUNKS = 256, 512


class _Binary(ColumnKind):
    """Binary matrices, as a kind of matrix for the walk."""

    field = symbol_values = 2
    automorphisms = (REVERSE,)
    automorphism_count = 2
    takes_large_orbits_first = True
    shape_of = staticmethod(BinaryShape.of)

    def gram_tables(self, packed: Ints, shape: MatrixShape) -> int:
        return 0

    def every_column(self, symbols: int, generator: bool) -> Ints:
        """Every packed binary column, including 0, since the other half may act on that qubit."""
        numbers = np.arange(1 << symbols, dtype=np.int64)
        return sum(((numbers & 1 << bit) << bit for bit in range(symbols)), 0 * numbers)


_BINARY = _Binary()


class Halves:
    """The minimal basic binary matrices of one profile, up to row operations and the order of the columns.

    `kernels/__init__.py` describes the arrays of halves and of pairs that the methods take and return. Every
    `goal` here is the goal for one half, as `kernels/half.py` describes it.
    """

    def __init__(self, n: int, profile: Profile, rules: PruningRules) -> None:
        self.n, self.profile, self.rules = n, profile, rules
        self.shape = _BINARY.shape_of(n, profile, False)
        self.minors = new_minors(2 * n, len(profile))

    @cached_property
    def space(self) -> ColumnSpace:
        """The walk's tables for this profile. Raises JobError if the profile is too large to list."""
        if self.shape.degree + len(self.profile) > SYNDROME_SYMBOLS:
            raise JobError(
                f"the search needs every binary code with the row degrees {self.profile}, and can list only "
                f"those with degree + rows at most {SYNDROME_SYMBOLS}; search a family of lower degree"
            )
        rules = self.rules
        return column_space(_BINARY, self.n, self.profile, False, rules.automorphisms, rules.row_operations)

    def walk(self, cursor: Ints, stop: Ints, goal: Goal, batch: int, alarm: Ints = SILENT) -> Ints:
        """The next `batch` halves that meet the goal, or fewer if the walk ends at `stop` or the alarm.

        Their non-zero columns all start in frame 0, and they are listed up to time reversal.
        """
        found, memory = np.empty((batch, COUNTS + self.n), np.int64), thread_memory(self.shape, self.minors)
        rules = self.rules.flags & (flags.PREFIX | flags.COUNT | flags.SIEVE | flags.INPUTS)
        return found[: self.space.walk(cursor, stop, rules, goal, memory, found, alarm)]

    def delayed(self, undelayed: Ints) -> Ints:
        """Every minimal basic half that delaying columns makes of these halves, with its columns sorted."""
        room = 8 * len(undelayed)
        while True:
            found = np.empty((room + 1, COUNTS + self.n), np.int64)
            total = with_delays(undelayed, self.shape, self.minors, found)
            if total <= room:
                found[:total, COUNTS:].sort()
                return found[:total].copy()
            room = total

    def chunk(self, start: tuple[int, ...] | None, goal: Goal) -> tuple[Ints, tuple[int, ...] | None]:
        """One chunk of the list of halves that meet the goal, and the cursor at which the next chunk starts.

        The chunk has its halves in both directions of time. A `start` of None asks for the first chunk, and
        the last chunk returns None as its cursor. A cached chunk that was listed for a looser goal is used
        again, so a process lists each half about once.
        """
        free, logical = goal.free, goal.logical
        key = self.n, self.profile, self.rules, start, goal.rank, goal.floor, free.distance, logical.distance
        remembered = _remembered(key)
        for listed_for, chunk in remembered[-1:]:
            if listed_for.free >= free and listed_for.logical >= logical:
                return chunk
        remembered[:] = [(goal, chunk := self._list(start, goal))]
        return chunk

    def keep_pairs(self, pairs: Ints, side: int, goal: Goal) -> Ints:
        """The pairs that may still meet the goal after counting the light codewords of the half `side`.

        That half, 0 for X and 1 for Z, must be of this profile.
        """
        return pairs[: keep_by_half(pairs, side, self.shape, goal, thread_memory(self.shape, self.minors))]

    def _list(self, start: tuple[int, ...] | None, goal: Goal) -> tuple[Ints, tuple[int, ...] | None]:
        """A chunk and the next chunk's cursor, as `chunk` returns them, but listed afresh."""
        if not self.profile:
            return self.keep_pairs(np.zeros((1, 2, COUNTS + self.n), np.int64), 0, goal)[:, 0].copy(), None
        cursor = np.array(start, np.int64) if start else self.space.matrix_at(0)
        forwards = self.walk(cursor, self.space.matrix_at(self.space.ends[-1]), goal, CHUNK)
        halves = (
            np.concatenate([forwards, self._reversed(forwards)]) if self.rules.automorphisms else forwards
        )
        return self.delayed(halves), tuple(cursor.tolist()) if len(forwards) == CHUNK else None

    def _reversed(self, undelayed: Ints) -> Ints:
        """The time reversals of these halves, except those that merely reorder a half's own columns."""
        halves, columns = undelayed.copy(), undelayed[:, COUNTS:]
        halves[:, COUNTS:] = map_columns(columns.ravel().copy(), self.shape, REVERSE, 0, 0, 0).reshape(
            -1, self.n
        )
        different: Ints = halves[(np.sort(halves[:, COUNTS:]) != np.sort(columns)).any(axis=1)]
        return different


@lru_cache(maxsize=REMEMBERED_CHUNKS)
def _remembered(key: object) -> list[tuple[Goal, tuple[Ints, tuple[int, ...] | None]]]:
    """The cache slot for one chunk: a list that is empty, or holds the chunk and the goal that it met."""
    return []
