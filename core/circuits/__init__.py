"""Encoders and decoders."""

from .circuit import Circuit, build_circuit
from .encoding import Qubits
from .gates import Cost, Gate

__all__ = ["Circuit", "Cost", "Gate", "Qubits", "build_circuit"]
