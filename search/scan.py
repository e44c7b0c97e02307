"""Running the kernels over a stretch of a GF(4) family, and handing what passes to the selection."""

from collections.abc import Callable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, partial

import numpy as np

from ..core.code import code_id
from ..core.least import expansion_for
from ..core.notation import parse
from ..core.rational import Rational
from ..core.record import Standing
from .kernels import judge, walk
from .kernels.draw import draw
from .kernels.naming import spell_classes, twisted
from .kernels.narrow import new_stack
from .kernels.state import (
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
from .kernels.words import Words
from .plan import Part, Stretch, ebits_at_rank_zero, uses_generators
from .selection import Selection
from .space import space_of

# The kernel stops after a batch, so that its codes can raise the bar. Batches grow while the bar stands.
SMALLEST_BATCH, LARGEST_BATCH = 16, 4096


@dataclass(frozen=True)
class Cuts:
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
        names = ("prefix", "count", "sieve", "lookup", "probe", "inputs")
        return sum(getattr(walk, name.upper()) for name in names if getattr(self, name))


ALL_CUTS = Cuts()


def scan(stretch: Stretch, selection: Selection, cuts: Cuts = ALL_CUTS) -> None:
    _Scan(stretch.part, selection, cuts).run(stretch)


class _Scan:
    def __init__(self, part: Part, selection: Selection, cuts: Cuts) -> None:
        self.part, self.selection, self.cuts, self.family = part, selection, cuts, selection.family
        self.shape = shape_of(self.family.n, part.profile, uses_generators(self.family))
        self.algebra = new_algebra(self.family.n, len(part.profile))

    def run(self, stretch: Stretch) -> None:
        advance = (
            self._walker(stretch) if self.part.draws is None else self._drawer(stretch.of(self.part.draws))
        )
        batch, bar = SMALLEST_BATCH, self._bar()
        while True:
            found = np.empty((batch, judge.COLUMNS + self.family.n), np.int64)
            filled = advance(bar, found)
            self._offer(found[:filled])
            if filled < batch:
                return
            bar, before = self._bar(), bar
            batch = min(2 * batch, LARGEST_BATCH) if bar == before else max(batch // 2, SMALLEST_BATCH)

    def _walker(self, stretch: Stretch) -> Callable[[Bar, Words], int]:
        shape, cuts = self.shape, self.cuts
        space = space_of(shape.n, self.part.profile, shape.generator, cuts.mirrors, cuts.row_operations)
        places = stretch.of(range(space.ends[-1]))
        cursor, stop = space.matrix_at(places.start), space.matrix_at(places.stop)
        stack, (paths, trellis) = (
            new_stack(shape, len(space.columns.words)),
            _memory(shape.n, shape.generator),
        )
        tables = space.columns, space.symmetries, stack, paths, self.algebra, trellis
        return lambda bar, found: walk.walk(cursor, stop, cuts.flags, shape, bar, *tables, found)

    def _drawer(self, draws: range) -> Callable[[Bar, Words], int]:
        cursor, (paths, trellis) = np.array([draws.start]), _memory(self.shape.n, self.shape.generator)
        return lambda bar, found: draw(
            self.family.seed, cursor, draws.stop, self.shape, bar, paths, self.algebra, trellis, found
        )

    def _bar(self) -> Bar:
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
        for index, (distance, words, rank) in enumerate(found[:, : judge.COLUMNS].tolist()):
            groups.setdefault((-distance, 3 * words, rank), []).append(index)
        for (negated, multiplicity, rank), indices in sorted(groups.items()):
            numbers = self._entanglement(rank), -negated, multiplicity
            if self.selection.admits(*numbers):
                self._offer_ties(found[indices, judge.COLUMNS :], rank, numbers)

    def _offer_ties(self, matrices: Words, rank: int, numbers: tuple[Fraction, int, int]) -> None:
        """Millions of codes can tie on distance and multiplicity, so frames and ids are sorted in bulk."""
        # A walk that skips twists leaves them to be added here.
        twists = 3 if self.part.draws is None and self.cuts.mirrors else 1
        entries, grams = twisted(np.ascontiguousarray(matrices), twists, self.shape, self.algebra)
        if numbers[1] == UNKNOWN:
            for code in map(parse, self._texts(entries)):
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
                self.selection.offer(Standing(*numbers, frame, name), partial(parse, texts[name]))

    def _texts(self, entries: Words) -> list[str]:
        return spell_classes(entries, self.shape, self.algebra).tobytes().decode().splitlines()


@lru_cache(maxsize=2)
def _memory(n: int, generator: bool) -> tuple[Paths, Words]:
    return new_paths(n), new_trellis(generator)


@lru_cache(maxsize=1 << 17)
def _least_expansion(gram: int, rank: int) -> int:
    """Ω's determinant is the norm of the Gram matrix's, and a code shares its obstruction with its dual."""
    digits = f"{gram:064b}"
    a, b = Rational.from_bits(int(digits[1::2], 2)), Rational.from_bits(int(digits[::2], 2))
    return expansion_for(a * a + a * b + b * b, 2 * rank)
