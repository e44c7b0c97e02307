"""The heuristic search of a family that is too large to exhaust. docs/methods/explore.md describes it."""
