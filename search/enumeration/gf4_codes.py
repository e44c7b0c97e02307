"""Running the kernels over a stretch of a GF(4) family, and handing what passes to the selection."""

import threading
from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial
from time import perf_counter

import numpy as np

from ...core.code import code_id
from ...core.notation import parse
from ...core.rational import Rational
from ...core.record import Standing
from ...core.reduction.least_expansion import expansion_for
from ..kernels import evaluate, orderly
from ..kernels.canonical_text import spell_classes, twisted
from ..kernels.packed_gf4 import Words
from ..kernels.prune import new_stack
from ..kernels.sample import draw
from ..kernels.workspace import (
    ANY_RANK,
    UNKNOWN,
    UNLIMITED,
    Bar,
    Paths,
    new_algebra,
    new_paths,
    new_trellis,
    shape_of,
)
from .column_space import Space, space_of
from .selection import Selection
from .sharding import IndexRange, ebits_at_rank_zero, uses_generators

# The kernel stops after a batch, so that its codes can raise the bar. Batches grow while the bar stands.
SMALLEST_BATCH, LARGEST_BATCH = 16, 4096
PATIENCE_SECONDS = 0.005

_THREAD = threading.local()
_read = partial(parse, format="gf4")


@dataclass(frozen=True)
class PruningRules:
    """The walk's shortcuts. None changes a result; tests and benchmarks switch them off to show it."""

    mirrors: bool = True
    row_operations: bool = True
    prefix: bool = True
    count: bool = True
    sieve: bool = True
    lookup: bool = True
    probe: bool = True
    inputs: bool = True

    @property
    def flags(self) -> int:
        """The cuts that the kernel switches. The symmetries are left out of its tables instead."""
        return (
            orderly.PREFIX * self.prefix
            | orderly.COUNT * self.count
            | orderly.SIEVE * self.sieve
            | orderly.LOOKUP * self.lookup
            | orderly.PROBE * self.probe
            | orderly.INPUTS * self.inputs
        )


ALL_RULES = PruningRules()


def scan(work: Iterable[IndexRange], selection: Selection, cuts: PruningRules = ALL_RULES) -> None:
    """Offer the selection every code of the ranges that it could keep."""
    put_off = []
    for stretch in work:
        current = _Scan(stretch, selection, cuts)
        if ties := current.run(current.start, may_put_off=selection.family.keep == "best"):
            put_off.append((current, *ties))
    for current, cursor, bar in put_off:
        if current.bar() == bar:
            current.run(cursor, may_put_off=False)


class _Scan:
    def __init__(self, stretch: IndexRange, selection: Selection, cuts: PruningRules) -> None:
        self.part, self.selection, self.cuts, self.family = stretch.part, selection, cuts, selection.family
        self.shape = shape_of(self.family.n, self.part.profile, uses_generators(self.family))
        self.algebra = new_algebra(self.family.n, len(self.part.profile))
        if self.part.draws is None:
            places = stretch.of(range(self._space().ends[-1]))
            self.start, self.stop = map(self._space().matrix_at, (places.start, places.stop))
        else:
            draws = stretch.of(self.part.draws)
            self.start, self.stop = np.array([draws.start]), np.array([draws.stop])

    def run(self, cursor: Words, *, may_put_off: bool) -> tuple[Words, Bar] | None:
        """Scan from the cursor to the end.

        A low bar can have millions of ties. When they slow the scan, it goes on for better codes only. If
        those raise the bar the ties no longer matter; if not, the place and bar to come back to are returned.
        The clock decides only the order of this work, never what is kept.
        """
        batch, bar, put_off = SMALLEST_BATCH, self.bar(), None
        patience = PATIENCE_SECONDS
        while True:
            found = np.empty((batch, evaluate.COLUMNS + self.family.n), np.int64)
            started = perf_counter()
            filled = self._advance(cursor, _past_ties(bar) if put_off else bar, found)
            scanned = perf_counter()
            self._offer(found[:filled])
            patience += (scanned - started) / 2 - (perf_counter() - scanned)
            if self.bar() != bar:
                bar, put_off, patience = self.bar(), None, PATIENCE_SECONDS
                batch = max(batch // 2, SMALLEST_BATCH)
            elif may_put_off and not put_off and patience < 0 and bar.allowance != UNLIMITED:
                # A batch that is not full ended the stretch, so there is nothing to come back to.
                put_off = (cursor.copy(), bar) if filled == batch else None
                batch = SMALLEST_BATCH
            else:
                batch = min(2 * batch, LARGEST_BATCH)
            if filled < len(found):
                return put_off

    def _space(self) -> Space:
        shape, cuts = self.shape, self.cuts
        return space_of(shape.n, self.part.profile, shape.generator, cuts.mirrors, cuts.row_operations)

    def _advance(self, cursor: Words, bar: Bar, found: Words) -> int:
        shape, (paths, trellis) = self.shape, _memory(self.shape.n, self.shape.generator)
        memory = paths, self.algebra, trellis, found
        if self.part.draws is not None:
            return draw(self.family.seed, cursor, self.stop[0], shape, bar, *memory)
        space = self._space()
        stack, flags = new_stack(shape, len(space.columns.words)), self.cuts.flags
        return orderly.walk(
            cursor, self.stop, flags, shape, bar, space.columns, space.symmetries, stack, *memory
        )

    def bar(self) -> Bar:
        # A free distance of 1 means a zero check column, which no family allows.
        rank, least = self.part.rank, max(2, self.family.min_distance or 0)
        last = None if rank is None else self.selection.last(self._entanglement(rank))
        if last is None:
            return Bar(ANY_RANK if rank is None else rank, least, UNLIMITED)
        return Bar(rank or 0, last.free_distance, last.multiplicity // 3)

    def _entanglement(self, rank: int) -> Fraction:
        return Fraction(rank + ebits_at_rank_zero(self.family), self.family.n)

    def _offer(self, found: Words) -> None:
        """Take the rows in groups of equal numbers, the best first, so that the rest may need no look."""
        groups: dict[tuple[int, int, int], list[int]] = {}
        for index, (distance, words, rank) in enumerate(found[:, : evaluate.COLUMNS].tolist()):
            groups.setdefault((-distance, 3 * words, rank), []).append(index)
        for (negated, multiplicity, rank), indices in sorted(groups.items()):
            numbers = self._entanglement(rank), -negated, multiplicity
            if self.selection.admits(*numbers):
                self._offer_ties(found[indices, evaluate.COLUMNS :], rank, numbers)

    def _offer_ties(self, matrices: Words, rank: int, numbers: tuple[Fraction, int, int]) -> None:
        """Millions of codes can tie on distance and multiplicity, so frames and ids are sorted in bulk."""
        # A walk that skips twists leaves them to be added here.
        twists = 3 if self.part.draws is None and self.cuts.mirrors and self.shape.degree else 1
        entries, grams = twisted(np.ascontiguousarray(matrices), twists, self.shape, self.algebra)
        if numbers[1] == UNKNOWN:
            for code in map(_read, self._texts(entries)):
                if all(map(any, zip(*code.rows, strict=True))):
                    self.selection.consider(code)
            return
        by_frame: dict[int, list[int]] = {}
        for index, gram in enumerate(grams.tolist()):
            by_frame.setdefault(self.family.n * _least_expansion(gram, rank), []).append(index)
        for frame, indices in sorted(by_frame.items()):
            if not self.selection.admits(*numbers, frame):
                break
            texts = {code_id(text): text for text in self._texts(entries[indices])}
            for name in sorted(texts)[: self.family.top if self.family.keep == "best" else None]:
                self.selection.offer(Standing(*numbers, frame, name), partial(_read, texts[name]))

    def _texts(self, entries: Words) -> list[str]:
        return spell_classes(entries, self.shape, self.algebra).tobytes().decode().splitlines()


def _past_ties(bar: Bar) -> Bar:
    if bar.allowance == 1:
        return Bar(bar.rank, bar.distance + 1, UNLIMITED)
    return bar._replace(allowance=bar.allowance - 1)


def _memory(n: int, generator: bool) -> tuple[Paths, Words]:
    """Each thread has its own: an abandoned search may still be inside a kernel when the next one starts."""
    if getattr(_THREAD, "shape", None) != (n, generator):
        _THREAD.shape, _THREAD.memory = (n, generator), (new_paths(n), new_trellis(generator))
    memory: tuple[Paths, Words] = _THREAD.memory
    return memory


@lru_cache(maxsize=1 << 17)
def _least_expansion(gram: int, rank: int) -> int:
    """Ω's determinant is the norm of the Gram matrix's, and a code shares its obstruction with its dual."""
    digits = f"{gram:064b}"
    a, b = Rational.from_bits(int(digits[1::2], 2)), Rational.from_bits(int(digits[::2], 2))
    return expansion_for(a * a + a * b + b * b, 2 * rank)
