"""The compiled walk through matrices. Importing a kernel loads numba, so callers import on first use.

    walk, sample            go through the matrices: all of them up to symmetry, or random ones
    rules                   the pruning rules' flags; `codeword_rules` and `lookup` have the shared rules
    evaluate                the full test of one matrix, by `minors` and `check_distance`

A *codeword* is a finite error with no syndrome, and is either a *stabilizer* or *logical*. Kernels count
codewords up to shifts and scalars, so over GF(4) a count is a third of a multiplicity.
docs/methods/search.md has the method.
"""
