"""Turbo codes as an experiment, and the search for pairs of seeds. docs/methods/turbo.md has the method."""
