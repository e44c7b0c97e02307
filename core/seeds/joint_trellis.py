"""The joint trellis of a code's generators and of its errors with no syndrome.

When every input is I, a seed's memory sends a sequence of frames. In a seed of low memory, most such
sequences can continue both a product of generators and an error with no syndrome, so they are paths in both
trellises at once.

A *tail* is what remains of a row after some of its frames. A *state* of the joint trellis is a state of each
of the two trellises, packed like a Pauli. Its z bits say which of the generators' tails are still to be sent.
Its x bits are the products of those tails with what the error has still to send.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from flint import nmod_mat, nmod_poly

from ..algebra import packing
from ..algebra.bit_vectors import Span, dot, units
from ..algebra.minimal_basis import commutant, minimal_basic
from ..code import Code
from .state_diagram import StateDiagram


class Branch(NamedTuple):
    """A branch of a trellis: the state that it leaves, the frame that it sends, and the next state."""

    start: int
    frame: int
    end: int


class BranchBasis(NamedTuple):
    """A basis of the branches of one trellis, and the mask of the bits that the trellis's states use.

    The branches are the frames of a minimal basic matrix's rows, with each row's last frame first.
    """

    branches: list[Branch]
    mask: int


class JointTrellis:
    """The trellis of the sequences that continue both a product of generators and an error with no syndrome.

    Only the states from which a path can go on for ever are kept. One such path is fixed for each state, and
    `frame` and `step` follow it.

    Attributes:
        qubits: The qubits in a frame.
        state_bits: The dimension of the states of either of the two trellises.
        trellises: The trellis of the generators, and the trellis of the errors with no syndrome.
        finite: A basis of the states whose path reaches the zero state.
        endless: Further states that complete `finite` to a basis of all. A finite-depth code has none.
    """

    def __init__(self, code: Code, l: int) -> None:
        self.qubits, width = l * code.n, 2 * l * code.n
        # The expansion of a minimal basic matrix is minimal basic.
        generators = packing.expand(minimal_basic(code.rows), l)
        errors = packing.expand(commutant(code.rows, 2 * code.n), l)
        tails = list(_tails(generators, width))
        self.state_bits = len(tails)
        z_states = {tail: 1 << 2 * i for i, tail in enumerate(tails)}
        x_states = {
            tail: sum(dot(packing.swap_planes(tail), other) << 2 * i + 1 for i, other in enumerate(tails))
            for tail in _tails(errors, width)
        }
        z_bits = sum(z_states.values())
        self.trellises = (
            BranchBasis(_branches(generators, z_states, width), z_bits),
            BranchBasis(_branches(errors, x_states, width), z_bits << 1),
        )
        self._diagram = diagram = self._common_edges().endless()
        states = Span()
        finite = list(diagram.grow_backward(states))
        endless = [edge for edge in diagram.edges if states.add(diagram.start(edge))]
        self.finite, self.endless = list(map(diagram.start, finite)), list(map(diagram.start, endless))
        self._edge = Span(self.finite + self.endless, finite + endless)

    def frame(self, state: int) -> int:
        """The frame that the path from this state sends first."""
        return self._diagram.label(self._edge.image(state))

    def step(self, state: int) -> int:
        """The state that the path from this state reaches after one frame."""
        return self._diagram.end(self._edge.image(state))

    def product(self, first: int, second: int) -> int:
        """The symplectic product of the first state's tail of generators with the second's error tail."""
        return dot(first & self.trellises[0].mask, second >> 1)

    def characteristic_polynomial(self) -> nmod_poly:
        """The characteristic polynomial of the linear map `step`, on the states modulo the finite ones."""
        size = len(self.endless)
        coordinates = Span(self.endless + self.finite, units(size))
        rows = [coordinates.image(self.step(state)) for state in self.endless]
        return nmod_mat(size, size, [row >> j & 1 for row in rows for j in range(size)], 2).charpoly()

    def _common_edges(self) -> StateDiagram:
        """The state diagram whose edges are pairs of branches, one of each trellis, with equal frames."""
        generators, errors = (trellis.branches for trellis in self.trellises)
        # The two frames of a pair are equal, so one of them is label enough.
        edges = [*generators, *(branch._replace(frame=0) for branch in errors)]
        both = StateDiagram.of(2 * self.state_bits, edges)
        return both.where_zero(branch.frame for branch in (*generators, *errors))


def _tails(rows: Sequence[int], width: int) -> Iterator[int]:
    """Yield what remains of each packed row after each of its frames but the last.

    The tails of a minimal basic matrix are independent.
    """
    return (row >> t * width for row in rows for t in range(1, packing.last_frame(row, width) + 1))


def _branches(rows: Sequence[int], states: dict[int, int], width: int) -> list[Branch]:
    """A branch for each frame of each row, last frame first. `states` maps each tail to its state."""
    rests = (row >> t * width for row in rows for t in range(packing.last_frame(row, width), -1, -1))
    return [
        Branch(states.get(rest, 0), rest & (1 << width) - 1, states.get(rest >> width, 0)) for rest in rests
    ]
