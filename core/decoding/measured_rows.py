"""The rows that Bob measures, as an ordinary code on his qubits and Alice's, ordered for a small trellis."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from ..algebra.packing import finite_row
from ..circuits import Circuit, Gate
from ..circuits.tableau import Tableau
from ..code import Code
from ..link import Link
from .bob_columns import BobColumns
from .trellis import Profile, codeword_generators, profile

# A trellis of up to 2^this states decodes a shot about as fast as it is drawn and judged. Gates would then
# gain little, and the rate would no longer be that of the circuit as it is printed.
_SMALL_STATE_BITS = 8
# Past this size of Alice's code no choice would fit a decoder into memory.
_HOPELESS_STATE_BITS = 24
_FRAMES_TO_MEASURE = 1000


@dataclass(frozen=True)
class MeasuredRows:
    """A stabilizer code whose first qubits are Bob's, and the order in which the trellis takes the qubits.

    Attributes:
        code: The rows.
        places: For each of Bob's qubits of frame 0, the qubit of Alice's stream before which it is taken.
            It may lie in any frame. The order bears on the size of the trellis, and not on the code.
    """

    code: Code
    places: tuple[int, ...] = ()

    @cached_property
    def in_trellis_order(self) -> Code:
        """The code with each of Bob's qubits moved to its place."""
        if not self.places:
            return self.code
        halves = 0, self.code.n
        return Code.from_pauli_rows(
            [
                tuple(row[half + qubit] << delay for half in halves for qubit, delay in self._order)
                for row in self.code.rows
            ]
        )

    @property
    def qubits(self) -> list[int]:
        """The qubits of `code` in the trellis's order."""
        return [qubit for qubit, _ in self._order]

    @property
    def delay(self) -> int:
        """The frames by which the moves of Bob's qubits lengthen a window."""
        return max(delay for _, delay in self._order)

    def links(self, link: Link, frames: int | None) -> tuple[Link, ...]:
        """What happens to each qubit in the trellis's order: of one frame of the stream, or of a window.

        The moves spread a window of `frames` frames over more, in which the other qubits have no noise.
        """
        if not self.places:
            return (link,)
        frame = [(link.on_bob if qubit < len(self.places) else link, by) for qubit, by in self._order]
        if frames is None:
            return tuple(each for each, _ in frame)
        clean, length = Link(0), frames + self.delay
        return tuple(each if 0 <= t - by < frames else clean for t in range(length) for each, by in frame)

    @cached_property
    def size(self) -> Profile:
        code = self.in_trellis_order
        return profile(codeword_generators(code), code.n, _FRAMES_TO_MEASURE)

    @cached_property
    def _order(self) -> list[tuple[int, int]]:
        """The qubits of a frame of the trellis, each with the frames by which it is delayed, 0 or more."""
        sent = self.code.n - len(self.places)
        places = [divmod(place, sent) for place in (*self.places, *range(sent))]
        earliest = min(frame for frame, _ in places)
        order = sorted(range(self.code.n), key=lambda qubit: places[qubit][1])
        return [(qubit, places[qubit][0] - earliest) for qubit in order]


def measured_rows(circuit: Circuit, *, shorten: bool = True) -> tuple[MeasuredRows, tuple[Gate, ...]]:
    """The rows that Bob measures, and the gates that he applies to his halves before he stores them.

    With no gates the rows are the circuit's `measured`. If `shorten` allows gates, they are used where they
    shrink a large trellis.
    """
    columns = BobColumns(circuit)
    plain = _placed(circuit, columns, ())
    if circuit.code.state_bits > _HOPELESS_STATE_BITS:
        return plain, ()
    if shorten and plain.size.state_bits > _SMALL_STATE_BITS and (gates := columns.shorten()):
        shortened = _placed(circuit, columns, gates)
        if shortened.size.branches < plain.size.branches:
            return _nudged(shortened, circuit.code.n), gates
    return _nudged(plain, circuit.code.n), ()


def _placed(circuit: Circuit, columns: BobColumns, gates: Sequence[Gate]) -> MeasuredRows:
    rows = Tableau.from_matrix(circuit.measured, circuit.qubits.count).undo_all(gates[::-1]).matrix()
    code = Code.from_pauli_rows(list(map(finite_row, rows)))
    return MeasuredRows(code, tuple(map(columns.place, range(len(circuit.qubits.bob)))))


def _nudged(rows: MeasuredRows, reach: int) -> MeasuredRows:
    """The rows with each of Bob's qubits moved, by up to `reach` places, to give the fewest branches."""
    for index, place in enumerate(rows.places):
        before, after = rows.places[:index], rows.places[index + 1 :]
        nearby = sorted(range(place - reach, place + reach + 1), key=abs)
        tries = (replace(rows, places=(*before, other, *after)) for other in nearby)
        rows = min(tries, key=lambda each: each.size.branches)
    return rows
