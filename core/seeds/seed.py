"""A seed transformation, the code that it encodes, and whether it is catastrophic or recursive."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import combinations
from operator import index
from typing import TYPE_CHECKING, SupportsIndex

from ..algebra import packing
from ..algebra.bit_vectors import Span, dot
from ..algebra.minimal_basis import minimal_basic
from ..code import Code
from ..errors import InputError
from .state_diagram import StateDiagram

if TYPE_CHECKING:
    import stim

MAX_FRAME = 64
MAX_MEMORY_QUBITS = 128


@dataclass(frozen=True)
class Seed:
    """A seed transformation: a Clifford that is applied in every frame, to a memory and the frame's qubits.

    The inputs are the memory, the information qubits, the ancillas and Alice's halves of the ebits, in that
    order. The outputs are the memory and then the frame. `str` gives the text that `parse` reads.

    Attributes:
        memory: m, the qubits that the device keeps between frames.
        information: k, the information qubits in a frame.
        ancillas: a, the qubits in a frame that start in |0⟩.
        ebits: c, the ebits in a frame.
        integers: The images of Z on each of the N = m + k + a + c inputs, and then those of X. Each is the
            2N bits [Z | X], with the first qubit highest.

    Raises:
        InputError: The counts do not fit the integers, or those are not a Clifford.

    >>> seed = Seed(1, 1, 0, 1, (20, 50, 46, 53, 13, 29))
    >>> seed.to_code(), seed.catastrophic, seed.recursive
    (<Code XZ|YI; YX|IY>, False, True)
    """

    memory: int
    information: int
    ancillas: int
    ebits: int
    integers: tuple[int, ...]

    def __post_init__(self) -> None:
        # NumPy's integers would overflow in the shifts.
        for name in ("memory", "information", "ancillas", "ebits"):
            object.__setattr__(self, name, _whole_number(getattr(self, name), f"the count of {name}"))
        object.__setattr__(self, "integers", tuple(_whole_number(i, "an integer") for i in self.integers))
        self._check_sizes()
        self._check_products()

    @staticmethod
    def from_tableau(tableau: stim.Tableau, memory: int, information: int, ancillas: int, ebits: int) -> Seed:
        """The seed whose Clifford is a Stim tableau. Signs are dropped, as they change no parameter.

        Args:
            tableau: The Clifford. Its inputs and outputs must be in a seed's order, with the memory first.
            memory: m, the qubits that the device keeps between frames.
            information: k, the information qubits in a frame.
            ancillas: a, the qubits in a frame that start in |0⟩.
            ebits: c, the ebits in a frame.

        >>> import stim
        >>> Seed.from_tableau(stim.Tableau.from_named_gate("CX"), 0, 1, 1, 0).to_code()
        <Code ZZ>
        """
        import stim

        if not isinstance(tableau, stim.Tableau):
            raise InputError(
                f"the tableau is of type {type(tableau).__name__}; give a stim.Tableau, "
                "as stim.Tableau.from_circuit makes"
            )
        qubits = range(len(tableau))
        images = (
            image.to_numpy() for image in (*map(tableau.z_output, qubits), *map(tableau.x_output, qubits))
        )
        integers = tuple(int("".join(str(int(bit)) for bit in (*z, *x)), 2) for x, z in images)
        return Seed(memory, information, ancillas, ebits, integers)

    @property
    def frame(self) -> int:
        """The number of qubits that Alice sends in each frame, k + a + c."""
        return self.information + self.ancillas + self.ebits

    @cached_property
    def catastrophic(self) -> bool:
        """Whether the encoder is catastrophic, so that a finite error can spoil endlessly many qubits.

        That is so if its state diagram has a cycle that sends only I, but takes a logical input other than I.
        """
        # A Clifford can be run backward, so a path that sends I for ever is a cycle.
        cycles = self._sending_nothing(
            self._diagram([*self._logical_inputs, *self._ancilla_inputs])
        ).endless()
        return any(map(cycles.label, cycles.edges))

    @cached_property
    def recursive(self) -> bool:
        """Whether the encoder is recursive: it turns X, Y and Z on any information qubit into endless output.

        The output must stay endless whatever stabilizers of the ancillas are added to it.

        A seed with no information qubit is not recursive.
        """
        diagram = self._diagram(self._ancilla_inputs)
        can_end = self._sending_nothing(diagram).endless().starts
        list(diagram.grow_backward(can_end))
        after = [self._memory_of(self._images[bit]) for bit in self._logical_inputs]
        singles = [state for z, x in zip(after[::2], after[1::2], strict=True) for state in (z, x, z ^ x)]
        return bool(singles) and not any(state in can_end for state in singles)

    def to_code(self) -> Code:
        """The code that the seed encodes, given by a minimal basic check matrix.

        Its generators are what the ancillas' Z and the ebits' Z and X become. Raises InputError if the seed
        has neither ancillas nor ebits.
        """
        if not self.ancillas + self.ebits:
            raise InputError("the seed has no ancilla and no ebit, so it has no checks; give a > 0 or c > 0")
        diagram = self._diagram([*self._ancilla_inputs, *self._ebit_inputs])
        edges = list(diagram.grow_backward(Span()))
        homeward = Span(map(diagram.start, edges), edges)
        rows = []
        # Each input, followed by those that clear the memory soonest, is a generator of finite weight.
        for edge in diagram.edges[2 * self.memory :]:
            row, delay = diagram.label(edge), 0
            while edge := homeward.image(diagram.end(edge)):
                delay += 2 * self.frame
                row |= diagram.label(edge) << delay
            rows.append(packing.to_row(row, 2 * self.frame))
        return Code(minimal_basic(rows))

    def to_tableau(self) -> stim.Tableau:
        """The Clifford as a Stim tableau with every sign positive. Its `to_circuit()` gives the gates.

        >>> print(Seed(1, 1, 0, 1, (20, 50, 46, 53, 13, 29)).to_tableau().z_output(0))
        +XZ_
        """
        import stim

        width = len(self._images)
        images = [stim.PauliString(packing.to_frames(image, width)) for image in self._images]
        return stim.Tableau.from_conjugated_generators(xs=images[1::2], zs=images[::2])

    def __str__(self) -> str:
        return f"seed({self._counts}): {', '.join(map(str, self.integers))}"

    @cached_property
    def _images(self) -> list[int]:
        return images_of(self.integers)

    @property
    def _logical_inputs(self) -> range:
        """The places in `_images` of the information qubits' Z and X."""
        return range(2 * self.memory, 2 * (self.memory + self.information))

    @property
    def _ancilla_inputs(self) -> range:
        """The places in `_images` of the ancillas' Z."""
        return range(self._logical_inputs.stop, self._ebit_inputs.start, 2)

    @property
    def _ebit_inputs(self) -> range:
        """The places in `_images` of the ebits' Z and X."""
        return range(len(self.integers) - 2 * self.ebits, len(self.integers))

    def _memory_of(self, pauli: int) -> int:
        """The part of a packed Pauli that acts on the memory."""
        return pauli & (1 << 2 * self.memory) - 1

    def _diagram(self, inputs: Sequence[int]) -> StateDiagram:
        """The seed's state diagram when only the given inputs, which are places in `_images`, may be used.

        Its basis has an edge for each bit of the memory, and then one for each input. An edge's label is the
        frame that is sent, with any logical input in the bits above the frame.
        """
        bits, edges = 2 * self.memory, []
        for bit in (*range(bits), *inputs):
            image, logical = self._images[bit], (bit in self._logical_inputs) << bit
            label = image >> bits | logical << 2 * self.frame
            edges.append((self._memory_of(1 << bit), label, self._memory_of(image)))
        return StateDiagram.of(bits, edges)

    def _sending_nothing(self, diagram: StateDiagram) -> StateDiagram:
        """The part of a state diagram whose edges send only I."""
        return diagram.where_zero(diagram.label(edge) & (1 << 2 * self.frame) - 1 for edge in diagram.edges)

    @property
    def _counts(self) -> str:
        return f"m={self.memory}, k={self.information}, a={self.ancillas}, c={self.ebits}"

    def _check_sizes(self) -> None:
        if not 1 <= self.frame <= MAX_FRAME or self.memory > MAX_MEMORY_QUBITS:
            raise InputError(
                f"the seed has m = {self.memory} and a frame of k + a + c = {self.frame} qubits; give a "
                f"frame from 1 to the limit of {MAX_FRAME}, and m up to the limit of {MAX_MEMORY_QUBITS}"
            )
        qubits, given = self.memory + self.frame, len(self.integers)
        if given != 2 * qubits:
            remedy = f"correct the integers, or make the counts add up to {given // 2}"
            raise InputError(
                f"{self._counts} add up to {qubits} qubits, which take {2 * qubits} integers, but there "
                f"{'is' if given == 1 else 'are'} {given}; "
                + (remedy if given and given % 2 == 0 else "give the image of each Z, and then of each X")
            )
        for place, value in enumerate(self.integers):
            if value.bit_length() > given:
                raise InputError(
                    f"{self._describe(place)} has {value.bit_length()} bits, but a Pauli on {qubits} qubits "
                    f"has {given}; give a number below 2^{given}"
                )

    def _check_products(self) -> None:
        """Raise InputError unless the images commute and anticommute as those of a Clifford must."""
        qubits = len(self.integers) // 2
        swapped = [value >> qubits | (value & (1 << qubits) - 1) << qubits for value in self.integers]
        for first, second in combinations(range(2 * qubits), 2):
            if (found := dot(self.integers[first], swapped[second])) != (second == first + qubits):
                verbs = "commute", "anticommute"
                raise InputError(
                    f"the integers are not a Clifford: {self._describe(first)} and {self._describe(second)} "
                    f"{verbs[found]}, but must {verbs[1 - found]}; give the images of Z1 to Z{qubits} and "
                    f"then of X1 to X{qubits}, each as the bits [Z | X] with the first qubit highest"
                )

    def _describe(self, place: int) -> str:
        """The name of the integer at this place for an error message, such as "the image of Z1 (20)"."""
        plane, qubit = divmod(place, len(self.integers) // 2)
        value = f" ({self.integers[place]})" if self.integers[place] < 10**20 else ""
        return f"the image of {'ZX'[plane]}{qubit + 1}{value}"


def images_of(integers: Sequence[int]) -> list[int]:
    """A seed's images of Z and X on the first qubit, then on the second, and so on, as packed Paulis."""
    qubits = len(integers) // 2
    rows = [packing.from_row(tuple(map(int, f"{value:0{2 * qubits}b}"))) for value in integers]
    return [row for pair in zip(rows[:qubits], rows[qubits:], strict=True) for row in pair]


def integers_of(images: Sequence[int]) -> tuple[int, ...]:
    """A seed's `integers` for these packed images: the inverse of `images_of`."""
    rows = (packing.to_row(image, len(images)) for image in (*images[::2], *images[1::2]))
    return tuple(int("".join(map(str, row)), 2) for row in rows)


def _whole_number(value: SupportsIndex, name: str) -> int:
    if not isinstance(value, SupportsIndex) or index(value) < 0:
        raise InputError(f"{name} in the seed is {value!r}; give a whole number, 0 or more")
    return index(value)
