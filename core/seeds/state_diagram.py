"""State diagrams whose edges form a linear space, so that a basis stands for all of them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ..algebra.bit_vectors import Span, kernel


@dataclass(frozen=True)
class StateDiagram:
    """A state diagram whose edges form a linear space over GF(2), held as a basis of that space.

    An edge is an integer. From the lowest bit up, it holds its start state, its end state and its label.
    """

    state_bits: int
    edges: list[int]

    @classmethod
    def of(cls, state_bits: int, edges: Iterable[tuple[int, int, int]]) -> StateDiagram:
        """The diagram that is spanned by edges given as (start, label, end)."""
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
        """The space of the states that some edge leaves."""
        return Span(map(self.start, self.edges))

    def where_zero(self, images: Iterable[int]) -> StateDiagram:
        """The diagram of the edges that a linear map takes to zero.

        `images` has the map's value on each edge of the basis.
        """
        return replace(self, edges=kernel(self.edges, images))

    def ending_in(self, states: Span) -> StateDiagram:
        """The diagram of the edges that end in this subspace of the states."""
        return self.where_zero(states.residue(self.end(edge)) for edge in self.edges)

    def endless(self) -> StateDiagram:
        """The diagram of the edges from which a path can go on for ever."""
        diagram = self
        while len((fewer := diagram.ending_in(diagram.starts)).edges) < len(diagram.edges):
            diagram = fewer
        return diagram

    def grow_backward(self, states: Span) -> Iterator[int]:
        """Add to `states` every state with a path into them, and yield an edge for each new dimension.

        Each yielded edge leaves the new state, and ends in a state that the space held before.
        """
        while new := [edge for edge in self.ending_in(states).edges if states.add(self.start(edge))]:
            yield from new
