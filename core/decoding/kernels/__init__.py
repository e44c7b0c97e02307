"""Compiled loops that work on many shots at once, one in each lane of a vector."""

# The number of shots in a vector.
LANES = 32
