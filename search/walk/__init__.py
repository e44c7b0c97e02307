"""The *walk*: an orderly generation of matrices, column by column, with branch and bound.

The GF(4)-linear, additive and CSS searches share it. Each writes a code as a matrix of polynomials over
GF(4), with a column for each qubit. They differ in whether the rows span the code over GF(4) or over GF(2).
`kind.py` and `MatrixShape` say what each search must provide.
"""
