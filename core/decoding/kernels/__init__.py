"""Compiled loops that work on many shots at once, one in each lane of a vector."""

# The number of shots in a vector of integers.
LANES = 32
# The same for vectors of floating-point numbers.
FLOAT_LANES = 16
