"""The search of the GF(4)-linear codes up to a given degree."""
