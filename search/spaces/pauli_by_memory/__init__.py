"""Matrices of Pauli generators of at most a memory, with their rows as given."""
