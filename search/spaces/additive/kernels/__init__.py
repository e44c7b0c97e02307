"""The compiled steps of the walk that are particular to additive codes. `shape.py` collects them."""
