"""Running the kernels over index ranges of a GF(4) family, and handing what passes to the selection."""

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
from ..kernels import evaluate, orderly, prune
from ..kernels.canonical_text import canonical_texts, twisted
from ..kernels.packed_gf4 import Ints
from ..kernels.prune import new_prefixes
from ..kernels.sample import draw
from ..kernels.workspace import (
    ANY_RANK,
    UNKNOWN,
    UNLIMITED,
    HalfErrors,
    Threshold,
    new_half_errors,
    new_minors,
    new_trellis,
    shape_of,
)
from .column_space import ColumnSpace, column_space
from .selection import Selection
from .sharding import IndexRange, ebits_at_rank_zero, uses_generators

# The kernel stops after a batch, so that its codes can raise the threshold. Batches grow while it stands.
SMALLEST_BATCH, LARGEST_BATCH = 16, 4096
PATIENCE_SECONDS = 0.005

_THREAD = threading.local()
_read = partial(parse, format="gf4")


@dataclass(frozen=True)
class PruningRules:
    """The pruning rules and symmetries. Tests switch each off, to show that no result changes."""

    automorphisms: bool = True
    row_operations: bool = True
    prefix: bool = True
    count: bool = True
    sieve: bool = True
    lookup: bool = True
    probe: bool = True
    inputs: bool = True

    @property
    def flags(self) -> int:
        """The rules that the kernel switches. The symmetries are left out of its tables instead."""
        return (
            prune.PREFIX * self.prefix
            | prune.COUNT * self.count
            | prune.SIEVE * self.sieve
            | prune.LOOKUP * self.lookup
            | prune.PROBE * self.probe
            | prune.INPUTS * self.inputs
        )


ALL_RULES = PruningRules()


def search_gf4(work: Iterable[IndexRange], selection: Selection, rules: PruningRules = ALL_RULES) -> None:
    """Offer the selection every code of the ranges that it could keep."""
    put_off = []
    for index_range in work:
        current = _RangeSearch(index_range, selection, rules)
        if ties := current.run(current.start, may_put_off=selection.family.keep == "best"):
            put_off.append((current, *ties))
    for current, cursor, threshold in put_off:
        if current.threshold() == threshold:
            current.run(cursor, may_put_off=False)


class _RangeSearch:
    def __init__(self, index_range: IndexRange, selection: Selection, rules: PruningRules) -> None:
        self.part, self.selection, self.rules, self.family = (
            index_range.part,
            selection,
            rules,
            selection.family,
        )
        self.shape = shape_of(self.family.n, self.part.profile, uses_generators(self.family))
        self.minors = new_minors(self.family.n, len(self.part.profile))
        if self.part.draws is None:
            places = index_range.of(range(self._space().ends[-1]))
            self.start, self.stop = map(self._space().matrix_at, (places.start, places.stop))
        else:
            draws = index_range.of(self.part.draws)
            self.start, self.stop = np.array([draws.start]), np.array([draws.stop])

    def run(self, cursor: Ints, *, may_put_off: bool) -> tuple[Ints, Threshold] | None:
        """Search from the cursor to the end.

        A low threshold can have millions of ties. When they slow the search, it goes on for better codes
        only. If those raise the threshold the ties no longer matter. If not, the place and threshold to come
        back to are returned.
        The clock decides only the order of this work, never what is kept.
        """
        batch, threshold, put_off = SMALLEST_BATCH, self.threshold(), None
        patience = PATIENCE_SECONDS
        while True:
            found = np.empty((batch, evaluate.COLUMNS + self.family.n), np.int64)
            started = perf_counter()
            filled = self._advance(cursor, _past_ties(threshold) if put_off else threshold, found)
            searched = perf_counter()
            self._offer(found[:filled])
            patience += (searched - started) / 2 - (perf_counter() - searched)
            if self.threshold() != threshold:
                threshold, put_off, patience = self.threshold(), None, PATIENCE_SECONDS
                batch = max(batch // 2, SMALLEST_BATCH)
            elif may_put_off and not put_off and patience < 0 and threshold.max_count != UNLIMITED:
                # A batch that is not full ended the range, so there is nothing to come back to.
                put_off = (cursor.copy(), threshold) if filled == batch else None
                batch = SMALLEST_BATCH
            else:
                batch = min(2 * batch, LARGEST_BATCH)
            if filled < len(found):
                return put_off

    def _space(self) -> ColumnSpace:
        shape, rules = self.shape, self.rules
        return column_space(
            shape.n, self.part.profile, shape.generator, rules.automorphisms, rules.row_operations
        )

    def _advance(self, cursor: Ints, threshold: Threshold, found: Ints) -> int:
        shape, (halves, trellis) = self.shape, _memory(self.shape.n, self.shape.generator)
        memory = halves, self.minors, trellis, found
        if self.part.draws is not None:
            return draw(self.family.seed, cursor, self.stop[0], shape, threshold, *memory)
        space = self._space()
        prefixes, flags = new_prefixes(shape, len(space.columns.packed)), self.rules.flags
        return orderly.generate(
            cursor, self.stop, flags, shape, threshold, space.columns, space.symmetries, prefixes, *memory
        )

    def threshold(self) -> Threshold:
        # A free distance of 1 means a zero check column, which no family allows.
        rank, least = self.part.rank, max(2, self.family.min_distance or 0)
        last = None if rank is None else self.selection.last(self._entanglement(rank))
        if last is None:
            return Threshold(ANY_RANK if rank is None else rank, least, UNLIMITED)
        return Threshold(rank or 0, last.free_distance, last.multiplicity // 3)

    def _entanglement(self, rank: int) -> Fraction:
        return Fraction(rank + ebits_at_rank_zero(self.family), self.family.n)

    def _offer(self, found: Ints) -> None:
        """Take the rows in groups of equal numbers, the best first, so that the rest may need no look."""
        groups: dict[tuple[int, int, int], list[int]] = {}
        for index, (distance, codewords, rank) in enumerate(found[:, : evaluate.COLUMNS].tolist()):
            groups.setdefault((-distance, 3 * codewords, rank), []).append(index)
        for (negated, multiplicity, rank), indices in sorted(groups.items()):
            numbers = self._entanglement(rank), -negated, multiplicity
            if self.selection.admits(*numbers):
                self._offer_ties(found[indices, evaluate.COLUMNS :], rank, numbers)

    def _offer_ties(self, matrices: Ints, rank: int, numbers: tuple[Fraction, int, int]) -> None:
        """Millions of codes can tie on distance and multiplicity, so frames and ids are sorted in bulk."""
        # Orderly generation skips twists, and leaves them to be added here.
        twists = 3 if self.part.draws is None and self.rules.automorphisms and self.shape.degree else 1
        entries, grams = twisted(np.ascontiguousarray(matrices), twists, self.shape, self.minors)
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

    def _texts(self, entries: Ints) -> list[str]:
        return canonical_texts(entries, self.shape, self.minors).tobytes().decode().splitlines()


def _past_ties(threshold: Threshold) -> Threshold:
    if threshold.max_count == 1:
        return Threshold(threshold.rank, threshold.distance + 1, UNLIMITED)
    return threshold._replace(max_count=threshold.max_count - 1)


def _memory(n: int, generator: bool) -> tuple[HalfErrors, Ints]:
    """Each thread has its own: an abandoned search may still be inside a kernel when the next one starts."""
    if getattr(_THREAD, "shape", None) != (n, generator):
        _THREAD.shape, _THREAD.memory = (n, generator), (new_half_errors(n), new_trellis(generator))
    memory: tuple[HalfErrors, Ints] = _THREAD.memory
    return memory


@lru_cache(maxsize=1 << 17)
def _least_expansion(gram: int, rank: int) -> int:
    """Ω's determinant is the norm of the Gram matrix's, and a code shares its obstruction with its dual."""
    digits = f"{gram:064b}"
    a, b = Rational.from_bits(int(digits[1::2], 2)), Rational.from_bits(int(digits[::2], 2))
    return expansion_for(a * a + a * b + b * b, 2 * rank)
