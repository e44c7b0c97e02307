"""Compiled helpers that the kernels of every folder share: machine words, and GF(4) packed into them."""
