"""The construction of a seed from the states of the joint trellis that were chosen for its memory.

The memory is first described in a basis of its own: for each basis operator, the frame that it sends and the
memory that it leaves when every input is I. Gram-Schmidt then finds its qubits, and the inputs.
"""

from collections.abc import Sequence

from ..algebra.bit_vectors import Span, combine, dot, dots, gram_schmidt, kernel, units
from ..algebra.packing import swap_planes
from .joint_trellis import BranchBasis, JointTrellis
from .seed import Seed, integers_of


class _Memory:
    """A basis of the Pauli operators on a seed's memory, while the seed is being built.

    For each basis operator, `frames` holds the frame that it sends when every input is I, `steps` the
    operator that it leaves in the memory, and `products` its symplectic products with the basis. Any other
    operator is given by its coordinates in the basis.
    """

    def __init__(self, joint: JointTrellis, states: Sequence[int]) -> None:
        self._states = states
        coordinates = Span(states, units(len(states)))
        self.frames = [joint.frame(state) for state in states]
        self.steps = [coordinates.image(joint.step(state)) for state in states]
        self.products = [
            sum(joint.product(state, other) << j for j, other in enumerate(states)) for state in states
        ]

    def cover(self, trellis: BranchBasis) -> list[tuple[int, int]]:
        """Add basis operators until every state of the trellis has an operator that stands for it.

        Returns:
            The branches from the trellis's zero state, each as the memory that it leaves and its frame.
        """
        parts, basis = [state & trellis.mask for state in self._states], units(len(self._states))
        operators = Span(parts, basis)
        for start, frame, end in trellis.branches:
            if operators.add(start, 1 << len(self.steps)):
                self._add(frame, operators.image(end))
        first_frames = [(operators.image(end), frame) for start, frame, end in trellis.branches if not start]
        # Several operators may stand for the zero state.
        return first_frames + [(operator, 0) for operator in kernel(basis, parts)]

    def _add(self, frame: int, step: int) -> None:
        """Add a basis operator that sends `frame` and leaves the operator `step` in the memory.

        A Clifford keeps symplectic products, so the new operator's products follow from those two.
        """
        products = dots(swap_planes(frame), self.frames) ^ dots(combine(self.products, step), self.steps)
        for j in range(len(self.products)):
            self.products[j] |= dot(products, 1 << j) << len(self.products)
        self.frames.append(frame)
        self.steps.append(step)
        self.products.append(products)


def construct(joint: JointTrellis, states: Sequence[int]) -> Seed:
    """A non-catastrophic seed whose memory holds `states`, the basis that `memory_search.choose` gives."""
    memory = _Memory(joint, states)
    first_frames, _ = map(memory.cover, joint.trellises)
    bits = len(memory.steps)
    basis, _ = gram_schmidt(units(bits), lambda operator: combine(memory.products, operator))
    as_pauli = Span(basis, units(bits))

    def output(step: int, frame: int) -> int:
        return as_pauli.image(step) | frame << bits

    images = [output(combine(memory.steps, operator), combine(memory.frames, operator)) for operator in basis]
    # The generators' first frames, once they commute with the memory's images, are the ebits and ancillas.
    pairs, ancillas = gram_schmidt([*images, *(output(step, frame) for step, frame in first_frames)])
    everything, _ = gram_schmidt([*pairs, *ancillas, *units(bits + 2 * joint.qubits)])
    ebits, checked = pairs[bits:], len(pairs) + 2 * len(ancillas)
    information = everything[checked:]
    integers = integers_of([*images, *information, *everything[len(pairs) : checked], *ebits])
    return Seed(bits // 2, len(information) // 2, len(ancillas), len(ebits) // 2, integers)
