"""What the shared walk needs for GF(4)-linear codes. `shape.py` hands it over."""
