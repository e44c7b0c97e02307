"""The search of the matrices of Pauli generators up to a given memory, with their rows kept as given."""
