"""Polynomial matrices over GF(2) and GF(4): packing, bases, elimination, expansion and periods."""
