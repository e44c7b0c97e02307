"""The GF(4)-linear codes of at most a degree."""
