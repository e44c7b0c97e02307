"""The removal of needless gates from an encoder: those that cancel, and opening gates that change nothing."""

from collections import Counter
from collections.abc import Collection, Sequence

from .gates import Basis, Gate, bases


def simplify(gates: Sequence[Gate], ebits: Collection[int], ancillas: Collection[int]) -> tuple[Gate, ...]:
    """An encoder of the same code, up to Pauli signs, with redundant gates taken out."""
    while len(fewer := _without_idle(cancel(gates), ebits, ancillas)) < len(gates):
        gates = fewer
    return tuple(gates)


def cancel(gates: Sequence[Gate]) -> list[Gate]:
    """The gates with like ones merged where only commuting gates lie between, and pairs of H or P dropped."""
    basis_now: dict[int, Basis | str] = {}
    changes: Counter[int] = Counter()
    merged: dict[object, Gate] = {}
    for index, gate in enumerate(map(_ordered, gates)):
        for qubit, basis in bases(gate):
            if basis_now.get(qubit) != (basis or gate.name):
                basis_now[qubit] = basis or gate.name
                changes[qubit] += 1
        # Gates commute for as long as none of their qubits changes its basis.
        layer = tuple(changes[qubit] for qubit in gate.qubits)
        key = index if gate.name == "INVERSE" else (gate.name, gate.qubits, layer)
        if key not in merged:
            merged[key] = gate
        elif powers := set(merged[key].powers) ^ set(gate.powers):
            merged[key] = Gate(gate.name, gate.qubits, tuple(sorted(powers)))
        else:
            del merged[key]
    return list(merged.values())


def _ordered(gate: Gate) -> Gate:
    """The gate itself or, for a CZ, the same gate written with its lower qubit first."""
    if gate.name == "CZ" and gate.qubits[0] > gate.qubits[1]:
        return Gate("CZ", gate.qubits[::-1], tuple(-power for power in reversed(gate.powers)))
    return gate


def _without_idle(gates: Sequence[Gate], ebits: Collection[int], ancillas: Collection[int]) -> list[Gate]:
    """The gates without those at the start of the encoder that leave the code as it is.

    Such a gate is controlled by an ancilla still in |0⟩, or acts on untouched ebit halves alone, or on
    untouched information qubits alone. The last two only rename Bob's operators or the logical ones.
    """
    kept = []
    touched: set[int] = set()
    for gate in gates:
        fresh = [(qubit, basis) for qubit, basis in bases(gate) if qubit not in touched]
        if any(qubit in ancillas and basis == "Z" for qubit, basis in fresh):
            continue
        kinds = {(qubit in ebits, qubit in ancillas) for qubit in gate.qubits}
        if len(fresh) == len(gate.qubits) and kinds in ({(True, False)}, {(False, False)}):
            continue
        touched.update(gate.qubits)
        kept.append(gate)
    return kept
