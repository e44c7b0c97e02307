"""Free distance, distance and spectrum, on the minimal trellis."""
