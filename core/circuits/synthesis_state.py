"""The state of a synthesis: the rows still to be reduced, and the gates found so far."""

from collections.abc import Sequence
from random import Random

from ..algebra.packing import every_nth_bit, first_bit, last_frame, set_bits
from .gates import Gate, GateName
from .tableau import Tableau


class SynthesisState:
    """An encoder under construction: the rows still to be reduced, and the gates undone on them so far.

    `undone` lists the gates in reverse, from the encoder's last gate on. A delay only renumbers a qubit's
    frames, so it is not recorded as a gate. It changes the powers of the gates that are recorded later.
    """

    def __init__(self, qubits: int, rng: Random, jitter: float) -> None:
        self.qubits = qubits
        self.undone: list[Gate] = []
        self.tableau = Tableau([0], qubits)
        self._delays = [0] * qubits
        self._rng, self._jitter = rng, jitter

    def load(self, rows: Sequence[int]) -> None:
        """Replace the rows by these packed rows, and keep the gates found so far."""
        self.tableau = Tableau(rows, self.qubits)

    def undo(self, name: GateName, qubits: tuple[int, ...], powers: Sequence[int] = ()) -> None:
        """Undo a gate on the rows, and record the gate."""
        self.tableau.undo(Gate(name, qubits, tuple(powers)))
        skew = self._delays[qubits[0]] - self._delays[qubits[-1]]
        self.undone.append(Gate(name, qubits, tuple(power + skew for power in powers)))

    def delay(self, qubit: int, frames: int) -> None:
        """Delay one qubit of every row by a number of frames."""
        self.tableau.delay(qubit, frames)
        self._delays[qubit] += frames

    def tie_breaker(self) -> float:
        """A random amount to add to a score, so that attempts with other seeds make other choices."""
        return self._jitter * self._rng.random()

    def entry(self, column: int) -> list[int]:
        """The frames in which row 0 has a one in this column, counted from the tableau's lowest frame."""
        bits, height = self.tableau.columns[column], self.tableau.height
        return [position // height for position in set_bits(bits & every_nth_bit(height, bits.bit_length()))]

    def letters(self, frame: int) -> dict[int, int]:
        """Row 0's letters other than I in one frame, by qubit. A letter is numbered z + 2x."""
        bit, columns = 1 << frame * self.tableau.height, self.tableau.columns
        return {
            qubit: bool(z & bit) + 2 * bool(x & bit)
            for qubit, (z, x) in enumerate(zip(columns[::2], columns[1::2], strict=True))
            if (z | x) & bit
        }

    def extent(self) -> tuple[int, int]:
        """The first and the last frame in which row 0 is not the identity."""
        bits, height = 0, self.tableau.height
        for column in self.tableau.columns:
            bits |= column
        bits &= every_nth_bit(height, bits.bit_length())
        return first_bit(bits) // height, last_frame(bits, height)
