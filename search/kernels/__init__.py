"""Compiled kernels of the search. Importing one loads numba, so callers import on first use."""
