"""Finite-depth gates that take one row, which commutes with its own shifts, to X on a single qubit.

Clearing entries by Euclid's algorithm multiplies the other rows' degrees at every row, which is exponential.
Here gates act within one frame, except for delays of one qubit by one frame. Such a delay shortens the row
and adds at most 1 to the total degree of the others.
"""

from collections.abc import Sequence
from itertools import permutations

from ..algebra.packing import every_nth_bit
from .synthesis_state import SynthesisState

# A letter is z + 2x.
Z, X, Y = 1, 2, 3

# Each gate is chosen among the pairs of this many qubits. More qubits would cost time and save few gates.
_CHOICE = 6


def isolate(state: SynthesisState) -> int:
    """Undo gates until row 0 is X on a single qubit, and return that qubit.

    The entries of row 0 must have no common factor.
    """
    while True:
        first, last = state.extent()
        if first == last:
            break
        near, far, inward = first, last, 1
        if len(state.letters(last)) + state.tie_breaker() < len(state.letters(first)) + state.tie_breaker():
            near, far, inward = last, first, -1
        _shorten(state, near, far, inward)
    qubit = _gather(state, first)
    _turn_to_x(state, qubit, first)
    return qubit


def _shorten(state: SynthesisState, near: int, far: int, inward: int) -> None:
    """Shorten row 0 by clearing its end frame `near` from all qubits but one, and delaying that qubit.

    `far` is the row's other end frame, and `inward` is the delay, 1 or -1, that leads from `near` to `far`.
    """
    qubit = _gather(state, near)
    # The two end frames commute, so if the qubit is busy in both, it has the same letter in both.
    while state.letters(far).keys() == {qubit}:
        if not any(state.entry(j) for j in range(2 * state.qubits) if j // 2 != qubit):
            _turn_to_x(state, qubit, near)
            reach = state.entry(2 * qubit)[0] - min(near, far)
            state.undo("H", (qubit,))
            state.undo("CZ", (qubit, qubit), [reach])
            return
        # Delaying this qubit keeps the row's length, and in time brings another qubit into an end frame.
        origin = state.tableau.origin
        state.delay(qubit, inward)
        near, far = (frame + inward + state.tableau.origin - origin for frame in (near, far))
        if len(state.letters(near)) > 1:
            near, far, inward = far, near, -inward
    letters = state.letters(far)
    if qubit in letters:
        _best_move(state, letters, [(other, qubit) for other in letters if other != qubit])
    state.delay(qubit, inward)


def _gather(state: SynthesisState, frame: int) -> int:
    """Undo gates until row 0 acts on only one qubit in this frame, and return that qubit."""
    while len(letters := state.letters(frame)) > 1:
        columns = state.tableau.columns
        busiest = sorted(letters, key=lambda qubit: (columns[2 * qubit] | columns[2 * qubit + 1]).bit_count())
        _best_move(state, letters, list(permutations(busiest[:_CHOICE], 2)))
    return next(iter(letters))


def _best_move(state: SynthesisState, letters: dict[int, int], pairs: Sequence[tuple[int, int]]) -> None:
    """Undo one controlled gate that clears row 0's letter on b, for one of the pairs of qubits (a, b).

    Of all such gates, the one that leaves about the fewest letters in the tableau is chosen.
    """
    columns, height = state.tableau.columns, state.tableau.height
    own_row = every_nth_bit(height, max(columns).bit_length())

    def load(z: int, x: int) -> int:
        """The letters on one qubit in all the rows, with those of row 0 counted three times."""
        return (z | x).bit_count() + 2 * ((z | x) & own_row).bit_count()

    def score(move: tuple[int, int, int]) -> float:
        a, control, b = move
        target = letters[b]
        za, xa, zb, xb = columns[2 * a], columns[2 * a + 1], columns[2 * b], columns[2 * b + 1]
        # The rows that anticommute with the letter on one qubit gain the letter on the other.
        against_a, against_b = (0, xa, za, xa ^ za)[control], (0, xb, zb, xb ^ zb)[target]
        change = (
            load(za ^ against_b if control & Z else za, xa ^ against_b if control & X else xa)
            + load(zb ^ against_a if target & Z else zb, xb ^ against_a if target & X else xb)
            - load(za, xa)
            - load(zb, xb)
        )
        single_qubit_gates = (control == Y) + (target == Y) + (Z not in (control, target))
        return change + single_qubit_gates / 2 + state.tie_breaker()

    moves = [(a, control, b) for a, b in pairs for control in (Z, X, Y) if control != letters[a]]
    a, control, b = min(moves, key=score)
    _undo_controlled(state, a, control, b, letters[b])


def _undo_controlled(state: SynthesisState, a: int, control: int, b: int, target: int) -> None:
    """Undo the controlled gate that is diagonal in the letter `control` on a and in `target` on b.

    One-qubit gates first turn the letters into Z and X, or Z and Z, so that the gate is a CNOT or a CZ.
    """
    for qubit, letter in ((a, control), (b, target)):
        if letter == Y:
            state.undo("P", (qubit,))
    if Z not in (control, target):
        state.undo("H", (a,))
        control = Z
    if control == target:
        state.undo("CZ", (a, b), [0])
    else:
        state.undo("CNOT", (a, b) if control == Z else (b, a), [0])


def _turn_to_x(state: SynthesisState, qubit: int, frame: int) -> None:
    """Undo the H or P gate, if one is needed, that turns row 0's letter on this qubit into X."""
    if (letter := state.letters(frame)[qubit]) != X:
        state.undo("H" if letter == Z else "P", (qubit,))
