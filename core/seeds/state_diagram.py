"""State diagrams whose edges form a linear space, so that a basis stands for all of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ..algebra.bit_vectors import Span, kernel


@dataclass(frozen=True)
class StateDiagram:
    """A basis of the edges. From its lowest bit, an edge holds its start, its end and its label."""

    state_bits: int
    edges: list[int]

    @classmethod
    def of(cls, state_bits: int, edges: Iterable[tuple[int, int, int]]) -> StateDiagram:
        """The diagram that these (start, label, end) span."""
        packed = [start | (end | label << state_bits) << state_bits for start, label, end in edges]
        return cls(state_bits, packed)

    def start(self, edge: int) -> int:
        return edge & (1 << self.state_bits) - 1

    def end(self, edge: int) -> int:
        return self.start(edge >> self.state_bits)

    def label(self, edge: int) -> int:
        return edge >> 2 * self.state_bits

    @property
    def starts(self) -> Span:
        """The states that some edge leaves."""
        return Span(map(self.start, self.edges))

    def where_zero(self, images: Iterable[int]) -> StateDiagram:
        """The edges that a linear map takes to zero. `images` has its value on each edge of the basis."""
        return replace(self, edges=kernel(self.edges, images))

    def ending_in(self, states: Span) -> StateDiagram:
        """The edges that end in a subspace of the states."""
        return self.where_zero(states.residue(self.end(edge)) for edge in self.edges)

    def endless(self) -> StateDiagram:
        """The edges from which a path can go on for ever."""
        diagram = self
        while len((fewer := diagram.ending_in(diagram.starts)).edges) < len(diagram.edges):
            diagram = fewer
        return diagram

    def grow_backward(self, states: Span) -> Iterator[int]:
        """Add to `states` all states that have a path into them, and yield an edge for each new dimension.

        Such an edge leaves the new state, and ends among those that were there before it.
        """
        while new := [edge for edge in self.ending_in(states).edges if states.add(self.start(edge))]:
            yield from new
