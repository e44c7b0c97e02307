"""All additive codes of at most a degree over GF(2)."""
