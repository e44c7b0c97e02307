"""Gates on Bob's halves that shorten his columns of the measured rows, and so the trellis of those rows.

Each of his qubits lengthens the rows that it takes part in, unless all of them pass through one point of
Alice's stream, where his qubit can then be put. The gates are those of Euclid's algorithm: each cancels the
first or the last entry of a column.
"""

from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from itertools import permutations
from statistics import median_low
from typing import NamedTuple

from ..algebra import packing
from ..algebra.minimal_basis import minimal_basic
from ..algebra.minimal_span import shortest_basis
from ..circuits import Circuit, Gate
from ..circuits.simplify import cancel
from ..circuits.tableau import Tableau

# A qubit has three columns, of which any two determine the third.
_Z, _X, _SUM = range(3)


class _Column(NamedTuple):
    qubit: int
    kind: int


class _Move(NamedTuple):
    """A controlled gate between two of Bob's qubits, named by the two columns that it leaves unchanged.

    It adds each of those to the two remaining columns of the other qubit.
    `second` is delayed by `delay` frames before it is added, and `first` is advanced by as many.
    """

    first: _Column
    second: _Column
    delay: int

    def gates(self) -> Iterator[Gate]:
        """The gates that make the move in the order in which they act."""
        (a, kind_a), (b, kind_b) = self.first, self.second
        yield from (Gate("P", (qubit,)) for qubit, kind in {a: kind_a, b: kind_b}.items() if kind == _SUM)
        if _X not in (kind_a, kind_b):
            yield Gate("H", (a,))
            kind_a = _X
        if a == b or kind_a == kind_b:
            yield Gate("CZ", (b, a), (self.delay,))
        else:
            yield (
                Gate("CNOT", (a, b), (-self.delay,)) if kind_a == _X else Gate("CNOT", (b, a), (self.delay,))
            )


class BobColumns:
    """Bob's columns of a shortest basis of the rows that he measures.

    A column has a bit for each delay of each row, as in a `Tableau`. Its gap is how far the last of those
    rows starts after the first has ended, in Alice's bits. The gap is negative if they all overlap.
    """

    def __init__(self, circuit: Circuit) -> None:
        self._width = width = 2 * circuit.frame
        self._rows = shortest_basis(map(packing.from_row, minimal_basic(circuit.completed.rows)), width)
        checks = tuple(packing.to_vector(row, width, 0) for row in self._rows)
        self._tableau = tableau = Tableau.from_matrix(checks, circuit.qubits.count).undo_all(circuit.encoder)
        tableau.columns = [
            tableau.columns[2 * half + plane] for half in circuit.qubits.ebit for plane in (0, 1)
        ]
        self._all = [_Column(qubit, kind) for qubit in range(len(circuit.qubits.ebit)) for kind in range(3)]
        self._ends = cache(self._find_ends)

    def shorten(self) -> tuple[Gate, ...]:
        """Make the best move until none helps, and return the gates in the order in which they act."""
        gates: list[Gate] = []
        while any(self._ends(self._bits(column))[0] > 0 for column in self._all):
            move = min(self._moves(), key=self._change, default=None)
            if move is None or self._change(move) >= 0:
                break
            for gate in move.gates():
                # Signs aside, every gate is its own inverse.
                self._tableau.undo(gate)
                gates.append(gate)
        return tuple(cancel(gates))

    def place(self, qubit: int) -> int:
        """The qubit of Alice's stream before which this one of Bob's lengthens its rows the least."""
        touched = self._bits(_Column(qubit, _Z)) | self._bits(_Column(qubit, _X))
        ends = [end for bit in packing.set_bits(touched) for end in self._interval(bit)]
        return (median_low(ends) + self._tableau.origin * self._width + 1) // 2

    def _moves(self) -> Iterator[_Move]:
        """The moves that cancel an end of one column by the same end of another."""
        ending = defaultdict(list)
        for column in self._all:
            for end, bit in enumerate(self._ends(self._bits(column))[1:]):
                frame, row = divmod(bit, len(self._rows))
                ending[end, row].append((column, frame))
        for columns in ending.values():
            for (target, frame), (source, other_frame) in permutations(columns, 2):
                if target.qubit != source.qubit:
                    for kind in {_Z, _X, _SUM} - {target.kind}:
                        yield _Move(_Column(target.qubit, kind), source, frame - other_frame)
                elif frame != other_frame:
                    yield _Move(source, source, abs(frame - other_frame))

    def _change(self, move: _Move) -> int:
        """How much longer the move makes the gaps of the columns, added up."""
        first, second = self._bits(move.first), self._bits(move.second)
        shift = move.delay * len(self._rows)
        additions = [(move.first, second, shift), (move.second, first, -shift)]
        if move.first == move.second:
            additions = [(move.first, first ^ first << 2 * shift, -shift)]
        change = 0
        for kept, added, by in additions:
            for kind in {_Z, _X, _SUM} - {kept.kind}:
                old = self._bits(_Column(kept.qubit, kind))
                new = old ^ added << by if by >= 0 else old << -by ^ added
                change += self._ends(new)[0] - self._ends(old)[0]
        return change

    def _bits(self, column: _Column) -> int:
        z, x = self._tableau.columns[2 * column.qubit : 2 * column.qubit + 2]
        return (z, x, z ^ x)[column.kind]

    def _find_ends(self, bits: int) -> tuple[int, int, int]:
        """A column's gap, the bit of its row that ends first, and the bit of its row that starts last."""
        intervals = [(self._interval(bit), bit) for bit in packing.set_bits(bits)]
        start, last = max((start, bit) for (start, _), bit in intervals)
        end, first = min((end, bit) for (_, end), bit in intervals)
        return start - end, first, last

    def _interval(self, bit: int) -> tuple[int, int]:
        """Where the delayed row starts and stops among Alice's bits, less the tableau's origin."""
        frame, index = divmod(bit, len(self._rows))
        row, advance = self._rows[index], frame * self._width
        return packing.first_bit(row) - advance, row.bit_length() - advance
