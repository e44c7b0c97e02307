"""An encoder and decoder, for people."""

from collections.abc import Sequence
from textwrap import indent

from ...core.algebra import packing
from ...core.algebra.rational_matrix import Matrix
from ...core.circuits import Circuit, Cost, Gate
from ...core.frame_text import pauli_text
from ..output import WIDTH, wrapped
from .reduction import print_completion


def print_circuit(circuit: Circuit) -> None:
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
    print("\nQubits:")
    for role, indices in roles:
        if indices:
            _print_wrapped(" ".join(map(str, indices)), f"  {role:13}")
    _print_gates("Encoder", circuit.encoder, circuit.encoder_cost)
    _print_gates("Decoder", circuit.decoder, circuit.decoder_cost)
    _print_operators("Bob measures", [f"g{i}" for i in range(len(circuit.measured))], circuit.measured)
    names = [f"{letter}{qubit}" for qubit in qubits.information for letter in "ZX"]
    _print_operators("Logical operators", names, circuit.logical)


def _print_gates(title: str, gates: Sequence[Gate], cost: Cost) -> None:
    print(
        f"\n{title}: {cost.two_qubit_gates} two-qubit and {cost.one_qubit_gates} one-qubit gates per frame, "
        f"span {cost.span}"
    )
    _print_wrapped(" ".join(map(str, gates)) or "no gates", "  ")


def _print_wrapped(text: str, label: str) -> None:
    print(label + indent(wrapped(text, WIDTH - len(label)), " " * len(label)).lstrip())


def _print_operators(title: str, names: Sequence[str], rows: Matrix) -> None:
    """A row is never folded, so that it can be pasted as a code."""
    if rows:
        print(f"\n{title}, each from the frame shown:")
    for name, row in zip(names, rows, strict=True):
        packed, start = packing.from_vector(row, len(row) // 2)
        print(f"  {name:4}{start:3}  {pauli_text([packing.to_row(packed, len(row))])}")
