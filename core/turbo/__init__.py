"""Serial turbo codes: two seed transformations and an interleaver. docs/methods/turbo.md has the method.

A letter is 0, 1, 2 or 3 for I, X, Y or Z, so the product of two letters is their exclusive or. A *belief*
about a qubit is four probabilities, one for each letter.
"""
