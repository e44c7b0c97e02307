"""A circuit unrolled over finitely many frames, for Stim.

A gate that would reach outside the stream is left out. The encoder is then still a Clifford circuit, and the
decoder still undoes it exactly. Guard frames at both ends keep the missing gates away from every stabilizer
that meets the data frames and from their logical operators, which are therefore those of the endless stream.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING, SupportsIndex

from ..algebra import packing
from ..errors import InputError
from .encoding import Encoding
from .gates import Gate
from .tableau import Tableau

if TYPE_CHECKING:
    import stim


MAX_FRAMES = 10_000
MAX_OPERATIONS = 5_000_000
MAX_DRAWN_OPERATIONS = 20_000


@dataclass(frozen=True)
class _Window:
    """The stream's frames, with the data starting in frame 0, and `size` qubits in each."""

    frames: range
    size: int

    def index(self, frame: int, qubit: int) -> int:
        return (frame - self.frames.start) * self.size + qubit

    def targets(self, frames: Iterable[int], qubits: Sequence[int]) -> str:
        return " ".join(str(self.index(frame, qubit)) for frame in frames for qubit in qubits)


@dataclass(frozen=True)
class _Stabilizer:
    """A measured row: its letters as (frame, qubit, letter), and its first and last frame on Alice's side."""

    letters: tuple[tuple[int, int, str], ...]
    first: int
    last: int


def check_request(frames: int, noise: float, basis: str) -> None:
    """Refuse what can be refused before any circuit is built."""
    if not isinstance(frames, SupportsIndex) or not 1 <= frames <= MAX_FRAMES:
        raise InputError(
            f"{frames!r} frames were asked for; give a whole number from 1 to the limit of {MAX_FRAMES}"
        )
    if not 0 <= noise <= 0.75:
        raise InputError(
            f"the noise is {noise}; give a probability from 0 to 0.75, which mixes a qubit fully"
        )
    if basis not in ("Z", "X"):
        raise InputError(f"the basis is {basis!r}; give 'Z' or 'X'")


def unroll(circuit: Encoding, frames: int, noise: float, basis: str, limit: int) -> stim.Circuit:
    """Preparation, encoder, channel, stabilizer measurements, decoder and readout."""
    import stim

    check_request(frames, noise, basis)
    qubits, data = circuit.qubits, range(frames)
    stabilizers = _stabilizers(circuit)
    before, after = _guard_frames(circuit, stabilizers)
    _check_size(circuit, stabilizers, frames, before + after, limit)
    window = _Window(range(-before, frames + after), qubits.count)
    negative = _negative_signs(circuit, stabilizers, _Window(range(-before, 1 + after), qubits.count))

    pairs = [qubit for pair in zip(qubits.bob, qubits.ebit, strict=True) for qubit in pair]
    lines = [
        f"QUBIT_COORDS({t},{q}) {window.index(t, q)}" for t in window.frames for q in range(qubits.count)
    ]
    for name, chosen in (
        ("R", sorted((*pairs, *qubits.ancilla))),
        (f"R{basis}", qubits.information),
        ("H", qubits.bob),
        ("CX", pairs),
    ):
        lines += [f"{name} {window.targets(window.frames, chosen)}"] if chosen else []
    lines += ["TICK", *_gate_lines(circuit.encoder, window, "S"), "TICK"]
    if noise:
        lines.append(f"DEPOLARIZE1({noise}) {window.targets(data, range(len(qubits.bob), qubits.count))}")
    lines += ["TICK", *_detector_lines(stabilizers, negative, frames, window), "TICK"]
    lines += [*_gate_lines(circuit.decoder, window, "S_DAG"), "TICK"]
    if count := frames * len(qubits.information):
        lines.append(f"M{basis} {window.targets(data, qubits.information)}")
        lines += [f"OBSERVABLE_INCLUDE({index}) rec[{index - count}]" for index in range(count)]
    return stim.Circuit("\n".join(lines))


def _stabilizers(circuit: Encoding) -> list[_Stabilizer]:
    size, found = circuit.qubits.count, []
    for row in circuit.measured:
        packed, start = packing.from_vector(row, size)
        letters = tuple(
            (start + place // size, place % size, letter) for place, letter in packing.letters(packed)
        )
        alice = [frame for frame, qubit, _ in letters if qubit >= len(circuit.qubits.bob)]
        found.append(_Stabilizer(letters, alice[0], alice[-1]))
    return found


def _guard_frames(circuit: Encoding, stabilizers: Sequence[_Stabilizer]) -> tuple[int, int]:
    """The frames needed before the data and after them."""
    size = circuit.qubits.count
    visited = _frames_visited(Tableau.from_matrix(circuit.measured, size), circuit.encoder)
    needs = [
        (row.last - low, high - row.first) for row, (low, high) in zip(stabilizers, visited, strict=True)
    ]
    if circuit.qubits.information:
        logical = Tableau.of_qubits(circuit.qubits.information, size)
        needs += [(-low, high) for low, high in _frames_visited(logical, circuit.decoder)]
    return max(before for before, _ in needs), max(after for _, after in needs)


def _frames_visited(tableau: Tableau, gates: Sequence[Gate]) -> list[tuple[int, int]]:
    """The first and last frame that each row reaches on its way back through the gates."""
    seen, height = reduce(or_, tableau.columns), tableau.height
    for gate in reversed(gates):
        origin = tableau.origin
        tableau.undo(gate)
        seen <<= (tableau.origin - origin) * height
        for qubit in gate.qubits:
            seen |= tableau.columns[2 * qubit] | tableau.columns[2 * qubit + 1]
    rows = (seen >> row & packing.every_nth_bit(height, seen.bit_length()) for row in range(height))
    return [
        (
            packing.first_bit(bits) // height - tableau.origin,
            packing.last_frame(bits, height) - tableau.origin,
        )
        for bits in rows
    ]


def _check_size(
    circuit: Encoding, stabilizers: Sequence[_Stabilizer], frames: int, guard: int, limit: int
) -> None:
    costs = circuit.encoder_cost, circuit.decoder_cost
    per_frame = circuit.qubits.count + sum(len(row.letters) for row in stabilizers)
    per_frame += sum(cost.one_qubit_gates + cost.two_qubit_gates for cost in costs)
    if (total := per_frame * (frames + guard)) > limit:
        most = limit // per_frame - guard
        raise InputError(
            f"{frames} frames and {guard} guard frames take {total} operations, past the limit of {limit}; "
            + (f"ask for at most {most} frames" if most > 0 else "use the gate lists of this circuit instead")
        )


def _negative_signs(circuit: Encoding, stabilizers: Sequence[_Stabilizer], window: _Window) -> list[bool]:
    """Whether each row has the eigenvalue −1. Its shifts all agree, so a short stream tells."""
    import stim

    encoder = stim.Circuit("\n".join(_gate_lines(circuit.encoder, window, "S")))
    signs = []
    for row in stabilizers:
        encoded = stim.PauliString(len(window.frames) * window.size)
        for frame, qubit, letter in row.letters:
            encoded[window.index(frame - row.first, qubit)] = letter
        # A Bell pair has +1 for XX and ZZ, and so −1 for YY.
        yy_pairs = sum(letter == "Y" and qubit in circuit.qubits.bob for _, qubit, letter in row.letters)
        signs.append(encoded.before(encoder).sign != (-1) ** yy_pairs)
    return signs


def _gate_lines(gates: Iterable[Gate], window: _Window, phase: str) -> Iterator[str]:
    """P is S in the encoder and S† in the decoder, which then leaves no Pauli error behind."""
    for gate in gates:
        a, b = gate.qubits[0], gate.qubits[-1]
        if not gate.powers:
            yield f"{phase if gate.name == 'P' else 'H'} {window.targets(window.frames, [a])}"
            continue
        # INVERSE is a chain of CNOTs in the order of time, each controlled by a qubit that is already final.
        powers = gate.powers[1:] if gate.name == "INVERSE" else gate.powers
        pairs = [
            f"{window.index(frame, a)} {window.index(frame + power, b)}"
            for frame in window.frames
            for power in powers
            if frame + power in window.frames
        ]
        if pairs:
            yield f"{'CZ' if gate.name == 'CZ' else 'CX'} {' '.join(pairs)}"


def _detector_lines(
    stabilizers: Sequence[_Stabilizer], negative: Sequence[bool], frames: int, window: _Window
) -> Iterator[str]:
    for shift in range(-max(row.last for row in stabilizers), frames):
        for index, row in enumerate(stabilizers):
            if -row.last <= shift < frames - row.first:
                terms = (f"{letter}{window.index(t + shift, qubit)}" for t, qubit, letter in row.letters)
                yield f"MPP {'!' if negative[index] else ''}{'*'.join(terms)}"
                yield f"DETECTOR({shift},{index}) rec[-1]"
