"""The compiled steps of the walk that are particular to GF(4)-linear codes. `shape.py` collects them."""
