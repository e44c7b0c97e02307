"""A circuit unrolled over finitely many frames, for Stim.

A gate that would reach outside the stream is left out. The encoder is then still a Clifford circuit, and the
decoder still undoes it exactly. Guard frames at both ends keep the missing gates away from every stabilizer
that meets the data frames and from their logical operators, which are therefore those of the endless stream.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING

from ..algebra import packing
from ..link import Link
from .encoding import Encoding
from .experiment import (
    QubitGrid,
    Stabilizer,
    check_request,
    check_size,
    negative_signs,
    stabilizers_of,
    transmission_lines,
)
from .gates import Gate
from .tableau import Tableau

if TYPE_CHECKING:
    import stim


def unroll(circuit: Encoding, frames: int, link: Link, basis: str, limit: int) -> stim.Circuit:
    """A circuit's Stim experiment: preparation, encoder, channel, syndrome, decoder and readout."""
    import stim

    check_request(frames, basis)
    qubits = circuit.qubits
    stabilizers = stabilizers_of(circuit.measured, len(qubits.bob))
    before, after = _guard_frames(circuit, stabilizers)
    costs = circuit.encoder_cost, circuit.decoder_cost
    per_frame = qubits.count + sum(len(row.letters) for row in stabilizers)
    per_frame += sum(cost.one_qubit_gates + cost.two_qubit_gates for cost in costs)
    check_size(lambda count: per_frame * (count + before + after), frames, before + after, limit)
    grid = QubitGrid(range(-before, frames + after), qubits.count, range(len(qubits.bob), qubits.count))
    short = replace(grid, frames=range(-before, 1 + after))
    negative = negative_signs(stabilizers, _gate_lines(circuit.encoder, short, "S"), short)

    pairs = [qubit for pair in zip(qubits.bob, qubits.ebit, strict=True) for qubit in pair]
    lines = grid.coordinate_lines()
    for name, chosen in (
        ("R", sorted((*pairs, *qubits.ancilla))),
        (f"R{basis}", qubits.information),
        ("H", qubits.bob),
        ("CX", pairs),
    ):
        lines += [f"{name} {grid.targets(grid.frames, chosen)}"] if chosen else []
    lines += ["TICK", *_gate_lines(circuit.encoder, grid, "S")]
    lines += transmission_lines(stabilizers, negative, frames, link, grid)
    lines += [*_gate_lines(circuit.decoder, grid, "S_DAG"), "TICK"]
    if count := frames * len(qubits.information):
        lines.append(f"M{basis} {grid.targets(range(frames), qubits.information)}")
        lines += [f"OBSERVABLE_INCLUDE({index}) rec[{index - count}]" for index in range(count)]
    return stim.Circuit("\n".join(lines))


def _guard_frames(circuit: Encoding, stabilizers: Sequence[Stabilizer]) -> tuple[int, int]:
    """The numbers of guard frames that the experiment needs before the data and after it."""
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
    """For each row, the first and last frame that it reaches while the gates are undone on it."""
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


def _gate_lines(gates: Iterable[Gate], grid: QubitGrid, phase: str) -> Iterator[str]:
    """Yield the Stim lines that apply the gates in every frame of the grid.

    `phase` is the Stim gate for P. It is S in the encoder and S_DAG in the decoder, so that the two cancel
    exactly and leave no Pauli error behind.
    """
    for gate in gates:
        a, b = gate.qubits[0], gate.qubits[-1]
        if not gate.powers:
            yield f"{phase if gate.name == 'P' else 'H'} {grid.targets(grid.frames, [a])}"
            continue
        # INVERSE is a chain of CNOTs in the order of time, each controlled by a qubit that is already final.
        powers = gate.powers[1:] if gate.name == "INVERSE" else gate.powers
        pairs = [
            f"{grid.index(frame, a)} {grid.index(frame + power, b)}"
            for frame in grid.frames
            for power in powers
            if frame + power in grid.frames
        ]
        if pairs:
            yield f"{'CZ' if gate.name == 'CZ' else 'CX'} {' '.join(pairs)}"
