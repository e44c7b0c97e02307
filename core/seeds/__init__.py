"""Seed transformations: the code that a seed encodes, and a seed of low memory for a given code.

`seed` defines the `Seed` value and its properties. To build a seed, `joint_trellis` finds the states that its
memory may hold, `memory_search` chooses among them, and `construction` makes the Clifford. `build_seed`, in
circuits/seed_encoder.py, runs those steps, and docs/methods/circuits.md has the argument.
"""
