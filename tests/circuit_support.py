"""A plain twin of the circuits' tableau: the JSON gate table, applied forward to rational rows."""

from functools import cache

from eaqcc.core.circuits import build_circuit
from eaqcc.core.rational import ONE, ZERO, Rational

circuit_of = cache(build_circuit)


def read_poly(text):
    return Rational.from_exponents(int({"1": "0", "D": "1"}.get(term, term[2:])) for term in text.split("+"))


def run(gates, rows):
    """`gates` are JSON objects."""
    size = len(rows[0]) // 2
    halves = [(list(row[:size]), list(row[size:])) for row in rows]
    for gate in gates:
        a, b = gate["qubits"][0], gate["qubits"][-1]
        f = read_poly(gate.get("poly", "1"))
        reverse = f.bar()
        for z, x in halves:
            match gate["gate"]:
                case "H":
                    z[a], x[a] = x[a], z[a]
                case "P":
                    z[a] += x[a]
                case "CNOT":
                    x[b] += f * x[a]
                    z[a] += reverse * z[b]
                case "CZ":
                    z[b] += f * x[a]
                    z[a] += reverse * x[b]
                case "INVERSE":
                    x[a] /= f
                    z[a] *= reverse
                case unknown:
                    raise AssertionError(unknown)
    return tuple((*z, *x) for z, x in halves)


def operator(size, letter, *qubits):
    return tuple(ONE if j - size * (letter == "X") in qubits else ZERO for j in range(2 * size))


def unencoded(qubits):
    """The stabilizer and the information-qubit matrix of a JSON `qubits` object."""
    size = sum(map(len, qubits.values()))
    pairs = zip(qubits["bob"], qubits["ebit"], strict=True)
    stabilizer = [operator(size, letter, *pair) for pair in pairs for letter in "ZX"]
    stabilizer += [operator(size, "Z", qubit) for qubit in qubits["ancilla"]]
    information = [operator(size, letter, qubit) for qubit in qubits["information"] for letter in "ZX"]
    return tuple(stabilizer), tuple(information)
