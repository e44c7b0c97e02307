"""Rows of Pauli sequences, stored by column so that a gate costs a few operations on integers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from ..algebra.packing import from_vector, to_vector, transpose
from ..algebra.rational_matrix import Matrix
from .gates import Gate


class Tableau:
    """A matrix of Pauli sequences on which gates can be undone, stored as one integer for each column.

    Column 2q holds the z of qubit q, and column 2q + 1 its x. Row r's coefficient of D^t is bit (t +
    origin)·height + r of a column, where `height` is the number of rows.
    """

    def __init__(self, rows: Sequence[int], qubits: int) -> None:
        self.height = len(rows)
        self.origin = 0
        self.columns = transpose(rows, 2 * qubits)

    @classmethod
    def of_qubits(cls, chosen: Sequence[int], qubits: int) -> Tableau:
        """The tableau whose rows are Z and then X on each chosen qubit of frame 0."""
        return cls([1 << 2 * qubit + plane for qubit in chosen for plane in (0, 1)], qubits)

    @classmethod
    def from_matrix(cls, matrix: Matrix, qubits: int) -> Tableau:
        """The tableau of rows [Z | X] of Laurent polynomials. Narrower rows act on the last qubits."""
        rows = [from_vector(row, qubits) for row in matrix]
        origin = max(0, *(-start for _, start in rows))
        tableau = cls([packed << 2 * qubits * (start + origin) for packed, start in rows], qubits)
        tableau.origin = origin
        return tableau

    def matrix(self) -> Matrix:
        """The rows as Laurent polynomials [Z | X]."""
        return tuple(to_vector(packed, len(self.columns), -self.origin) for packed in self.packed_rows())

    def packed_rows(self) -> list[int]:
        """The rows as packed Pauli rows, each delayed by `origin` frames."""
        return transpose(self.columns, self.height)

    def undo(self, gate: Gate) -> None:
        """Turn each row into the operator that the gate maps to it."""
        self._make_room(gate.qubits, gate.powers)
        columns, times = self.columns, self._times
        a, b = 2 * gate.qubits[0], 2 * gate.qubits[-1]
        forward, backward = gate.powers, [-power for power in gate.powers]
        match gate.name:
            case "H":
                columns[a], columns[a + 1] = columns[a + 1], columns[a]
            case "P":
                columns[a] ^= columns[a + 1]
            case "CNOT":
                columns[b + 1] ^= times(columns[a + 1], forward)
                columns[a] ^= times(columns[b], backward)
            case "CZ":
                columns[b] ^= times(columns[a + 1], forward)
                columns[a] ^= times(columns[b + 1], backward)
            case "INVERSE":
                columns[a + 1] = times(columns[a + 1], forward)
                columns[a] = self._divide(columns[a], backward)

    def undo_all(self, gates: Sequence[Gate]) -> Tableau:
        """Undo the gates from the last to the first, and return this tableau."""
        for gate in reversed(gates):
            self.undo(gate)
        return self

    def delay(self, qubit: int, frames: int) -> None:
        self._make_room([qubit], [frames])
        for j in (2 * qubit, 2 * qubit + 1):
            self.columns[j] = self._times(self.columns[j], [frames])

    def _make_room(self, qubits: Iterable[int], powers: Sequence[int]) -> None:
        """Move the origin far enough that multiplying these qubits by these powers of D loses no bit."""
        reach = max(map(abs, powers), default=0)
        low = (1 << reach * self.height) - 1
        if any((self.columns[2 * qubit] | self.columns[2 * qubit + 1]) & low for qubit in qubits):
            self.origin += reach
            self.columns = [column << reach * self.height for column in self.columns]

    def _times(self, column: int, powers: Iterable[int]) -> int:
        """A column multiplied by the sum of D^p over `powers`."""
        product = 0
        for power in powers:
            product ^= column << power * self.height if power >= 0 else column >> -power * self.height
        return product

    def _divide(self, column: int, powers: Sequence[int]) -> int:
        """A column divided by the sum of D^p over `powers`. Raises ArithmeticError on a remainder.

        For g(0) = 1, the series 1/g is g(D)·g(D²)·g(D⁴)···, as squaring is linear over GF(2).
        """
        low = min(powers)
        quotient, step = column, 1
        while step * self.height < column.bit_length():
            quotient = self._times(quotient, [(power - low) * step for power in powers])
            quotient &= (1 << column.bit_length()) - 1
            step *= 2
        quotient = self._times(quotient, [-low])
        if self._times(quotient, powers) != column:
            raise ArithmeticError("an operator has infinite weight before an INVERSE gate")
        return quotient
