"""Seed transformations: what one encodes, and one of low memory for a given code.

`seed` holds the value and its properties. The construction goes from `futures` through `memory_search` to
`construction`, and docs/methods/circuits.md has the argument. circuits/seed_encoder.py is the way in from
outside.
"""
