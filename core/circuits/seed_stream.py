"""A seed unrolled over finitely many frames, as a Stim experiment with the error model of the code's circuit.

A seed's logical operators are not the circuit's, and may be endless. So that one decoder serves both files,
this experiment reads out everything. Each input but the ancillas starts in a Bell pair with a noiseless
qubit, and after the decoder every pair is measured. Each logical operator of the circuit is a product of the
seed's inputs, so its observable is a parity of those outcomes.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile
from typing import TYPE_CHECKING

from ..algebra import packing
from ..algebra.rational_matrix import Matrix
from ..code import Code
from ..link import Link
from ..seeds.seed import Seed
from ..seeds.unencoder import SeedInput, Unencoder
from .experiment import (
    MAX_OPERATIONS,
    QubitGrid,
    check_size,
    negative_signs,
    stabilizers_of,
    transmission_lines,
)

if TYPE_CHECKING:
    import stim


def unroll(
    seed: Seed, code: Code, measured: Matrix, logical: Matrix, frames: int, link: Link
) -> stim.Circuit:
    """A seed's Stim experiment: preparation, encoder, channel, stabilizer measurements, decoder and readout.

    Args:
        seed: The encoder of one frame.
        code: The generators that it encodes.
        measured: The same rows as Bob measures them, with his qubits first.
        logical: The operators of frame 0 that become observables, as rows on Alice's qubits.
        frames: The number of data frames.
        link: What happens to each qubit that is sent in those frames.
    """
    import stim

    gates, unencoder = seed.to_tableau().to_circuit(), Unencoder(seed)
    stabilizers = stabilizers_of(measured, seed.ebits)
    operators = [packing.from_vector(row, seed.frame) for row in logical]
    before, after = _guard_frames(seed, code, operators)
    alice = range(seed.ebits, seed.ebits + seed.frame)
    grid = QubitGrid(range(-before, frames + after), alice.stop + seed.information, alice)

    per_frame = grid.size + sum(len(row.letters) for row in stabilizers)
    per_frame += 2 * sum(len(gate.target_groups()) for gate in gates)
    # The trace can stop at the number of frames whose gates alone would pass the limit on operations.
    earliest = -before - min(frames, MAX_OPERATIONS // per_frame)
    traces = [list(takewhile(lambda step: step.t > earliest, unencoder.trace(*row))) for row in operators]

    def operations(count: int) -> int:
        uses = ((step, count + min(step.t + before, 0)) for trace in traces for step in trace)
        records = sum(step.inputs.bit_count() * max(times, 0) for step, times in uses)
        return per_frame * (count + before + after) + records

    check_size(operations, frames, before + after, MAX_OPERATIONS)
    layout, short = _Layout(seed, grid), replace(grid, frames=range(-before, 1 + after))
    negative = negative_signs(stabilizers, _Layout(seed, short).gate_lines(gates, short.frames), short)

    everything = " ".join(map(str, range(layout.qubits)))
    entangle = layout.bell_lines()
    lines = [*layout.coordinate_lines(), f"R {everything}", *entangle, "TICK"]
    lines += layout.gate_lines(gates, grid.frames)
    lines += transmission_lines(stabilizers, negative, frames, link, grid)
    lines += [*layout.gate_lines(gates.inverse(), grid.frames[::-1]), "TICK"]
    lines += [*reversed(entangle), f"M {everything}"]
    for index, (delay, trace) in enumerate((delay, trace) for delay in range(frames) for trace in traces):
        records = (f"rec[{qubit - layout.qubits}]" for qubit in layout.readers(trace, delay))
        lines.append(f"OBSERVABLE_INCLUDE({index}) {' '.join(records)}")
    return stim.Circuit("\n".join(lines))


def _guard_frames(seed: Seed, code: Code, operators: Sequence[tuple[int, int]]) -> tuple[int, int]:
    """The numbers of guard frames that the experiment needs before the data and after it.

    The guard frames must hold the observables, and the inputs of every stabilizer that meets the data.
    """
    unencoder, width = Unencoder(seed), 2 * seed.frame
    needs = [(-start, start + packing.last_frame(packed, width)) for packed, start in operators]
    for sent in map(packing.from_row, code.rows):
        last = packing.last_frame(sent, width)
        needs.append((last - min(step.t for step in unencoder.trace(sent)), last))
    return max(before for before, _ in needs), max(after for _, after in needs)


class _Layout:
    """The numbering of the qubits in a seed's Stim experiment.

    A frame has Bob's qubits, Alice's qubits, and a noiseless Bell partner for each information qubit. After
    the last frame come the memory qubits, and a Bell partner for each of them.
    """

    def __init__(self, seed: Seed, grid: QubitGrid) -> None:
        self._grid, self.qubits = grid, grid.qubits + 2 * seed.memory
        self._memory = range(grid.qubits, grid.qubits + seed.memory)
        self._memory_partners = {qubit: qubit + seed.memory for qubit in self._memory}
        information, ebits = grid.alice[: seed.information], grid.alice[seed.frame - seed.ebits :]
        partners = (*range(grid.alice.stop, grid.size), *range(seed.ebits))
        self._partners = dict(zip((*information, *ebits), partners, strict=True))

    def coordinate_lines(self) -> list[str]:
        """The Stim lines that give every qubit its coordinates.

        The memory and its partners are shown as a frame before the first.
        """
        t, first = self._grid.frames.start - 1, self._grid.qubits
        memory = [f"QUBIT_COORDS({t},{qubit - first}) {qubit}" for qubit in range(first, self.qubits)]
        return self._grid.coordinate_lines() + memory

    def bell_lines(self) -> list[str]:
        """The Stim lines that make the Bell pairs.

        Run backward, these gates move a pair's ZZ to one qubit and its XX to the partner, ready to be
        measured.
        """
        index, pairs = self._grid.index, list(self._memory_partners.items())
        pairs += [
            (index(t, own), index(t, other))
            for t in self._grid.frames
            for own, other in self._partners.items()
        ]
        if not pairs:
            return []
        return [
            f"H {' '.join(str(other) for _, other in pairs)}",
            f"CX {' '.join(f'{other} {own}' for own, other in pairs)}",
        ]

    def gate_lines(self, gates: stim.Circuit, frames: range) -> Iterator[str]:
        """Yield the Stim lines that apply the seed's gates to the memory and to each frame in turn."""
        steps = [(gate.name, [target.value for target in gate.targets_copy()]) for gate in gates]
        for t in frames:
            names = [
                str(qubit) for qubit in (*self._memory, *(self._grid.index(t, q) for q in self._grid.alice))
            ]
            yield from (f"{name} {' '.join(names[qubit] for qubit in qubits)}" for name, qubits in steps)

    def readers(self, trace: Sequence[SeedInput], delay: int) -> Iterator[int]:
        """Yield the qubits whose measured outcomes multiply to the value of one logical operator.

        The operator is the one that the inputs in `trace` become, delayed by `delay` frames.
        """
        grid = self._grid
        for step in takewhile(lambda step: step.t + delay in grid.frames, trace):
            for bit in packing.set_bits(step.inputs):
                own = grid.alice[bit // 2]
                yield grid.index(step.t + delay, self._partners[own] if bit % 2 else own)
            if step.t + delay == grid.frames.start:
                for bit in packing.set_bits(step.memory):
                    own = self._memory[bit // 2]
                    yield self._memory_partners[own] if bit % 2 else own
