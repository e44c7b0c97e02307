"""Compiled loops that work on many shots at once, one in each lane of a vector."""
