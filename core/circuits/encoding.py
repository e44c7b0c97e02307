"""An encoder and its decoder as data: the qubits' roles, the gates, and the operators that follow from them.

check.py and the Stim export read an `Encoding`. circuit.py builds one, and adds the ways to write it out.
"""

from dataclasses import dataclass
from functools import cached_property

from ..algebra.minimal_basis import Row
from ..algebra.rational_matrix import Matrix
from ..code import Code, expanded
from .gates import Cost, Gate, cost
from .tableau import Tableau


@dataclass(frozen=True)
class Qubits:
    """The numbers of a frame's qubits, by their role before encoding. bob[i] and ebit[i] are a Bell pair."""

    bob: tuple[int, ...]
    ebit: tuple[int, ...]
    ancilla: tuple[int, ...]
    information: tuple[int, ...]

    @property
    def count(self) -> int:
        """The number of qubits in a frame, Bob's included."""
        return len(self.bob) + len(self.ebit) + len(self.ancilla) + len(self.information)


@dataclass(frozen=True)
class Encoding:
    """The gates of a code's encoder and decoder, each in the order in which they act.

    Bob's qubits are numbered first. After encoding, Alice's are the columns of the expanded check matrix.
    `added_rows` are the generators that the expansion needed beside the code's own.
    """

    code: Code
    expansion: int
    qubits: Qubits
    encoder: tuple[Gate, ...]
    decoder: tuple[Gate, ...]
    added_rows: tuple[Row, ...] = ()

    @property
    def added(self) -> int:
        """The number of added generators."""
        return len(self.added_rows)

    @cached_property
    def completed(self) -> Code:
        """The code that is encoded, on `frame` qubits: the expanded generators, then any added ones."""
        return Code(expanded(self.code, self.expansion).rows + self.added_rows)

    @property
    def frame(self) -> int:
        """The number of qubits that Alice sends in each frame."""
        return self.expansion * self.code.n

    @property
    def finite_depth(self) -> bool:
        """Whether the encoder has finite depth, which puts the completed code in the paper's first class.

        If this encoder has infinite depth, so has every encoder of the completed code.
        """
        return all(gate.name != "INVERSE" for gate in self.encoder)

    @property
    def encoder_cost(self) -> Cost:
        """The encoder's numbers of gates in each frame, and the frames that it must hold at once."""
        return cost(self.encoder)

    @property
    def decoder_cost(self) -> Cost:
        """The decoder's numbers of gates in each frame, and the frames that it must hold at once."""
        return cost(self.decoder)

    @cached_property
    def measured(self) -> Matrix:
        """The finite-weight stabilizers that Bob measures, as rows [Z | X] on all qubits.

        On Alice's qubits they are the rows of the completed code, in order.
        """
        checks = self.completed.checks
        size = self.qubits.count
        before = Tableau.from_matrix(checks, size).undo_all(self.encoder).matrix()
        # Before encoding, a stabilizer has the same letter on both halves of a Bell pair.
        return tuple(
            (
                *(unencoded[qubit] for qubit in self.qubits.ebit),
                *row[: self.frame],
                *(unencoded[size + qubit] for qubit in self.qubits.ebit),
                *row[self.frame :],
            )
            for row, unencoded in zip(checks, before, strict=True)
        )

    @cached_property
    def logical(self) -> Matrix:
        """The logical Z and then X of each information qubit, as finite-weight rows [Z | X] on all qubits."""
        if not self.qubits.information:
            return ()
        return Tableau.of_qubits(self.qubits.information, self.qubits.count).undo_all(self.decoder).matrix()


def observable_rows(circuit: Encoding, basis: str) -> Matrix:
    """The logical operators that an experiment reads out in the basis Z or X, on Alice's qubits alone."""
    ebits, size = len(circuit.qubits.bob), circuit.qubits.count
    return tuple((*row[ebits:size], *row[size + ebits :]) for row in circuit.logical["ZX".index(basis) :: 2])
