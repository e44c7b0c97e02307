"""Running the walk over index ranges of a GF(4) or additive space, and offering the codes found."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial

import numpy as np

from ...core.code import code_id, read_frames
from ...core.kernels.words import Ints
from ...core.record import Standing
from ..selection.selection import Selection
from .clock import Clock
from .column_space import ColumnSpace, column_space
from .dimensions import Dimensions
from .kernels import rules as flags
from .kernels.sample import draw
from .kernels.workspace import UNKNOWN, Goal, new_minors, thread_memory
from .kind import MatrixKind
from .matrix_code import has_idle_qubit
from .parts import IndexRange, Reach
from .threshold_search import ThresholdSearch, run_searches


@dataclass(frozen=True)
class PruningRules:
    """A switch for each pruning rule and symmetry. Tests switch each off, to show that no result changes."""

    automorphisms: bool = True
    row_operations: bool = True
    prefix: bool = True
    count: bool = True
    sieve: bool = True
    lookup: bool = True
    gram_rank: bool = True
    inputs: bool = True
    short_codewords: bool = True

    @property
    def flags(self) -> int:
        """The rules that are switched on, as the bit flags of the same names in `kernels.rules`.

        The two symmetries have no flag. They are switched off by leaving them out of the walk's tables.
        """
        return sum(getattr(flags, name.upper(), 0) for name, is_on in vars(self).items() if is_on)


ALL_RULES = PruningRules()


def search_ranges(
    kind: MatrixKind,
    size: Dimensions,
    work: Iterable[IndexRange],
    selection: Selection,
    rules: PruningRules = ALL_RULES,
    clock: Clock | None = None,
    may_put_off: bool = True,
) -> list[Reach]:
    """Search the index ranges as `PrunedSpace.search_until` does. With no clock, it searches them all."""
    searches = (_RangeSearch(kind, size, index_range, selection, rules) for index_range in work)
    return run_searches(searches, clock or Clock(), may_put_off)


class _RangeSearch(ThresholdSearch):
    """The branch and bound through one index range of a GF(4) or additive space, or through its draws."""

    def __init__(
        self,
        kind: MatrixKind,
        size: Dimensions,
        index_range: IndexRange,
        selection: Selection,
        rules: PruningRules,
    ) -> None:
        self.kind, self.size, self.rules = kind, size, rules
        (self.profile, rank), self.draws = index_range.part.name, index_range.part.draws
        self.shape = kind.shape_of(size.n, self.profile, size.uses_generators)
        self.minors = new_minors(size.width, rows := len(self.profile))
        scalars = self.shape.scalars
        super().__init__(
            index_range, selection, rank=rank, full_rank=rows, floor=kind.floor, scalars=scalars, width=size.n
        )

    def _space(self) -> ColumnSpace:
        """The walk's tables for the range's profile."""
        shape, rules = self.shape, self.rules
        return column_space(
            self.kind, shape.n, self.profile, shape.generator, rules.automorphisms, rules.row_operations
        )

    def _advance(self, goal: Goal, found: Ints, alarm: Ints) -> int:
        memory, count = thread_memory(self.shape, self.minors), 0 if self.draws else self._space().ends[-1]
        place, stop = (int(self.index_range.place_at(share, count)) for share in (self.reached, self.stop))
        if self.draws:
            cursor = np.array([place])
            filled = draw(self.draws.seed, cursor, stop, self.shape, goal, memory, found, alarm)
            place = int(cursor[0])
        else:
            space = self._space()
            cursor = space.matrix_at(place)
            filled = space.walk(cursor, space.matrix_at(stop), self.rules.flags, goal, memory, found, alarm)
            place = space.place_of(cursor)
        self.reached = self.index_range.share_at(place, count) if place < stop else self.stop
        return filled

    def _entanglement(self, rank: int) -> Fraction:
        return self.size.entanglement(rank)

    def _offer_ties(self, matrices: Ints, rank: int, standing: Standing) -> None:
        """Offer the selection the canonical forms of matrices that tie on distance and multiplicity.

        Millions of codes can tie, so they are sorted in bulk by least frame and id, and only the first are
        offered.
        """
        kind, shape, skipped = self.kind, self.shape, self.draws is None and self.rules.automorphisms
        codes, expansions = kind.expansions(np.ascontiguousarray(matrices), rank, skipped, shape, self.minors)
        if standing.free_distance == UNKNOWN:
            for code in map(read_frames, kind.names(codes, shape, self.minors)):
                if not has_idle_qubit(code):
                    self.selection.consider(code)
            return
        by_frame: dict[int, list[int]] = {}
        for index, expansion in enumerate(expansions):
            by_frame.setdefault(self.size.n * expansion, []).append(index)
        for frame, indices in sorted(by_frame.items()):
            if not self.selection.admits(replace(standing, frame=frame)):
                break
            named = [(code_id(text), text) for text in kind.names(codes[indices], shape, self.minors)]
            for name, text in sorted(set(named))[: self.wanted.top] if self.wanted.keep == "best" else named:
                self.selection.offer(replace(standing, frame=frame, id=name), partial(read_frames, text))
