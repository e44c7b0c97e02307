"""Compiled kernels of the mathematics. Importing one loads numba, so callers import on first use."""
