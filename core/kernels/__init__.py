"""Compiled helpers that the kernels of every folder share: machine words, and GF(4) packed into them."""

# The bits of a signed 64-bit word that a packing may fill, and the symbols of GF(4) that fit in them.
WORD_BITS, WORD_SYMBOLS = 62, 31
