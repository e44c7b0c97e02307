"""The heuristic search of a family that is too large to exhaust. docs/explore.md describes it."""
