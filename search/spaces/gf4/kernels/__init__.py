"""The compiled search of a GF(4) family. Importing a kernel loads numba, so callers import on first use.

    orderly, sample   go through the matrices: all of them up to symmetry, or random ones
    pruning/          the rules that drop matrices early
    evaluate          the full test of one matrix, by algebra/ and distance/
    equivalence/      the one check matrix that stands for a class, and a list of the classes

A *codeword* is a finite error with no syndrome, and is either a *stabilizer* or *logical*. Kernels count
codewords up to shifts and scalars, so a count is a third of a multiplicity.
docs/search.md has the method.
"""
