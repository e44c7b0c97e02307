"""Printing circuits and seed transformations as text for people."""

from collections.abc import Iterable, Sequence
from itertools import accumulate, pairwise, starmap
from textwrap import indent

from ...core.algebra import packing
from ...core.algebra.rational_matrix import Matrix
from ...core.circuits import Circuit, Cost, Gate, SeedEncoder
from ...core.frame_text import pauli_text
from ..output import WIDTH, plural, wrapped
from .record import seed_properties
from .reduction import print_completion


def print_circuit(circuit: Circuit) -> None:
    """Print a circuit: its frame, the roles of its qubits, its gates and its operators."""
    qubits = circuit.qubits
    print(f"\nFrame: {circuit.frame} of Alice's qubits, at expansion l = {circuit.expansion}.")
    if circuit.finite_depth:
        print("Class 1: encoder and decoder have finite depth.")
    else:
        print("Class 2: the encoder needs infinite depth (INVERSE), and must be noiseless.")
    if circuit.added:
        print_completion(circuit.code, circuit.completed)
    roles = (
        ("Bob", qubits.bob),
        ("ebit", qubits.ebit),
        ("ancilla", qubits.ancilla),
        ("information", qubits.information),
    )
    _print_roles("Qubits", roles)
    _print_gates("Encoder", circuit.encoder, circuit.encoder_cost)
    if circuit.seed_memory is not None:
        held = plural(circuit.frame * (circuit.encoder_cost.span - 1), "qubit")
        print(f"This encoder holds {held} between frames; that of `eaqcc seed` holds {circuit.seed_memory}.")
    _print_gates("Decoder", circuit.decoder, circuit.decoder_cost)
    _print_measured(circuit.measured)
    names = [f"{letter}{qubit}" for qubit in qubits.information for letter in "ZX"]
    _print_operators("Logical operators", names, circuit.logical)


def print_seed(seed: SeedEncoder) -> None:
    """Print a seed transformation: its memory, its matrix, its gates and what Bob measures."""
    print(f"\nFrame: {seed.frame} of Alice's qubits, at expansion l = {seed.expansion}.")
    scope = "for the completed code" if seed.added else "at this frame"
    if seed.least:
        print(f"Memory: {plural(seed.memory, 'qubit')}, the least {scope} (proved).")
    else:
        print(
            f"Memory: {plural(seed.memory, 'qubit')}. The proved lower bound {scope} is {seed.memory_limit}."
        )
    print(f"The encoder is {seed_properties(seed)}.")
    if seed.added:
        print_completion(seed.code, seed.completed)
    # The text is never folded, so that it can be pasted as a code.
    print(f"\n{seed}")
    ends = list(accumulate((seed.memory, seed.information, seed.ancillas, seed.ebits), initial=0))
    names = "memory", "information", "ancilla", "ebit"
    _print_roles("Inputs", zip(names, starmap(range, pairwise(ends)), strict=True))
    gates = [(gate.name, group) for gate in seed.to_tableau().to_circuit() for group in gate.target_groups()]
    two_qubit = sum(len(group) == 2 for _, group in gates)
    print(f"\nGates: {two_qubit} two-qubit and {len(gates) - two_qubit} one-qubit gates per frame")
    words = (f"{name}({','.join(str(target.value) for target in group)})" for name, group in gates)
    _print_wrapped(" ".join(words) or "no gates", "  ")
    _print_measured(seed.measured)


def _print_roles(title: str, roles: Iterable[tuple[str, Sequence[int]]]) -> None:
    """Print the numbers of the qubits that have each role, under `title`."""
    print(f"\n{title}:")
    for role, indices in roles:
        if indices:
            _print_wrapped(" ".join(map(str, indices)), f"  {role:13}")


def _print_measured(rows: Matrix) -> None:
    _print_operators("Bob measures", [f"g{i}" for i in range(len(rows))], rows)


def _print_gates(title: str, gates: Sequence[Gate], cost: Cost) -> None:
    print(
        f"\n{title}: {cost.two_qubit_gates} two-qubit and {cost.one_qubit_gates} one-qubit gates per frame, "
        f"span {cost.span}"
    )
    _print_wrapped(" ".join(map(str, gates)) or "no gates", "  ")


def _print_wrapped(text: str, label: str) -> None:
    print(label + indent(wrapped(text, WIDTH - len(label)), " " * len(label)).lstrip())


def _print_operators(title: str, names: Sequence[str], rows: Matrix) -> None:
    """Print named Pauli operators under `title`. A row is never folded, so it can be pasted as a code."""
    if rows:
        print(f"\n{title}, each from the frame shown:")
    for name, row in zip(names, rows, strict=True):
        packed, start = packing.from_vector(row, len(row) // 2)
        print(f"  {name:4}{start:3}  {pauli_text([packing.to_row(packed, len(row))])}")
