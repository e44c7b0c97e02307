"""Compiled kernels of the reduction. Importing one loads numba, so callers import on first use."""
