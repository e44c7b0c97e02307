"""The search of all additive codes up to a given degree over GF(2)."""
