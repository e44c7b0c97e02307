"""The test that every circuit passes before it is returned."""

from __future__ import annotations

from collections.abc import Sequence

from ..errors import JobError
from .encoding import Encoding, Qubits
from .tableau import Tableau


def check(circuit: Encoding) -> None:
    """Raise JobError unless the circuit encodes its code and its decoder returns the information qubits.

    The gates are run on the stabilizers and the logical operators.
    They are run backward, since every entry then stays a Laurent polynomial.
    """
    try:
        fault = _fault(circuit)
    except ArithmeticError as error:
        fault = str(error)
    if fault:
        raise JobError(f"the circuit for {circuit.code} failed its check: {fault}; please report this code")


def _fault(circuit: Encoding) -> str | None:
    """A sentence that says what is wrong with the circuit, or None if the circuit is right."""
    qubits, size = circuit.qubits, circuit.qubits.count
    ebits = len(qubits.bob)
    if any(qubit in qubits.bob for gate in circuit.encoder for qubit in gate.qubits):
        return "the encoder acts on Bob's qubits"
    if any(gate.name == "INVERSE" for gate in circuit.decoder):
        return "the decoder has infinite depth"

    # The checks are independent, so with the right count, lying in the encoded span means spanning it.
    checks = circuit.completed.checks
    before = Tableau.from_matrix(checks, size).undo_all(circuit.encoder).columns
    stray = [before[2 * qubit + 1] for qubit in qubits.ancilla]
    stray += [before[2 * qubit + plane] for qubit in qubits.information for plane in (0, 1)]
    if any(stray) or len(checks) != 2 * ebits + len(qubits.ancilla):
        return "the encoded stabilizer does not span the check matrix"

    alice = tuple((*row[ebits:size], *row[size + ebits :]) for row in circuit.measured)
    before = Tableau.from_matrix(circuit.measured, size).undo_all(circuit.encoder).columns
    if alice != checks or not _is_stabilizer(before, qubits):
        return "the measured operators do not generate the stabilizer"

    if qubits.information:
        bare = Tableau.of_qubits(qubits.information, size)
        returned = Tableau.of_qubits(qubits.information, size).undo_all(circuit.encoder + circuit.decoder)
        delay = returned.origin * returned.height
        gained = [a ^ b << delay for a, b in zip(returned.columns, bare.columns, strict=True)]
        if not _is_stabilizer(gained, qubits):
            return "the decoder does not return the logical operators"
    return None


def _is_stabilizer(columns: Sequence[int], qubits: Qubits) -> bool:
    """Whether every row of a tableau is a stabilizer of the qubits before encoding.

    Those stabilizers are the products of ZZ and XX on the Bell pairs and Z on the ancillas.
    """
    pairs = zip(qubits.bob, qubits.ebit, strict=True)
    return (
        all(columns[2 * bob : 2 * bob + 2] == columns[2 * ebit : 2 * ebit + 2] for bob, ebit in pairs)
        and not any(columns[2 * qubit + 1] for qubit in qubits.ancilla)
        and not any(columns[2 * qubit] | columns[2 * qubit + 1] for qubit in qubits.information)
    )
