"""Polynomial matrices over GF(2) and GF(4): bases, elimination, expansion and periods."""
