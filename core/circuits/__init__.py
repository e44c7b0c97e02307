"""Encoders and decoders."""

from .circuit import Circuit, Qubits, build_circuit
from .gates import Cost, Gate

__all__ = ["Circuit", "Cost", "Gate", "Qubits", "build_circuit"]
