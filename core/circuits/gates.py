"""Shift-invariant Clifford gates."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any, Literal

from ..rational import power_text

GateName = Literal["H", "P", "CNOT", "CZ", "INVERSE"]
Basis = Literal["Z", "X"] | None

_BASES: dict[GateName, tuple[Basis, ...]] = {
    "H": (None,),
    "P": ("Z",),
    "CNOT": ("Z", "X"),
    "CZ": ("Z", "Z"),
    "INVERSE": (None,),
}


@dataclass(frozen=True)
class Gate:
    """A shift-invariant Clifford gate, which acts on qubit a, or on qubits a and b, of every frame.

    Its polynomial f is the sum of D^p over `powers`, and f̄ is f(1/D). A gate changes the columns z and x of
    a Pauli row as follows.

    H swaps z_a with x_a, and P does z_a += x_a. CNOT does x_b += f·x_a and z_a += f̄·z_b. CZ does
    z_b += f·x_a and z_a += f̄·x_b, where a may be b. INVERSE, of infinite depth, does x_a /= f and z_a *= f̄.

    Attributes:
        name: Which of those five gates it is.
        qubits: (a,) or (a, b), as places within a frame.
        powers: The powers of D in f, or none for H and P.

    >>> print(Gate("CNOT", (0, 3), (1, 2)))
    CNOT(0,3,D+D^2)
    """

    name: GateName
    qubits: tuple[int, ...]
    powers: tuple[int, ...] = ()

    @property
    def poly(self) -> str | None:
        """The gate's polynomial f as text, or None for H and P."""
        return "+".join(map(power_text, self.powers)) or None

    @property
    def two_qubit_gates(self) -> int:
        """The number of ordinary CNOT or CZ gates that this gate takes in each frame."""
        return len(self.powers) - 1 if self.name == "INVERSE" else len(self.powers)

    def to_json(self) -> dict[str, Any]:
        """The gate as the dictionary that `--json` prints."""
        return {"gate": self.name, "qubits": list(self.qubits)} | ({"poly": self.poly} if self.powers else {})

    def __str__(self) -> str:
        return f"{self.name}({','.join(map(str, self.qubits))}{f',{self.poly}' if self.powers else ''})"


@dataclass(frozen=True)
class Cost:
    """The cost of a circuit: its ordinary gates in each frame, and its span.

    The span is the number of frames that a device must hold at once to apply the gates as the frames arrive.
    """

    one_qubit_gates: int
    two_qubit_gates: int
    span: int


def bases(gate: Gate) -> list[tuple[int, Basis]]:
    """Each qubit of a gate, with the basis in which the gate is diagonal on that qubit, or None.

    Two gates commute if they are diagonal in the same basis on every qubit that they share.
    """
    return list(zip(gate.qubits, _BASES[gate.name], strict=True))


def cost(gates: Iterable[Gate]) -> Cost:
    """The `Cost` of a list of gates, with each gate scheduled as early as the gates before it allow.

    When frame t arrives, a gate acts on frame t − lag of each of its qubits. On one qubit, its lag is at
    least that of every earlier gate that it does not commute with. The span is the largest lag plus one.
    """
    single = double = 0
    basis_now: dict[int, Basis] = {}
    least: dict[int, int] = {}
    largest: dict[int, int] = {}
    for gate in gates:
        single += 0 if gate.powers else 1
        double += gate.two_qubit_gates
        for qubit, basis in bases(gate):
            if basis is None or basis != basis_now.get(qubit):
                basis_now[qubit], least[qubit] = basis, largest.setdefault(qubit, 0)
        a, b = gate.qubits[0], gate.qubits[-1]
        for power in gate.powers:
            lag = max(least[a], least[b] + power)
            largest[a] = max(largest[a], lag)
            largest[b] = max(largest[b], lag - power)
    return Cost(single, double, max(largest.values(), default=0) + 1)
