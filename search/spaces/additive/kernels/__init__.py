"""What the shared walk needs for additive codes. `shape.py` hands it over."""
