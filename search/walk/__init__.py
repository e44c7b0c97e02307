"""The branch and bound that the spaces of GF(4)-linear and of additive codes share.

Both write a code as a matrix of polynomials over GF(4), with a column for each qubit. They differ in whether
the rows span the code over GF(4) or over GF(2). `kind.py` and `MatrixShape` say what each must provide.
"""
