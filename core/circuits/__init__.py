"""Encoding and decoding circuits for a code, as lists of gates or as a seed transformation."""

from .circuit import Circuit, build_circuit
from .encoding import Qubits
from .gates import Cost, Gate
from .seed_encoder import SeedEncoder, build_seed

__all__ = ["Circuit", "Cost", "Gate", "Qubits", "SeedEncoder", "build_circuit", "build_seed"]
